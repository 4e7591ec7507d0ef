//! What ordinary mail servers do, and what they demand.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::harness::*;

impl Placet {
    fn with_mail_keys(self, keys: &str) -> Self {
        let old = std::fs::read_to_string(self.path("placet.toml")).unwrap();
        self.write("placet.toml", &old.replace("[mail]\n", &format!("[mail]\n{keys}\n")));
        self
    }

    fn mails_in(&self, state: &str) -> usize {
        self.sql(&format!("SELECT count(*) FROM mail_deliveries WHERE state = '{state}'")).parse().unwrap()
    }

    fn test_mail(&self, admin: &Browser) -> Page {
        let address = admin.get("/admin/mail").press("Send a test mail", &[]).url;
        eventually("its outcome", || {
            Some(admin.get(address.as_str())).filter(|own| own.header("refresh").is_empty())
        })
    }

    /// For each connection so far, how many were open with it.
    fn connections(&self) -> Vec<usize> {
        std::fs::read_to_string(self.path("smtp/connections"))
            .unwrap()
            .lines()
            .map(|own| own.parse().unwrap())
            .collect()
    }
}

#[test]
fn a_refusal_of_the_sender_or_of_relaying_is_retried_until_it_is_mended() {
    let placet = Placet::start();
    let sender = placet.write("smtp/sender", "550 No such user");
    let recipient = placet.write("smtp/recipient", "550 relay not permitted");
    placet.request(&["User"]);
    for (fault, answer) in [(sender, "550 No such user"), (recipient, "550 relay not permitted")] {
        let query =
            format!("SELECT count(*) FROM mail_deliveries WHERE state = 'retrying' AND cause = '{answer}'");
        until(answer, || placet.sql(&query) == "2");
        std::fs::remove_file(fault).unwrap();
    }
    until("both mails", || placet.mails_in("sent") == 2);
}

#[test]
fn a_server_that_is_slow_to_acknowledge_gets_a_mail_once() {
    let placet = Placet::start();
    placet.write("smtp/delay", "40");
    placet.request(&["User"]);
    until("both mails", || placet.mails_in("sent") == 2);
    assert_eq!(
        (placet.smtp.all().len(), placet.sql("SELECT max(attempts) FROM mail_deliveries")),
        (2, "1".to_owned())
    );
    assert!(!placet.output().contains("still being sent"), "the engine took the step for lost");
}

#[test]
fn a_burst_shares_a_few_connections() {
    for (keys, most) in [("", 3), ("connections = 1", 1)] {
        let placet = Placet::prepare(Security::Plain, "").with_mail_keys(keys).with_catalog();
        let names = Vec::from_iter((0..60).map(|number| format!("bva{number}x")));
        let user = |name| {
            format!("[[users]]\nusername = '{name}'\nemail = '{name}@example.org'\nname = 'One of many'\n")
        };
        assert!(placet.apply(&String::from_iter(names.iter().map(user))).0);
        placet.vary(
            r#"approvers = ["bva", "bva2"] }]"#,
            &format!("approvers = ['gone', '{}'] }}]", names.join("', '")),
        );
        placet.write("smtp/delay", "0.05");
        let placet = placet.serving();
        placet.request(&["User"]);
        until("every mail", || placet.mails_in("sent") == 60 && placet.mails_in("failed") == 1);
        assert_eq!((placet.connections().len(), placet.smtp.all().len()), (most, 60));
    }
}

#[test]
fn a_connection_that_the_server_has_dropped_is_replaced_at_once() {
    let mut placet = Placet::start();
    let admin = placet.signed_in("admin");
    placet.test_mail(&admin).shows("has accepted the test mail to admin@example.org: 250 OK: queued");
    placet.smtp.await_mail("admin", "Test mail");
    placet.smtp.restart();
    placet.test_mail(&admin).shows("has accepted");

    placet.write("smtp/recipient", "450 Greylisted <b>");
    placet.test_mail(&admin).shows("was not sent: 450 Greylisted <b>");
    assert_eq!(placet.mails_in("retrying"), 0);
}

#[test]
fn xoauth2_logs_in_with_a_token_that_is_kept_until_the_server_refuses_it() {
    static ISSUED: AtomicUsize = AtomicUsize::new(0);
    let issue = async |form: String| {
        let wanted = "grant_type=client_credentials&client_id=id&client_secret=s%26cret&scope=mail";
        axum::Json(if form == wanted {
            json!({ "access_token": format!("token-{}", ISSUED.fetch_add(1, Ordering::SeqCst)), "expires_in": "3599" })
        } else {
            json!({ "error": "invalid_client", "error_description": "Wrong secret" })
        })
    };
    let (port, runtime) = (free_port(), tokio::runtime::Runtime::new().unwrap());
    let listener = runtime.block_on(tokio::net::TcpListener::bind(("127.0.0.1", port))).unwrap();
    runtime.spawn(axum::serve(listener, axum::Router::new().fallback(issue)).into_future());

    let keys = format!(
        "oauth2 = {{ token_url = 'http://127.0.0.1:{port}/', client_id = 'id', secret = 's&cret', scope = 'mail' }}"
    );
    let placet = Placet::prepare(Security::StartTls, "").with_mail_keys(&keys).with_catalog();
    let settings = std::fs::read_to_string(placet.path("placet.toml")).unwrap();
    placet.write("placet.toml", &settings.replace("placet:p%40ss%20word@", ""));
    // The server's certificate is not the file's first.
    self_signed_certificate(&placet.path(""));
    let both = ["cert.pem", "smtp/cert.pem"].map(|name| std::fs::read_to_string(placet.path(name)).unwrap());
    placet.write("smtp/cert.pem", &both.join("# Another\n"));
    assert_has(
        &fail(placet.command().arg("doctor").env("PLACET_MAIL__OAUTH2__SECRET", "old")),
        "invalid_client Wrong secret",
    );

    placet.write("smtp/token", "token-1");
    let placet = placet.serving();
    let admin = placet.signed_in("admin");
    placet.test_mail(&admin).shows("the login as placet@example.org with XOAUTH2 failed: 535");
    placet.write("smtp/delay", "1");
    placet.request(&["User"]);
    until("both mails", || placet.mails_in("sent") == 2);
    assert_eq!(ISSUED.load(Ordering::SeqCst), 2);
}
