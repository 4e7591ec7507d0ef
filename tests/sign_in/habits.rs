//! What real clients do: the harmless is accepted, and the rest is still refused.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use placet_federation::secret;

use crate::harness::*;

#[test]
fn native_applications_get_their_answer() {
    let placet = Placet::start();
    let addresses = "['http://127.0.0.1', 'http://[::1]:80/cb', 'http://localhost/any', 'http://localhost:8000/one', 'org.example.app:/callback']";
    placet.register("native", &format!("[applications.oidc]\npublic = true\nredirect_uris = {addresses}"));
    placet.register("secret", &format!("[applications.oidc]\nredirect_uris = {addresses}"));
    let browser = placet.signed_in("ann");
    for (address, is_for_public, is_for_confidential) in [
        ("http://127.0.0.1:53211", true, true),
        ("http://127.0.0.1:53211/", true, true),
        ("org.example.app:/callback", true, true),
        ("http://[::1]:5000/cb", true, false),
        ("http://localhost:5000/any", true, false),
        ("http://localhost:5000/one", false, false),
        ("http://127.0.0.1:53211/other", false, false),
        ("http://127.0.0.1:1@evil.example.org", false, false),
        ("http://127.0.0.1.evil.example.org", false, false),
        ("http://127.0.0.1:99999", false, false),
        ("http://127.0.0.1:1?x", false, false),
        ("org.example.app:/other", false, false),
    ] {
        for (id, is_accepted) in [("native", is_for_public), ("secret", is_for_confidential)] {
            let query = [
                ("response_type", "code"),
                ("client_id", id),
                ("redirect_uri", address),
                ("code_challenge", CHALLENGE),
                ("code_challenge_method", "S256"),
            ];
            let answer = browser.send_once(browser.http.get(browser.url("/oidc/authorize")).query(&query));
            assert_eq!(
                answer.header("location").starts_with(&format!("{address}?code=")),
                is_accepted,
                "{id}: {address}"
            );
        }
    }
}

#[test]
fn a_secret_sent_twice_and_standard_base64_are_accepted() {
    let placet = Placet::start();
    let (stats, browser) = (placet.application("stats"), placet.signed_in("ann"));
    let twice = |secret| {
        stats.call("/oidc/token", &[("grant_type", "client_credentials"), ("client_secret", secret)])
    };
    twice(&stats.secret).expect(200);
    twice("another").expect(400);

    let verifier = STANDARD.encode([0xfb; 32]);
    assert!(["+", "/", "="].iter().all(|sign| verifier.contains(sign)));
    for challenge in [secret::hash(&verifier), STANDARD.encode(secret::sha256(verifier.as_bytes()))] {
        let callback = stats.authorize(&browser, &[("code_challenge", &challenge)]);
        stats.exchange(&callback, &[("code_verifier", &verifier.replace('+', "-"))]).expect(400);
        stats.exchange(&callback, &[("code_verifier", &verifier)]).expect(200);
    }
    let weak = stats.authorize(&browser, &[("code_challenge", &secret::hash("short"))]);
    stats.exchange(&weak, &[("code_verifier", "short")]).expect(400);
    assert_eq!(
        stats.authorize(&browser, &[("response_mode", "form_post")]).header("referrer-policy"),
        "origin"
    );
}

#[test]
fn a_faulty_logout_asks_signs_out_and_does_not_redirect() {
    let placet = Placet::start();
    let stats = placet.application("stats");
    let (known, foreign) = ("https://stats.example.org/bye?from=placet", "https://evil.example.org/");
    for (hint, client_id, address) in [
        ("own", "", foreign),
        ("", "", known),
        ("junk", "stats", known),
        ("junk", "", ""),
        ("own", "forms", known),
        ("", "nobody", known),
    ] {
        let browser = placet.signed_in("ann");
        let tokens = stats.tokens(&browser, &[]);
        let hint = if hint == "own" { tokens["id_token"].as_str().unwrap() } else { hint };
        let query =
            [("id_token_hint", hint), ("client_id", client_id), ("post_logout_redirect_uri", address)];
        let question = browser.open("/oidc/logout", &query);
        stats.api(&tokens).userinfo().expect(200);
        question.is(200).shows("not be sent back").press("Sign out", &[]).is(200).shows("You are signed out");
        stats.api(&tokens).userinfo().expect(401);
        browser.open("/oidc/logout", &query).is(200).shows("You are signed out");
    }
}

#[test]
fn roles_are_not_in_effect_until_the_application_is_told_them() {
    let placet = Placet::start();
    let (application, browser) = (placet.register_oidc("app", "", ""), placet.signed_in("ann"));
    let request = placet.grant("app", None);
    let is_in_effect =
        || placet.sql(&format!("SELECT effective_at > 0 FROM access_requests WHERE id = '{request}'")) == "1";
    let tokens = application.refresh(&application.tokens(&browser, &[("scope", "profile")])).expect(200);
    assert!(!is_in_effect());
    application.call("/oidc/introspect", &[("token", tokens["access_token"].as_str().unwrap())]).expect(200);
    assert!(is_in_effect());
}
