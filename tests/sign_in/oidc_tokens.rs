//! Kinds of application, refresh, introspection, revocation and the optional parameters.

use josekit::jws::{self, ES256, JwsHeader};
use placet_store::Clock;

use crate::harness::*;

fn token<'a>(tokens: &'a Value, name: &str) -> [(&'static str, &'a str); 1] {
    [("token", tokens[name].as_str().unwrap())]
}

#[test]
fn refresh_tokens_rotate_and_a_reuse_revokes_the_family() {
    let placet = Placet::start();
    let (browser, stats) = (placet.signed_in("ann"), placet.application("stats"));
    let first = stats.tokens(&browser, &[("nonce", "once")]);
    assert_eq!(placet.application("forms").refresh(&first).expect(400)["error"], "invalid_grant");
    let with_scope = |tokens: &Value, scope| {
        stats.call(
            "/oidc/token",
            &[
                ("grant_type", "refresh_token"),
                ("refresh_token", tokens["refresh_token"].as_str().unwrap()),
                ("scope", scope),
            ],
        )
    };
    assert_eq!(with_scope(&first, "openid governance").expect(400)["error"], "invalid_scope");

    let narrow = with_scope(&first, "openid").expect(200);
    assert_eq!(stats.api(&narrow).userinfo().expect(200).get("email"), None);
    let latest = stats.refresh(&narrow).expect(200);
    let (old, new) = (jwt_part(&first["id_token"], 1), jwt_part(&latest["id_token"], 1));
    assert_eq!(
        (&new["sid"], &new["auth_time"], new.get("nonce"), &new["email"]),
        (&old["sid"], &old["auth_time"], None, &old["email"])
    );

    let repeated = stats.refresh(&first).expect(200);
    assert_eq!(repeated["refresh_token"], latest["refresh_token"]);
    placet.sql("UPDATE refresh_tokens SET used_at = used_at - 11000");
    stats.refresh(&first).expect(400);
    stats.refresh(&latest).expect(400);
    stats.api(&latest).userinfo().expect(401);

    let callback = stats.authorize(&browser, &[]);
    let from_code = stats.exchange(&callback, &[]).expect(200);
    stats.exchange(&callback, &[]).expect(400);
    stats.refresh(&from_code).expect(400);
}

#[test]
fn refreshes_at_the_same_moment_all_get_the_same_next_token() {
    let placet = Placet::start();
    let stats = placet.application("stats");
    let first = stats.tokens(&placet.signed_in("ann"), &[]);
    let answers = race(6, |_| stats.refresh(&first).expect(200));
    assert!(answers.iter().all(|own| own["refresh_token"] == answers[0]["refresh_token"]));
    placet.application("forms").refresh(&first).expect(400);
    stats.api(&stats.refresh(&answers[5]).expect(200)).userinfo().expect(200);
}

#[test]
fn an_application_introspects_and_revokes_its_own_tokens_only() {
    let placet = Placet::start();
    let (stats, forms) = (placet.application("stats"), placet.application("forms"));
    let user = stats.tokens(&placet.signed_in("ann"), &[]);
    let technical = json!({"access_token": stats.technical().token});
    let given =
        [token(&user, "access_token"), token(&user, "refresh_token"), token(&technical, "access_token")];
    for token in &given {
        assert_eq!(stats.call("/oidc/introspect", token).expect(200)["active"], true);
        assert_eq!(forms.call("/oidc/introspect", token).expect(200), json!({"active": false}));
        forms.call("/oidc/revoke", token).expect(400);
        stats.agent.post("/oidc/introspect", token).expect(401);
    }
    let about = stats.call("/oidc/introspect", &given[0]).json();
    assert_eq!(
        (&about["sub"], &about["roles"], &about["client_id"]),
        (&json!("fed-ann"), &json!([]), &json!("stats"))
    );

    for token in [given[1], given[2], [("token", "unknown")]] {
        stats.call("/oidc/revoke", &token).is(200);
    }
    for token in &given {
        assert_eq!(stats.call("/oidc/introspect", token).expect(200), json!({"active": false}));
    }
    stats.api(&technical).get("/access-requests").expect(401);
}

