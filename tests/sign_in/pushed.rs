//! Pushed authorization requests.

use crate::harness::*;

fn push(application: &Application, more: &Fields<'_>) -> Page {
    let usual = [
        ("response_type", "code"),
        ("scope", "openid"),
        ("state", "pushed"),
        ("code_challenge", CHALLENGE),
        ("code_challenge_method", "S256"),
    ];
    application.call("/oidc/par", &[&usual, more].concat())
}

#[test]
fn a_pushed_request_lasts_through_the_sign_in_works_once_and_cannot_be_changed() {
    let placet = Placet::start();
    let application = placet.register_oidc("app", "", "require_pushed_requests = true");
    let (browser, back) = (placet.signed_in("ann"), ("redirect_uri", application.redirect_uri.as_str()));
    assert_eq!(application.authorize(&browser, &[]).sent("error").unwrap(), "invalid_request");
    for fault in [&[("redirect_uri", "https://evil.example.org/")][..], &[back, ("request_uri", "x")], &[]] {
        assert_eq!(push(&application, fault).expect(400)["error"], "invalid_request");
    }
    push(&Application { secret: "wrong".to_owned(), ..placet.application("app") }, &[back]).expect(401);

    let pushed = push(&application, &[back, ("prompt", "login"), ("login_hint", "ann")]).expect(201);
    let named = ("request_uri", pushed["request_uri"].as_str().unwrap());
    browser.open("/oidc/authorize", &[("client_id", "stats"), named]).is(400);
    let changed =
        [("client_id", "app"), named, ("state", "changed"), ("scope", "openid email"), ("prompt", "none")];
    let form = browser.open("/oidc/authorize", &changed);
    assert_eq!(form.shows("continue to The app").field("username").unwrap(), "ann");
    let callback = form.sign_in("ann");
    assert_eq!(callback.sent("state").unwrap(), "pushed");
    assert_eq!(application.exchange(&callback, &[]).expect(200)["scope"], "openid");
    browser.open("/oidc/authorize", &changed).is(400);
}

#[test]
fn the_person_can_still_choose_the_client() {
    let placet = Placet::start();
    let payments = placet.application("payments");
    let pushed = push(&payments, &[("redirect_uri", &payments.redirect_uri)]).expect(201);
    let query = [("client_id", "payments"), ("request_uri", pushed["request_uri"].as_str().unwrap())];
    let callback = placet.signed_in("ann").open("/oidc/authorize", &query).follow("Statistical Office");
    assert_eq!(jwt_part(&payments.exchange(&callback, &[]).expect(200)["id_token"], 1)["client"], "BFS");
}
