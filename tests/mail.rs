//! The way to the mail server.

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
}