#[test]
fn a_public_application_needs_pkce_and_gets_cors() {
    let placet = Placet::start();
    let browser = placet.signed_in("ann");
    let spa = placet.register_oidc("spa", "", "public = true");
    let without_pkce = spa.authorize(&browser, &[("code_challenge", ""), ("code_challenge_method", "")]);
    assert_eq!(without_pkce.sent("error").unwrap(), "invalid_request");
    let tokens = spa.tokens(&browser, &[]);
    let fields = [
        ("client_id", "spa"),
        ("grant_type", "refresh_token"),
        ("refresh_token", tokens["refresh_token"].as_str().unwrap()),
    ];
    spa.agent.post("/oidc/token", &fields).expect(200);
    assert_eq!(
        spa.call("/oidc/token", &[("grant_type", "client_credentials")]).expect(400)["error"],
        "unauthorized_client"
    );
    spa.call("/oidc/introspect", &token(&tokens, "access_token")).expect(401);
    assert!(spa.authorize(&browser, &[("redirect_uri", "http://[::1]:5050/native")]).sent("code").is_some());
    spa.authorize(&browser, &[("redirect_uri", "http://[::1]:1@evil.example.org/native")]).is(400);

    let allowed = |path: &str, origin: &str| {
        let preflight = browser
            .http
            .request(reqwest::Method::OPTIONS, browser.url(path))
            .header("Access-Control-Request-Method", "POST");
        browser.send(preflight.header("Origin", origin)).header("access-control-allow-origin") == origin
    };
    assert!(
        allowed("/oidc/token", "https://spa.example.org")
            && allowed("/oidc/jwks", "https://evil.example.org")
    );
    assert!(
        !allowed("/oidc/token", "https://evil.example.org")
            && !allowed("/oidc/authorize", "https://spa.example.org")
    );
}

#[test]
fn a_client_assertion_is_checked_and_works_once() {
    let placet = Placet::start();
    let (own, foreign) = (ES256.generate_key_pair().unwrap(), ES256.generate_key_pair().unwrap());
    placet.write("keys.json", &json!({"keys": [own.to_jwk_public_key()]}).to_string());
    let signer = placet.register_oidc("signer", "", "jwks = \"keys.json\"\nsigning_algorithm = \"ES256\"");
    let now = Clock::default().now().seconds();
    let attempt = |key: &josekit::jwk::alg::ec::EcKeyPair, change: Value| {
        let mut claims =
            json!({"iss": "signer", "sub": "signer", "aud": placet.url, "exp": now + 60, "jti": "one"});
        claims.as_object_mut().unwrap().extend(change.as_object().unwrap().clone());
        let key = ES256.signer_from_jwk(&key.to_jwk_private_key()).unwrap();
        let mut header = JwsHeader::new();
        header.set_key_id("any");
        let assertion = jws::serialize_compact(claims.to_string().as_bytes(), &header, &key).unwrap();
        let kind = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";
        signer.agent.post(
            "/oidc/token",
            &[
                ("grant_type", "client_credentials"),
                ("client_assertion_type", kind),
                ("client_assertion", &assertion),
            ],
        )
    };
    attempt(&foreign, json!({})).expect(401);
    for change in [
        json!({"iss": "stats"}),
        json!({"sub": "stats"}),
        json!({"aud": "https://other.example.org"}),
        json!({"exp": now - 120}),
        json!({"exp": 1e300}),
        json!({"jti": null}),
    ] {
        assert_eq!(attempt(&own, change).expect(401)["error"], "invalid_client");
    }
    attempt(&own, json!({})).expect(200);
    attempt(&own, json!({})).expect(401);
    attempt(&own, json!({"jti": "two", "aud": [format!("{}/oidc/token", placet.url)]})).expect(200);

    let id_token = signer.tokens(&placet.signed_in("ann"), &[])["id_token"].clone();
    let published = josekit::jwk::JwkSet::from_bytes(signer.agent.get("/oidc/jwks").body).unwrap();
    let key = published.get(jwt_part(&id_token, 0)["kid"].as_str().unwrap())[0];
    jws::deserialize_compact(id_token.as_str().unwrap(), &ES256.verifier_from_jwk(key).unwrap()).unwrap();
}

