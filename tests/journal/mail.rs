//! The way to the mail server.

use std::net::TcpListener;
use std::time::Instant;

use crate::harness::*;

#[test]
fn mail_goes_through_starttls_and_tls_with_a_login() {
    for security in [Security::StartTls, Security::Tls] {
        let placet = Placet::prepare(security, "").with_catalog().serving();
        placet.request(&["User"]);
        placet.smtp.await_mail("bva", "requests access");
    }
}

#[test]
fn a_deferred_mail_holds_up_no_decision_and_is_retried_under_the_same_id() {
    let placet = Placet::start();
    let defer = placet.write("smtp/defer", "");
    let id = placet.request(&["User"]);
    let deferred = |to: &str| {
        read_mails(&placet.smtp.folder, "deferred").into_iter().find(|mail| mail.to.starts_with(to))
    };
    eventually("a try at the approver's mail", || deferred("bva@"));
    let admin = placet.signed_in("admin");
    until("the retry to be listed", || admin.get("/admin/mail").text().contains("Retrying"));

    assert_eq!(placet.governor("bva").decide(&id, "approve").expect(200)["status"], "granted");
    let first_try = eventually("a try at the requester's mail", || deferred("ann@"));
    std::fs::remove_file(defer).unwrap();
    assert_eq!(placet.smtp.await_mail("ann", "granted").id, first_try.id);

    placet.await_approval_end(&id);
    assert_eq!(placet.smtp.all().len(), 1, "the approvers' mails were overtaken");
    assert!(!admin.get("/admin/mail").text().contains("Retrying"));
}

#[test]
fn without_a_mail_server_it_warns_and_writes_files() {
    let placet = Placet::prepare(Security::Plain, "");
    placet.write(
        "placet.toml",
        &format!("listen = \"127.0.0.1:{}\"\n[temporal]\nbinary = \"engine\"", placet.port),
    );
    let placet = placet.with_catalog().serving();
    assert_has(&placet.output(), "no mail server is configured");
    placet.request(&["User"]);
    until("two mail files", || read_mails(&placet.path("placet-data/mail"), "eml").len() == 2);
    let admin = placet.signed_in("admin");
    let page = admin.get("/admin").follow("No mail server is configured");
    assert!(!page.shows("written to files").text().contains("Everything has arrived"));
}

#[test]
fn a_mail_server_that_hangs_holds_up_no_decision() {
    // The kernel completes connections to it, and nothing ever answers.
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let placet = Placet::prepare(Security::Plain, "");
    let (port, mail) = (placet.port, silent.local_addr().unwrap());
    let settings =
        format!("listen = '127.0.0.1:{port}'\ntemporal.binary = 'engine'\nmail.smtp_url = 'smtp://{mail}'");
    placet.write("placet.toml", &settings);
    let placet = placet.with_catalog();
    // More mails than a worker runs steps at once.
    let names = Vec::from_iter((0..110).map(|number| format!("bva{number}x")));
    let user = |name| {
        format!("[[users]]\nusername = '{name}'\nemail = '{name}@example.org'\nname = 'One of many'\n")
    };
    let (applied, printed) = placet.apply(&String::from_iter(names.iter().map(user)));
    assert!(applied, "{printed}");
    placet.vary(
        r#"approvers = ["bva", "bva2"] }]"#,
        &format!("approvers = ['bva', '{}'] }}]", names.join("', '")),
    );

    let placet = placet.serving();
    let (approver, id) = (placet.governor("bva"), placet.request(&["User"]));
    let (_first, began) = (silent.accept().unwrap(), Instant::now());
    approver.decide(&id, "approve").expect(200);
    until("the grant", || placet.status(&id) == "granted");
    assert!(
        began.elapsed() < placet_activities::journal::mailer::SEND_TIMEOUT.mul_f32(0.8),
        "it waited for the mails"
    );
}

#[test]
fn an_international_domain_is_sent_in_ascii() {
    let placet = Placet::start();
    assert!(placet.apply("[[users]]\nusername = 'bva'\nemail = 'bva@Bücher.example'\nname = 'B'").0);
    placet.request(&["User"]);
    until("the mail", || {
        placet.smtp.all().iter().any(|mail| format!("{mail:?}").contains("bva@xn--bcher-kva.example"))
    });
}
