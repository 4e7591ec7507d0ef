//! Ending sign-ins, and telling the applications.

use placet_domain::Span;
use placet_store::Clock;

use crate::harness::*;

pub fn listener(placet: &Placet, id: &str) -> (Application, Stub) {
    let stub = Stub::start();
    let addresses = format!(
        "redirect_uris = [\"https://{id}.example.org/callback\"]\nbackchannel_logout_uri = \"{}\"",
        stub.url
    );
    placet.register(id, &format!("[applications.oidc]\n{addresses}"));
    (placet.application(id), stub)
}

#[test]
fn after_a_revocation_the_application_is_told_and_learns_the_truth() {
    let placet = Placet::start();
    let ((application, stub), browser) = (listener(&placet, "app"), placet.signed_in("ann"));
    let request = placet.grant("app", None);
    let tokens = application.tokens(&browser, &[]);
    placet.hold_engine_down();
    placet.revoke(&request);

    assert_eq!(application.api(&tokens).userinfo().expect(200)["roles"], json!(["User"]));
    let (old, new) = (
        jwt_part(&tokens["id_token"], 1),
        jwt_part(&application.refresh(&tokens).expect(200)["id_token"], 1),
    );
    assert_eq!((&old["roles"], &new["roles"]), (&json!(["R&D <EU>", "User"]), &json!(["User"])));
    assert_ne!(old["sid"], new["sid"]);

    placet.release_engine();
    let notice = eventually("the notice", || stub.logout_tokens().pop());
    assert_eq!(
        (&notice["sid"], &notice["sub"], &notice["aud"], notice.get("nonce")),
        (&old["sid"], &json!("fed-ann"), &json!("app"), None)
    );
    browser.get("/").shows("My access");
}

#[test]
fn an_expiry_ends_the_sign_in_at_that_application() {
    let placet = Placet::start();
    let ((application, stub), browser) = (listener(&placet, "app"), placet.signed_in("ann"));
    placet.grant("app", Some((Clock::default().now() + Span::seconds(12)).to_string()));
    assert_eq!(application.claims(&browser, &[])["roles"], json!(["R&D <EU>", "User"]));
    until("the notice", || stub.calls().len() == 1);
    assert_eq!(application.claims(&browser, &[])["roles"], json!(["User"]));
}

#[test]
fn people_end_one_sign_in_or_all_and_a_dead_application_holds_up_no_other() {
    let placet = Placet::start();
    let ((alive, heard), (dead, deaf)) = (listener(&placet, "alive"), listener(&placet, "dead"));
    deaf.answer_with(503);
    let browsers = [(); 3].map(|()| placet.signed_in("ann"));
    let tokens = browsers.each_ref().map(|browser| (dead.tokens(browser, &[]), alive.tokens(browser, &[])).1);
    let working = || tokens.each_ref().map(|tokens| alive.api(tokens).userinfo().status == 200);

    let page = browsers[0].get("/sign-ins");
    let newest =
        page.shows("This browser").shows("The alive, The dead").attributes("[name=end]", "value").remove(0);
    placet.signed_in("bva").get("/sign-ins").press("End", &[("end", &newest)]).is(403);
    page.press("End", &[("end", &newest)]).shows("This browser");
    assert_eq!(working(), [true, true, false]);

    page.press("Sign out everywhere", &[]).shows("You are signed out");
    assert_eq!(working(), [false; 3]);
    until("three notices", || heard.calls().len() == 3 && deaf.calls().len() >= 3);
    assert_eq!(
        eventually("three retrying workflows", || Some(placet.open_processes())
            .filter(|open| open.len() <= 3))
        .len(),
        3
    );
    deaf.answer_with(200);
    until("the retries to succeed", || placet.open_processes().is_empty());
}

#[test]
fn disabling_a_person_ends_every_sign_in() {
    let placet = Placet::start();
    let ((application, stub), browser) = (listener(&placet, "app"), placet.signed_in("ann"));
    let tokens = application.tokens(&browser, &[]);
    let set_active = |active| {
        placet.apply(&format!("[[users]]\nusername = \"ann\"\nemail = \"ann@example.org\"\nname = \"Ann\"\nactive = {active}")).0
    };
    assert!(set_active(false));

    assert_eq!(application.refresh(&tokens).expect(400)["error"], "invalid_grant");
    browser.get("/").sign_in("ann").shows("is wrong");
    let request =
        application.technical().post("/access-requests", json!({"user": "fed-ann", "application": "app"}));
    assert_eq!(request.expect(400)["code"], "disabled");
    until("the notice", || stub.calls().len() == 1);

    assert!(set_active(true));
    application.refresh(&tokens).expect(400);
    placet.signed_in("ann");
}

#[test]
fn a_redirect_confirms_no_logout() {
    let placet = Placet::start();
    let ((application, stub), browser) = (listener(&placet, "app"), placet.signed_in("ann"));
    stub.answer_with(302);
    application.tokens(&browser, &[]);
    browser.get("/logout").press("Sign out", &[]);
    until("a second try", || stub.calls().len() > 1);
    let told = || placet.sql("SELECT count(*) FROM audit_log WHERE action = 'logout-notice.told'");
    assert_eq!(told(), "0");
    stub.answer_with(204);
    until("the confirmation", || told() == "1");
}