#[test]
fn prompt_max_age_hints_and_form_post_are_honoured() {
    let placet = Placet::start();
    let (browser, stats) = (placet.browser(), placet.application("stats"));
    let form = stats.authorize(
        &browser,
        &[("login_hint", "ann"), ("ui_locales", "xx en-GB"), ("acr_values", "urn:unknown")],
    );
    assert_eq!(form.field("username").unwrap(), "ann");
    let first = stats.exchange(&form.sign_in("ann"), &[]).expect(200);
    assert_eq!(jwt_part(&first["id_token"], 1)["amr"], json!(["pwd"]));

    for demand in [("prompt", "login"), ("max_age", "0")] {
        assert!(stats.authorize(&browser, &[demand]).sign_in("ann").sent("code").is_some());
    }
    stats.api(&first).userinfo().expect(200);
    let hint = ("id_token_hint", first["id_token"].as_str().unwrap());
    assert!(
        stats.authorize(&browser, &[("prompt", "none"), ("max_age", "600"), hint]).sent("code").is_some()
    );
    assert_eq!(stats.authorize(&placet.signed_in("bva"), &[hint]).sent("error").unwrap(), "login_required");
    for (changes, error) in [
        (&[("prompt", "none"), ("max_age", "0")][..], "login_required"),
        (&[("prompt", "none login")], "invalid_request"),
        (&[("max_age", "-1")], "invalid_request"),
        (&[("response_mode", "fragment")], "invalid_request"),
        (&[("request", "x")], "request_not_supported"),
        (&[("request_uri", "x")], "request_uri_not_supported"),
    ] {
        assert_eq!(stats.authorize(&browser, changes).sent("error").unwrap(), error);
    }

    let state = "\"><b>&amp; é";
    let page = stats.authorize(&browser, &[("response_mode", "form_post"), ("state", state)]);
    assert_eq!(
        (page.attributes("form", "action"), page.field("state").unwrap()),
        (vec![stats.redirect_uri.clone()], state.to_owned())
    );
    assert!(page.field("code").is_some());
}

#[test]
fn someone_without_the_coarse_role_requests_it_and_goes_on() {
    let placet = Placet::start();
    let browser = placet.signed_in("ann");
    let lenient = placet.register_oidc("lenient", "coarse_role = \"User\"", "");
    assert_eq!(lenient.claims(&browser, &[])["roles"], json!([]));

    let automatic =
        placet.register_oidc("automatic", "coarse_role = \"User\"\nenforce_coarse_role = true", "");
    assert_eq!(
        automatic.authorize(&browser, &[("prompt", "none")]).sent("error").unwrap(),
        "interaction_required"
    );
    let callback = automatic.authorize(&browser, &[("state", "kept")]).press("Request access", &[]);
    assert_eq!(callback.sent("state").unwrap(), "kept");
    assert_eq!(
        jwt_part(&automatic.exchange(&callback, &[]).expect(200)["id_token"], 1)["roles"],
        json!(["User"])
    );

    let approved =
        placet.register_oidc("approved", "coarse_role = \"R&D <EU>\"\nenforce_coarse_role = true", "");
    let closing = approved.authorize(&browser, &[]).press("Request access", &[]);
    closing.shows("An approver will decide").follow("Back to").shows("is still open");
    placet.signed_in("bva").get(&closing.link("View the request").unwrap()).press("Approve", &[]);
    assert!(closing.follow("Back to").sent("code").is_some());
}

#[test]
fn five_hundred_roles_in_fifty_applications_fit() {
    let placet = Placet::start();
    let roles = |number: usize| {
        (0..10).map(|role| format!("Role {number:02}-{role} with a long name")).collect::<Vec<_>>()
    };
    let entry = |number| {
        let (id, roles) = (format!("many{number}"), json!(roles(number)));
        let addresses = format!(
            "urls = [\"https://{id}.example.org/\"]\noidc.redirect_uris = [\"https://{id}.example.org/callback\"]"
        );
        let policies = format!("policies = [{{ client = \"BIT\", auto_roles = {roles} }}]");
        format!(
            "[[applications]]\nid = \"{id}\"\nname = \"{id}\"\nsecret = \"{id}-secret-0123456789\"\nroles = {roles}\n{addresses}\n{policies}\n"
        )
    };
    assert!(placet.apply(&(0..50).map(entry).collect::<String>()).0);
    let browser = placet.signed_in("ann");
    for number in 0..50 {
        let application = placet.application(&format!("many{number}"));
        application
            .technical()
            .post("/access-requests", json!({"user": "fed-ann", "application": application.id}))
            .expect(201);
        assert_eq!(application.claims(&browser, &[])["roles"], json!(roles(number)));
    }
    let everything = placet.application("forms").claims(&browser, &[]);
    assert_eq!(
        ["ail_programs", "ail_applications"].map(|claim| everything[claim]
            .as_str()
            .unwrap()
            .split(',')
            .count()),
        [500, 51]
    );

    let form =
        [("username", "ann"), ("password", PASSWORD), ("csrf_token", &browser.get("/login").csrf_token())];
    let answer = browser.send_once(browser.http.post(browser.url("/login")).form(&form));
    let cookie = answer.is(303).header("set-cookie");
    assert!(cookie.starts_with("placet_session=") && cookie.len() < 120, "{cookie}");
}
