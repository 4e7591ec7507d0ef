//! Access tokens for an application's own APIs.

use crate::harness::*;

const API: &str = "https://api.example.org";
const REPORTS: &str = "urn:reports";

fn start(settings: &str) -> (Placet, Application) {
    let placet = Placet::start();
    let application = placet.register_oidc("app", settings, &format!("audiences = ['{API}', '{REPORTS}']"));
    (placet, application)
}

fn audience(tokens: &Value) -> Value {
    jwt_part(&tokens["access_token"], 1)["aud"].clone()
}

#[test]
fn a_token_names_its_api_and_carries_the_roles_until_introspection_says_otherwise() {
    let (placet, application) =
        start("claims.permissions = { from = 'roles', map = { 'R&D <EU>' = 'write' } }");
    let (request, browser) = (placet.grant("app", None), placet.signed_in("ann"));
    let tokens = application.tokens(&browser, &[("scope", "")]);
    assert_eq!(jwt_part(&tokens["access_token"], 0)["typ"], "at+jwt");
    let claims = jwt_part(&tokens["access_token"], 1);
    let expected = json!({
        "aud": API, "iss": placet.url, "sub": "fed-ann", "client_id": "app", "client": "BIT",
        "roles": ["R&D <EU>", "User"], "permissions": ["write"], "email": null,
    });
    expected.as_object().unwrap().iter().for_each(|(name, value)| assert_eq!(claims[name], *value, "{name}"));
    placet.await_in_effect(&request);

    placet.revoke(&request);
    let now = application
        .call("/oidc/introspect", &[("token", tokens["access_token"].as_str().unwrap())])
        .expect(200);
    assert_eq!(
        (&now["aud"], &now["roles"], &now["permissions"]),
        (&json!(API), &json!(["User"]), &json!([]))
    );
    application.api(&application.tokens(&browser, &[])).userinfo().expect(200);

    let technical = json!({ "access_token": application.technical().token });
    assert_eq!(
        (audience(&technical), &jwt_part(&technical["access_token"], 1)["roles"]),
        (json!([API, placet.url]), &json!([]))
    );
    let for_api = application
        .call("/oidc/token", &[("grant_type", "client_credentials"), ("resource", API)])
        .expect(200);
    assert_eq!(audience(&for_api), API);
    application.api(&for_api).call("PATCH", "/users/fed-ann/ail", json!({"add": "User"})).expect(401);
    let other = placet.application("stats").tokens(&browser, &[("resource", "https://unknown.example.org")]);
    assert_eq!(
        (audience(&other), jwt_part(&other["access_token"], 1).get("roles")),
        (json!(placet.url), None)
    );
}

#[test]
fn a_request_picks_among_the_applications_own_and_never_anothers() {
    let (placet, application) = start("");
    let browser = placet.signed_in("ann");
    for name in ["resource", "audience"] {
        let tokens = application.tokens(&browser, &[(name, REPORTS)]);
        assert_eq!([audience(&tokens), audience(&application.refresh(&tokens).expect(200))], [REPORTS; 2]);
        assert_eq!(
            application.authorize(&browser, &[(name, "urn:other")]).sent("error").unwrap(),
            "invalid_target"
        );
        let stats = placet.application("stats");
        assert_eq!(stats.authorize(&browser, &[(name, API)]).sent("error").unwrap(), "invalid_target");
        let technical = stats.call("/oidc/token", &[("grant_type", "client_credentials"), (name, API)]);
        assert_eq!(technical.expect(400)["error"], "invalid_target");
    }
    let callback = application.authorize(&browser, &[("resource", REPORTS)]);
    assert_eq!(application.exchange(&callback, &[("resource", API)]).expect(400)["error"], "invalid_target");
    application.exchange(&callback, &[]).expect(200);

    let both = application.tokens(&browser, &[("resource", REPORTS), ("resource", API)]);
    let refresh =
        [("grant_type", "refresh_token"), ("refresh_token", both["refresh_token"].as_str().unwrap())];
    let second = application.call("/oidc/token", &[&refresh[..], &[("resource", API)]].concat()).expect(200);
    assert_eq!([audience(&both), audience(&second)], [REPORTS, API]);
    placet.register_oidc("app", "", &format!("audiences = ['{API}']"));
    assert_eq!(application.refresh(&second).expect(400)["error"], "invalid_target");

    for taken in [API, "stats"] {
        let rival = format!("[[applications]]\nid = 'rival'\nname = 'R'\noidc.audiences = ['{taken}']");
        assert_has(&placet.apply(&rival).1, &format!("the audience \"{taken}\" belongs to"));
    }
}

#[test]
fn a_token_for_an_api_cannot_govern() {
    let (placet, application) = start("governance_api = true");
    let (admin, scope) = (placet.signed_in("admin"), ("scope", "openid governance"));
    let own = application.tokens(&admin, &[scope]);
    assert_eq!(audience(&own), placet.url);
    application.api(&own).get("/catalog").expect(200);
    let for_api = application.tokens(&admin, &[scope, ("resource", API)]);
    assert_eq!(for_api["scope"], "openid");
    application.api(&for_api).get("/catalog").expect(403);
}
