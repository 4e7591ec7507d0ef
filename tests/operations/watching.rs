//! The log, the metrics and `placet doctor`.

use super::*;

#[test]
fn the_log_is_json_with_request_ids_and_without_secrets() {
    let placet = web_only(idle().with_catalog().with_settings("log_format = 'json'", ""));
    let (stats, browser) = (placet.application("stats"), placet.signed_in("ann"));
    let callback = stats.authorize(&browser, &[("state", "a-private-state")]);
    let tokens = stats.exchange(&callback, &[]).expect(200);
    let link = browser.get("/links/a-mailed-token");
    let (log, id) = (placet.output(), link.header("x-request-id"));
    let lines = Vec::from_iter(log.lines().skip(1).map(|line| serde_json::from_str::<Value>(line).unwrap()));
    let line = lines.iter().find(|line| line["span"]["id"] == id).unwrap();
    assert_eq!(
        json!([line["route"], line["status"], line["from"]]),
        json!(["/links/{token}", link.status, "127.0.0.1"])
    );
    for secret in [
        PASSWORD,
        &stats.secret,
        "a-mailed-token",
        "a-private-state",
        &callback.sent("code").unwrap(),
        tokens["refresh_token"].as_str().unwrap(),
    ] {
        assert!(!log.contains(secret), "{secret}");
    }
    let malformed = fail(
        placet
            .command()
            .arg("serve")
            .arg("--only=worker")
            .env("PLACET_DATABASE__URL", "postgres://a:top%secret@127.0.0.1:1/x"),
    );
    assert!(malformed.contains("malformed") && !malformed.contains("secret"), "{malformed}");
}

#[test]
fn metrics_show_a_backlog_to_whoever_has_the_token_and_the_alerts_use_them() {
    let token = "a-token-for-prometheus";
    let placet = idle().with_catalog().with_settings("", &format!("[metrics]\ntoken = '{token}'")).serving();
    assert!(placet.apply("[[directories]]\nid = 'corp'\nname = 'Corp'\npreset = 'openldap'\nurl = 'ldap://localhost'\npeople = 'dc=org'").0);
    let browser = placet.browser();
    let scrape = |token| browser.send(browser.http.get(browser.url("/metrics")).bearer_auth(token));
    assert_eq!([browser.get("/metrics").status, scrape("another").status], [401, 401]);
    placet.hold_engine_down();
    placet.request(&["User"]);
    placet.sql("UPDATE outbox SET created_at = created_at - 600000");
    let text = scrape(token).is(200).body.clone();
    let value = |name: &str| {
        text.lines()
            .find_map(|line| line.strip_prefix(&format!("placet_{name} ")))
            .unwrap()
            .parse::<f64>()
            .unwrap()
    };
    assert_eq!(["engine_up", "store_up", "open_requests", "outbox_entries"].map(value), [0.0, 1.0, 1.0, 1.0]);
    assert!(value("outbox_lag_seconds") > 600.0 && value("oldest_open_request_seconds") > 0.0);
    assert_has(
        &fail(placet.command().arg("doctor").env("PLACET_TEMPORAL__BINARY", &*TEMPORAL)),
        "FAULT  workers",
    );

    let rules = project_path("ops/alerts.yml");
    succeed(Command::new("promtool").args(["check", "rules"]).arg(&rules));
    let rules = std::fs::read_to_string(rules).unwrap();
    rules
        .split(|c: char| !c.is_ascii_lowercase() && c != '_')
        .filter(|word| word.starts_with("placet_"))
        .for_each(|name| assert_has(&text, name));

    web_only(idle()).browser().get("/metrics").is(200);
    web_only(idle().with_settings("public_url = 'https://placet.example.org'", ""))
        .browser()
        .get("/metrics")
        .is(404);
}

#[test]
fn the_doctor_passes_a_sound_installation_and_names_each_fault() {
    let placet = Placet::prepare(Security::StartTls, "");
    assert_has(&succeed(placet.command().arg("doctor")), "note   store: there is no store at");
    let placet = placet.with_catalog();
    self_signed_certificate(&placet.path(""));
    placet.register("wiki", "[applications.saml]\nentity_id = 'urn:wiki'\nacs_urls = ['https://wiki.example.org/']\nsigning_certificates = ['cert.pem']");
    succeed(placet.command().arg("doctor"));
    assert_eq!(placet.sql("SELECT count(*) FROM signing_keys"), "0");
    succeed(placet.command().args(["audit", "checkpoint"]));
    let sound = succeed(placet.command().arg("doctor"));
    ["store", "engine", "mail", "keys", "certificates", "clock"]
        .iter()
        .for_each(|part| assert_has(&sound, &format!("ok     {part}")));
    assert_has(&sound, "mail.ca_file runs out on");
    assert_has(&sound, "application wiki runs out on");

    let with =
        |name: &str, value: &str| fail(placet.command().arg("doctor").env(format!("PLACET_{name}"), value));
    assert_has(&with("MAIL__SMTP_URL", &format!("smtp://127.0.0.1:{}", free_port())), "FAULT  mail");
    assert_has(&with("TEMPORAL__ADDRESS", &format!("127.0.0.1:{}", free_port())), "FAULT  engine");
    assert_has(&with("MASTER_KEY", &"x".repeat(32)), "FAULT  keys");
    assert_has(&with("DATABASE__URL", &format!("postgres://127.0.0.1:{}/x", free_port())), "FAULT  store");
    let at = |shift| {
        fail(
            Command::new("faketime")
                .args(["-f", shift, env!("CARGO_BIN_EXE_placet"), "doctor"])
                .current_dir(placet.path("")),
        )
    };
    assert_has(&at("-1h"), "FAULT  clock");
    assert_has(&at("+3d"), "mail.ca_file ran out on");
}
