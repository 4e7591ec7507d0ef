//! `/metrics`, for Prometheus.

use std::net::IpAddr;
use std::time::Duration;

use axum::Extension;
use axum::extract::State;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::IntoResponse;
use placet_domain::journal::process::EngineState;
use placet_federation::secret;
use prometheus_client::encoding::text::encode;
use prometheus_client::metrics::counter::{ConstCounter, Counter};
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::{ConstGauge, Gauge};
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::Registry;

use crate::edge::Sender;
use crate::sign_in::bearer::bearer_token;
use crate::{App, Failure, Result};

type Labels = Vec<(&'static str, String)>;

pub struct Metrics {
    answers: Family<Labels, Counter>,
    durations: Family<Labels, Histogram>,
}

impl Default for Metrics {
    fn default() -> Self {
        let durations = Family::<Labels, Histogram>::new_with_constructor(|| {
            Histogram::new(exponential_buckets(0.002, 4.0, 7))
        });
        Self { answers: Family::default(), durations }
    }
}

impl Metrics {
    pub fn count(&self, route: &str, status: u16, took: Duration) {
        let mut labels = vec![("route", route.to_owned())];
        self.durations.get_or_create(&labels).observe(took.as_secs_f64());
        labels.push(("status", status.to_string()));
        self.answers.get_or_create(&labels).inc();
    }
}

/// A proxy on this machine need not say that it forwards, so without a token the whole site must be local.
fn is_local(app: &App, sender: Sender) -> bool {
    let site = url::Url::parse(&app.public_url).ok();
    let host = site.as_ref().and_then(url::Url::host_str).unwrap_or_default().trim_matches(['[', ']']);
    let is_local_site = host == "localhost" || host.parse::<IpAddr>().is_ok_and(|own| own.is_loopback());
    is_local_site && sender.address.is_loopback() && !sender.is_forwarded
}

pub async fn show(
    State(app): State<App>,
    Extension(sender): Extension<Sender>,
    headers: HeaderMap,
) -> Result {
    match (&app.metrics_token, bearer_token(&headers)) {
        (Some(token), Some(given)) if secret::same(token, given) => {}
        (Some(_), given) => return Err(Failure::Unauthenticated { had_token: given.is_some() }),
        (None, _) if is_local(&app, sender) => {}
        (None, _) => return Err(Failure::Status(StatusCode::NOT_FOUND)),
    }
    let mut text = String::new();
    encode(&mut text, &gather(&app)).map_err(Failure::internal)?;
    Ok(([(header::CONTENT_TYPE, "application/openmetrics-text; version=1.0.0; charset=utf-8")], text)
        .into_response())
}

fn gather(app: &App) -> Registry {
    let mut all = Registry::with_prefix("placet");
    all.register("http_requests", "Answers given by this process", app.0.metrics.answers.clone());
    all.register("http_request_duration_seconds", "Time to answer", app.0.metrics.durations.clone());
    all.register(
        "store_statements",
        "SQL statements sent by this process",
        ConstCounter::new(app.store.statements()),
    );
    let (engine, vitals) = (*app.engine.borrow(), app.store.vitals());
    all.register("store_up", "Whether the store answers", ConstGauge::new(i64::from(vitals.is_ok())));
    if engine != EngineState::Elsewhere {
        all.register(
            "engine_up",
            "Whether the engine answers",
            ConstGauge::new(i64::from(engine == EngineState::Up)),
        );
    }
    let Ok(vitals) = vitals else { return all };
    for (length, lag, help, queue) in [
        ("outbox_entries", "outbox_lag", "Changes that the engine has yet to hear of", vitals.outbox),
        ("open_requests", "oldest_open_request", "Requests that wait for a decision", vitals.open_requests),
        (
            "ungranted_requests",
            "grant_lag",
            "Approved requests whose roles are not written yet",
            vitals.ungranted,
        ),
        ("deferred_mails", "mail_lag", "Mails that are being retried", vitals.deferred_mails),
        (
            "deferred_webhooks",
            "webhook_lag",
            "Events that have not been accepted yet",
            vitals.deferred_webhooks,
        ),
        (
            "unchained_audit_entries",
            "audit_lag",
            "Audit entries that are not in the chain yet",
            vitals.unchained_entries,
        ),
    ] {
        all.register(length, help, ConstGauge::new(queue.length));
        all.register(
            format!("{lag}_seconds"),
            format!("{help}: the age of the oldest"),
            ConstGauge::new(queue.lag.as_secs_f64()),
        );
    }
    let [stale, read_at, waiting] = [(); 3].map(|()| Family::<Vec<(&'static str, String)>, Gauge>::default());
    for own in vitals.directories.iter().filter(|own| !own.directory.disabled) {
        let labels = vec![("directory", own.directory.id.to_string())];
        stale.get_or_create(&labels).set(i64::from(own.is_stale));
        read_at.get_or_create(&labels).set(own.read_at.map_or(0, |at| at.seconds()));
        waiting.get_or_create(&labels).set(own.waiting.try_into().unwrap_or(i64::MAX));
    }
    all.register("directory_stale", "Whether a directory's sync is overdue", stale);
    all.register("directory_read_timestamp_seconds", "When a directory was last read to the end", read_at);
    all.register("directory_waiting_people", "People whose losses wait for an administrator", waiting);
    all
}
