//! The OpenID Connect provider, at the level of its messages.

use crate::harness::*;

fn grant_automatic(placet: &Placet, application: &str) {
    let body = json!({"user": "fed-ann", "application": application, "client": "BIT"});
    assert_eq!(placet.technical(application).post("/access-requests", body).expect(201)["status"], "granted");
}

#[test]
fn the_id_token_and_userinfo_carry_the_applications_own_roles() {
    let placet = Placet::start();
    placet.governor("bva").decide(&placet.request(&["User", "R&D"]), "approve").expect(200);
    grant_automatic(&placet, "forms");
    let (browser, stats) = (placet.signed_in("ann"), placet.application("stats"));

    let forms = placet.application("forms").claims(&browser, &[("scope", "openid")]);
    assert_eq!((&forms["roles"], &forms["ail_programs"]), (&json!(["ALLOW"]), &json!("ALLOW,R&D,User")));
    assert!(forms.get("email").is_none() && forms.get("name").is_none());

    let tokens = stats.tokens(&browser, &[("nonce", "n-1")]);
    let (id_token, userinfo) = (jwt_part(&tokens["id_token"], 1), stats.api(&tokens).userinfo().expect(200));
    let expected = json!({"sub": "fed-ann", "roles": ["R&D", "User"], "ail_programs": "R&D,User", "client": "BIT", "name": "Zoë O'Brien"});
    for (claim, value) in expected.as_object().unwrap() {
        assert_eq!((&id_token[claim], &userinfo[claim]), (value, value), "{claim}");
    }
    assert_eq!(
        (&id_token["iss"], &id_token["aud"], &id_token["nonce"]),
        (&json!(placet.url), &json!("stats"), &json!("n-1"))
    );
    let used: Vec<_> = id_token["ail_applications"]
        .as_str()
        .unwrap()
        .split(',')
        .map(|entry| entry.split_once(':').unwrap())
        .collect();
    assert_eq!(
        used.iter().map(|(id, hash)| (*id, hash.len())).collect::<Vec<_>>(),
        [("forms", 32), ("stats", 32)]
    );

    let keys = browser
        .get(browser.get("/.well-known/openid-configuration").json()["jwks_uri"].as_str().unwrap())
        .json();
    let key = keys["keys"]
        .as_array()
        .unwrap()
        .iter()
        .find(|key| key["kid"] == jwt_part(&tokens["id_token"], 0)["kid"])
        .unwrap();
    assert!(key.get("d").is_none());
}

#[test]
fn one_sign_in_is_for_one_client() {
    let placet = Placet::start();
    let (browser, payments) = (placet.signed_in("ann"), placet.application("payments"));
    let chosen =
        payments.exchange(&payments.authorize(&browser, &[]).follow("Statistical Office"), &[]).expect(200);
    assert_eq!(jwt_part(&chosen["id_token"], 1)["client"], "BFS");
    assert_eq!(
        payments.authorize(&browser, &[("prompt", "none")]).sent("error").unwrap(),
        "interaction_required"
    );

    grant_automatic(&placet, "payments");
    let (implied, named) = (payments.claims(&browser, &[]), payments.claims(&browser, &[("client", "BFS")]));
    assert_eq!((&implied["client"], &implied["roles"]), (&json!("BIT"), &json!(["Viewer"])));
    assert_eq!((&named["client"], &named["roles"]), (&json!("BFS"), &json!([])));
    assert!(implied.get("ail_applications").is_none());
}

#[test]
fn a_faulty_authorization_request_goes_back_only_to_a_registered_address() {
    let placet = Placet::start();
    let (browser, stats) = (placet.signed_in("ann"), placet.application("stats"));
    stats.authorize(&browser, &[("client_id", "nothing")]).is(400).shows("client_id");
    stats
        .authorize(&browser, &[("redirect_uri", "https://stats.example.org/callback/x")])
        .is(400)
        .shows("redirect_uri");
    let state = "a b+c&d=é%20";
    for (change, error) in [
        (("response_type", "token"), "unsupported_response_type"),
        (("code_challenge_method", "plain"), "invalid_request"),
        (("scope", "openid governance"), "invalid_scope"),
        (("client", "BFS"), "invalid_request"),
    ] {
        let answer = stats.authorize(&browser, &[change, ("state", state)]);
        assert_eq!((answer.sent("error").unwrap().as_str(), answer.sent("code")), (error, None));
        assert_eq!(
            (answer.sent("state").unwrap().as_str(), answer.sent("iss").unwrap()),
            (state, placet.url.clone())
        );
    }
    assert_eq!(
        stats.authorize(&placet.browser(), &[("prompt", "none")]).sent("error").unwrap(),
        "login_required"
    );
}

#[test]
fn a_code_works_once_and_only_for_whoever_asked_for_it() {
    let placet = Placet::start();
    let stats = placet.application("stats");
    let callback = stats.authorize(&placet.browser(), &[]).shows("continue to R&D Statistics").sign_in("ann");
    for change in [
        ("code_verifier", &*"x".repeat(43)),
        ("code_verifier", ""),
        ("redirect_uri", "https://stats.example.org/"),
    ] {
        assert_eq!(stats.exchange(&callback, &[change]).expect(400)["error"], "invalid_grant");
    }
    placet.application("forms").exchange(&callback, &[("redirect_uri", &stats.redirect_uri)]).expect(400);
    let impostor = Application { secret: "wrong".to_owned(), ..placet.application("stats") };
    assert_eq!(impostor.exchange(&callback, &[]).expect(401)["error"], "invalid_client");

    let tokens = stats.exchange(&callback, &[]).expect(200);
    stats.api(&tokens).userinfo().expect(200);
    stats.api(&json!({"access_token": tokens["id_token"]})).userinfo().expect(401);
    stats.exchange(&callback, &[]).expect(400);
    stats.api(&tokens).userinfo().expect(401);

    let in_body =
        [("grant_type", "client_credentials"), ("client_id", "stats"), ("client_secret", &stats.secret)];
    stats.agent.post("/oidc/token", &in_body).expect(200);
    stats.agent.post("/oidc/token", &in_body[..2]).expect(401);
}

#[test]
fn logout_needs_the_sessions_own_id_token_or_the_persons_consent() {
    let placet = Placet::start();
    let (browser, stats) = (placet.signed_in("ann"), placet.application("stats"));
    let tokens = stats.tokens(&browser, &[]);
    let hint = ("id_token_hint", tokens["id_token"].as_str().unwrap());
    let onward = ("post_logout_redirect_uri", "https://stats.example.org/bye?from=placet");

    let other = placet.signed_in("bva");
    placet.browser().open("/oidc/logout", &[hint, onward]).is(303);
    browser.get("/").shows("Sign out");
    let question = other.open("/oidc/logout", &[hint, onward]);
    other.get("/").shows("First Approver");
    assert_eq!(question.press("Sign out", &[]).sent("from").unwrap(), "placet");
    assert_eq!(other.get("/").url.path(), "/login");

    stats.api(&tokens).userinfo().expect(200);
    assert_eq!(browser.open("/oidc/logout", &[hint, onward, ("state", "s")]).sent("state").unwrap(), "s");
    assert_eq!(browser.get("/").url.path(), "/login");
    stats.api(&tokens).userinfo().expect(401);
}
