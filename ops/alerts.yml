# Alert rules for Prometheus. They expect a scrape job called placet.
groups:
  - name: placet
    rules:
      - alert: PlacetDown
        expr: up{job="placet"} == 0
        for: 2m
        labels: { severity: critical }
        annotations: { summary: "A node does not answer." }
      - alert: PlacetStoreDown
        expr: placet_store_up == 0
        for: 1m
        labels: { severity: critical }
        annotations: { summary: "The store does not answer, so nobody can sign in." }
      - alert: PlacetErrors
        expr: sum(rate(placet_http_requests_total{status=~"5.."}[5m])) / sum(rate(placet_http_requests_total[5m])) > 0.02
        for: 5m
        labels: { severity: critical }
        annotations: { summary: "Requests fail. Read the log, and check the disk." }
      - alert: PlacetWorkStalled
        expr: max(placet_outbox_lag_seconds) > 120 or max(placet_grant_lag_seconds) > 120
        for: 3m
        labels: { severity: warning }
        annotations: { summary: "Decisions are recorded but not carried out. Check the engine and the workers." }
      - alert: PlacetMailDeferred
        expr: max(placet_mail_lag_seconds) > 1800
        labels: { severity: warning }
        annotations: { summary: "A mail has been deferred for half an hour. /admin/mail has the cause." }
      - alert: PlacetWebhookDeferred
        expr: max(placet_webhook_lag_seconds) > 3600
        labels: { severity: warning }
        annotations: { summary: "An application has not accepted an event for an hour. /admin/mail has the cause." }
      - alert: PlacetDirectoryStale
        expr: max by (directory) (placet_directory_stale) > 0
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "A directory is not being read, so its leavers keep their access. /admin/directories has the cause." }
      - alert: PlacetDirectoryWaiting
        expr: max by (directory) (placet_directory_waiting_people) > 0
        labels: { severity: warning }
        annotations: { summary: "A large removal waits for an administrator in /admin/directories." }
      - alert: PlacetAuditUnchained
        expr: max(placet_audit_lag_seconds) > 300
        for: 5m
        labels: { severity: critical }
        annotations: { summary: "The audit log is not being chained. Run placet audit verify." }
      - alert: PlacetRequestForgotten
        expr: max(placet_oldest_open_request_seconds) > 10 * 86400
        labels: { severity: info }
        annotations: { summary: "A request has waited for ten days. /admin shows who holds it." }
