//! Faults that similar products have had with requests and mail.

use crate::harness::*;

#[test]
fn a_mail_scanner_decides_nothing_and_leaves_the_link_usable() {
    let placet = Placet::start();
    let id = placet.request(&["User"]);
    let mail = placet.smtp.await_mail("bva", "requests access");
    let scanner = placet.browser();
    for link in [mail.link("approve"), mail.link("deny")].repeat(3) {
        scanner.send(scanner.http.head(link));
        let page = scanner.get(link);
        page.press("Sign in", &[]);
        scanner
            .post(link, &[("decision", "approve"), ("role", "User"), ("csrf_token", &page.csrf_token())])
            .shows("Sign in");
    }
    let approver = placet.signed_in("bva");
    approver.get(mail.link("approve")).shows("Confirm your approval");
    approver.get(mail.link("deny")).shows("Confirm your denial");
    assert_eq!(placet.status(&id), "pending");

    approver.get(mail.link("approve")).press("Approve", &[]);
    assert_eq!(placet.status(&id), "granted");
}

#[test]
fn opening_the_form_creates_nothing() {
    let placet = Placet::start();
    let browser = placet.signed_in("ann");
    for application in ["stats", "forms"].repeat(5) {
        browser.get(&format!("/_pep/accessRequest?appl={application}")).is(200);
    }
    browser.get("/requests").shows("You have not requested anything");
    browser.get("/").shows("You hold no roles yet");
    assert!(placet.open_processes().is_empty() && placet.smtp.all().is_empty());
}

#[test]
fn both_parts_of_a_mail_link_to_the_request_and_keep_text_as_written() {
    let placet = Placet::start();
    placet.request(&["R&D"]);
    let mail = placet.smtp.await_mail("bva", "requests access");
    assert_eq!(mail.subject, "Zoë O'Brien requests access to R&D Statistics");
    for written in ["Zoë O'Brien has asked", "Roles: R&D", "For R&D <work>"] {
        assert_has(&mail.text, written);
    }
    assert_has(&mail.html, "For R&amp;D &lt;work&gt;");
    assert_eq!(mail.html_links(), [mail.link("approve"), mail.link("deny")]);
    placet
        .browser()
        .get(&mail.html_links()[1])
        .sign_in("bva")
        .shows("Confirm your denial")
        .press("Deny", &[]);
    placet.smtp.await_mail("ann", "Access to R&D Statistics denied");
}

#[test]
fn a_refused_address_holds_up_nobody_and_an_administrator_sees_it() {
    let placet = Placet::start();
    let body = json!({"user": "fed-ann", "application": "forms", "roles": ["Editor"]});
    let id = placet.technical("forms").post("/access-requests", body).expect(201)["id"].clone();
    placet.smtp.await_mail("bva", "requests access");
    let admin = placet.signed_in("admin");
    until("the failure to be listed", || admin.get("/admin/mail").text().contains("refused@example.org"));
    admin.get("/admin/mail").shows("No such mailbox").shows("Tried once");
    assert_eq!(
        placet.governor("bva").decide(id.as_str().unwrap(), "approve").expect(200)["status"],
        "granted"
    );
}

#[test]
fn an_address_is_one_account_in_any_spelling() {
    let placet = Placet::start();
    placet.signed_in("Ann@Example.org ").get("/").shows("Zoë O'Brien");
    for twin in [
        "username = \"ann2\"\nemail = \"Ann@Example.org \"",
        "username = \"ANN@example.org\"\nemail = \"x@example.org\"",
    ] {
        let (applied, printed) = placet.apply(&format!("[[users]]\nname = \"Twin\"\n{twin}"));
        assert!(!applied);
        assert_has(&printed, "\"ann@example.org\" already belongs to another person");
    }
}

#[test]
fn twenty_decisions_at_once_have_one_outcome() {
    let placet = Placet::start();
    let id = placet.request(&["User"]);
    let approvers =
        [(placet.governor("bva"), "First Approver"), (placet.governor("bva2"), "Second Approver")];
    let answers = race(20, |number| {
        let (api, name) = &approvers[number % 2];
        (api.decide(&id, if number % 4 < 2 { "approve" } else { "deny" }), *name)
    });

    let (winners, losers): (Vec<_>, Vec<_>) = answers.iter().partition(|(answer, _)| answer.status == 200);
    assert_eq!(winners.len(), 1);
    for (answer, _) in losers {
        assert_has(answer.expect(409)["detail"].as_str().unwrap(), winners[0].1);
    }
    placet.await_approval_end(&id);
    assert_eq!(placet.smtp.to("ann").len(), 1);
    let grants = placet.signed_in("ann").get("/").attributes(".grants a", "href").len();
    assert_eq!(grants, usize::from(placet.status(&id) == "granted"));
}

#[test]
fn a_denial_after_approval_is_refused_and_offers_revocation() {
    let placet = Placet::start();
    let id = placet.request(&["User"]);
    let late = placet.signed_in("bva2").get(&format!("/requests/{id}"));
    placet
        .signed_in("bva")
        .get(&format!("/requests/{id}"))
        .press("Approve", &[])
        .shows("Granted: sign in again");
    assert_eq!(placet.status(&id), "granted");
    placet.signed_in("ann").get("/requests").shows("Granted: sign in again");
    late.browser.get("/inbox").shows("Nothing waits for you");

    let refused = late.press("Deny", &[]);
    refused.is(409).shows("already been approved by First Approver");
    assert_eq!(placet.roles("ann", "stats"), json!(["User"]));
    refused.press("Revoke", &[]).is(400).shows("“reason” is required");
    refused
        .press("Revoke", &[("reason", "Wrong team")])
        .shows("Revoked by Second Approver")
        .shows("Wrong team");
    assert_eq!(placet.roles("ann", "stats"), json!([]));
}

#[test]
fn after_a_withdrawal_the_approvers_link_says_so() {
    let placet = Placet::start();
    let id = placet.request(&["User"]);
    let mail = placet.smtp.await_mail("bva", "requests access");
    let stale = placet.signed_in("bva").get(mail.link("approve"));
    let own = placet.signed_in("ann").get(mail.link("approve"));
    own.shows("Nobody decides their own request").press("Withdraw", &[]).shows("Withdrawn");

    assert!(
        stale
            .browser
            .get(mail.link("approve"))
            .shows("has been withdrawn")
            .attributes("[name=decision]", "value")
            .is_empty()
    );
    stale.press("Approve", &[]).is(409).shows("has been withdrawn");
    placet.await_approval_end(&id);
    assert_eq!((placet.status(&id), placet.roles("ann", "stats")), (json!("withdrawn"), json!([])));
    assert!(placet.smtp.to("ann").is_empty());
}
