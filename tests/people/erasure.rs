//! What an erasure reaches beside the person's own rows.

use crate::harness::*;

#[test]
fn mails_in_the_data_directory_go_with_their_person() {
    let placet = Placet::prepare(Security::Plain, "");
    placet.write(
        "placet.toml",
        &std::fs::read_to_string(placet.path("placet.toml")).unwrap().replace("smtp_url", "#"),
    );
    let placet = placet.with_catalog().serving();
    let request = placet.request(&["User"]);
    let others = json!({"user": "fed-lead", "application": "stats", "roles": ["User"]});
    placet.technical("stats").post("/access-requests", others).expect(201);
    let mails = || read_mails(&placet.path("placet-data/mail"), "eml");
    until("the approvers' mails", || mails().len() == 4);
    placet.governor("bva").decide(&request, "approve").expect(200);
    placet.await_approval_end(&request);
    assert!(mails().iter().any(|mail| mail.to == "ann@example.org"));

    succeed(placet.command().args(["person", "erase", "ann"]));
    let left = mails();
    assert!(left.len() == 2 && left.iter().all(|mail| mail.text.contains("Team Lead")), "{left:?}");
}

#[test]
fn no_bounce_keeps_the_address() {
    let placet = Placet::start();
    let ask = json!({"user": "fed-ann", "application": "forms", "roles": ["Editor"]});
    placet.technical("forms").post("/access-requests", ask).expect(201);
    until("the bounce", || placet.output().contains("failed for good"));
    placet.smtp.await_mail("bva", "");
    until("its record", || {
        placet.sql("SELECT count(*) FROM mail_deliveries WHERE person_id = 'fed-bva'") == "1"
    });
    let forwarded = "550 <Refused@Example.org> (expanded from bva): no such user";
    placet.sql(&format!("UPDATE mail_deliveries SET cause = '{forwarded}' WHERE person_id = 'fed-bva'"));

    succeed(placet.command().args(["person", "erase", "gone"]));
    let kept = placet.sql("SELECT address, cause FROM mail_deliveries").to_lowercase();
    assert_has(&kept, "550 <address> (expanded from bva)");
    assert!(!(kept + &placet.output()).contains("refused@"));
}
