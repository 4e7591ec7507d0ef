//! Tokens that outlast the sign-in.

use crate::harness::*;

const OFFLINE: (&str, &str) = ("scope", "openid offline_access");

fn start(settings: &str) -> (Placet, Application) {
    let placet = Placet::start();
    let application = placet.register_oidc("app", settings, "offline_for = '30d'");
    (placet, application)
}

#[test]
fn they_survive_a_sign_out_are_listed_and_can_be_ended() {
    let (placet, application) = start("");
    let (request, browser, stats) =
        (placet.grant("app", None), placet.signed_in("ann"), placet.application("stats"));
    let (offline, plain) = (application.tokens(&browser, &[OFFLINE]), application.tokens(&browser, &[]));
    let unasked = stats.tokens(&browser, &[OFFLINE]);
    assert_eq!((&offline["scope"], &unasked["scope"]), (&json!("openid offline_access"), &json!("openid")));
    let offline = application.refresh(&offline).expect(200);
    let hint = ("id_token_hint", offline["id_token"].as_str().unwrap());
    browser.open("/oidc/logout", &[hint]).shows("You are signed out");
    application.refresh(&plain).expect(400);
    stats.refresh(&unasked).expect(400);

    placet.revoke(&request);
    let later = application.refresh(&offline).expect(200);
    assert_eq!(jwt_part(&later["id_token"], 1)["roles"], json!(["User"]));
    let page = placet.signed_in("ann").get("/sign-ins");
    let id = page.shows("The app It stays connected").attributes("[name=end]", "value").pop().unwrap();
    assert!(!page.press("End", &[("end", &id)]).text().contains("stays connected"));
    application.refresh(&later).expect(400);
    application.api(&later).userinfo().expect(401);
}

#[test]
fn they_end_with_the_persons_access_and_do_not_come_back() {
    let settings = "coarse_role = 'R&D <EU>'\nenforce_coarse_role = true";
    let (placet, application) = start(settings);
    let new = || application.tokens(&placet.signed_in("ann"), &[OFFLINE]);
    let request = placet.grant("app", None);
    let tokens = new();
    placet.revoke(&request);
    application.api(&tokens).userinfo().expect(401);
    placet.grant("app", None);
    application.refresh(&tokens).expect(400);

    let tokens = new();
    application.call("/oidc/revoke", &[("token", tokens["refresh_token"].as_str().unwrap())]).is(200);
    assert!(!placet.signed_in("ann").get("/sign-ins").text().contains("stays connected"));

    let tokens = new();
    placet.register_oidc("app", settings, "");
    placet.register_oidc("app", settings, "offline_for = '30d'");
    application.refresh(&tokens).expect(400);

    let tokens = new();
    for active in [false, true] {
        assert!(
            placet
                .apply(&format!(
                    "[[users]]\nusername = 'ann'\nemail = 'ann@example.org'\nname = 'A'\nactive = {active}"
                ))
                .0
        );
        application.refresh(&tokens).expect(400);
    }
}

#[test]
fn they_outlive_the_pruning_of_the_browsers_sign_in_but_not_their_own_time() {
    let (placet, application) = start("");
    let tokens = application.tokens(&placet.signed_in("ann"), &[OFFLINE]);
    let after = |days| {
        let clock = placet_store::Clock::default();
        clock.advance(placet_domain::Span::days(days));
        let location = placet_store::Location::Sqlite(placet.path("placet-data/placet.db"));
        let store = placet_store::Store::open(location, clock).unwrap();
        store.prune(&placet_domain::Actor::System).unwrap();
        store
            .refresh_token(&placet_federation::secret::hash(tokens["refresh_token"].as_str().unwrap()))
            .unwrap()
    };
    assert!(after(29).is_some() && after(30).is_none());
}
