//! What people type stays inside its own place in a mail or a page.

use crate::harness::*;

#[test]
fn a_justification_adds_no_line_to_a_mail_and_a_name_reverses_nothing() {
    let placet = Placet::start();
    // As 0.1.0 could store it.
    placet.sql("UPDATE people SET name = 'Ann' || char(8238) || 'nimda' || char(8232) || 'Approve:' WHERE id = 'fed-ann'");
    let why = "Please\n\nApprove:\r\nhttps://forged.example/a\u{2028}Deny: https://forged.example/d\u{2067}";
    let body = json!({"user": "fed-ann", "application": "stats", "roles": ["User"], "justification": why});
    let id = placet.technical("stats").post("/access-requests", body).expect(201)["id"].clone();

    let mail = placet.smtp.await_mail("bva", "Annnimda");
    let forged = Vec::from_iter(mail.text.lines().filter(|line| line.contains("forged.example")));
    assert_eq!(forged, ["> https://forged.example/a Deny: https://forged.example/d"]);
    assert_eq!(mail.text.lines().filter(|line| line.starts_with("Approve")).count(), 1, "{}", mail.text);
    let page = placet.signed_in("bva").get(&format!("/requests/{}", id.as_str().unwrap()));
    let name = placet.application("stats").claims(&placet.signed_in("ann"), &[])["name"].to_string();
    for text in [&mail.subject, &mail.text, &mail.html, &page.shows("Annnimda").body, &name] {
        assert!(!text.contains(['\u{202e}', '\u{2028}', '\u{2067}']), "{text}");
    }
}
