//! The device flow.

use crate::harness::*;

fn begin(application: &Application, scope: &str) -> Value {
    application.call("/oidc/device", &[("scope", scope)]).expect(200)
}

fn poll(application: &Application, begun: &Value) -> Page {
    let grant = ("grant_type", "urn:ietf:params:oauth:grant-type:device_code");
    application.call("/oidc/token", &[grant, ("device_code", begun["device_code"].as_str().unwrap())])
}

fn open(browser: &Browser, begun: &Value) -> Page {
    browser.get(begun["verification_uri_complete"].as_str().unwrap())
}

#[test]
fn a_device_gets_tokens_once_after_the_person_has_allowed_it() {
    let placet = Placet::start();
    let tool = placet.register_oidc("tool", "", "public = true\ndevice = true\noffline_for = '30d'");
    let other = placet.register_oidc("other", "", "device = true");
    assert_eq!(
        placet.application("stats").call("/oidc/device", &[]).expect(400)["error"],
        "unauthorized_client"
    );
    assert_eq!(tool.call("/oidc/device", &[("scope", "governance")]).expect(400)["error"], "invalid_scope");
    let (begun, browser) = (begin(&tool, "openid email offline_access"), placet.browser());
    for error in ["authorization_pending", "slow_down"] {
        assert_eq!(poll(&tool, &begun).expect(400)["error"], error);
    }

    let typed = begun["user_code"].as_str().unwrap().to_lowercase().replace('-', " ");
    browser.get("/device").sign_in("ann").shows("Enter the code");
    let question = browser.open("/device", &[("user_code", &typed)]);
    question.shows("use The tool as Zoë O'Brien").shows("your e-mail address").shows("This lasts 30 days");
    assert_eq!(poll(&tool, &begun).status, 400, "opening the page allows nothing");
    browser.post(&question.attributes("form.card", "action")[0], &[("verdict", "allow")]).is(403);
    question.press("Allow", &[]).shows("The device is connected");
    question.press("Deny", &[]).is(400).shows("No device waits");

    assert_eq!(poll(&other, &begun).expect(400)["error"], "invalid_grant");
    let as_code = [("grant_type", "authorization_code"), ("code", begun["device_code"].as_str().unwrap())];
    tool.call("/oidc/token", &as_code).expect(400);
    let tokens = poll(&tool, &begun).expect(200);
    assert_eq!(jwt_part(&tokens["id_token"], 1)["email"], "ann@example.org");
    assert_eq!(poll(&tool, &begun).expect(400)["error"], "invalid_grant");
    browser.get("/logout").press("Sign out", &[]);
    tool.refresh(&tokens).expect(200);
    assert_eq!(placet.sql("SELECT count(*) FROM audit_log WHERE action = 'device.allowed'"), "1");
}

#[test]
fn a_refusal_an_expiry_and_guessing_give_nothing() {
    let placet = Placet::start();
    let (tool, browser) = (placet.register_oidc("tool", "", "device = true"), placet.signed_in("ann"));
    let denied = begin(&tool, "openid");
    open(&browser, &denied)
        .shows("until your sign-in in this browser ends")
        .press("Deny", &[])
        .shows("was refused");
    assert_eq!(poll(&tool, &denied).expect(400)["error"], "access_denied");

    let late = begin(&tool, "openid");
    placet.sql("UPDATE device_requests SET expires_at = expires_at - 600000");
    assert_eq!(poll(&tool, &late).expect(400)["error"], "expired_token");
    open(&browser, &late).is(400);

    let waiting = begin(&tool, "openid");
    for _ in 0..4 {
        browser.get("/device?user_code=BBBB-BBBB").is(400);
    }
    open(&browser, &waiting).shows("Too many wrong codes");
    open(&placet.signed_in("bva"), &waiting).shows("Allow");
}

#[test]
fn a_device_meets_the_same_demands_as_a_browser() {
    let placet = Placet::start();
    let browser = placet.signed_in("ann");
    let allow_unasked = |begun: &Value| {
        let form = [("verdict", "allow"), ("csrf_token", &browser.get("/logout").csrf_token())];
        browser.post(begun["verification_uri_complete"].as_str().unwrap(), &form)
    };
    let strict = placet.register_oidc("strict", "min_assurance = 400", "device = true");
    let begun = begin(&strict, "openid");
    assert_eq!(allow_unasked(&begun).url.path(), "/login");
    assert_eq!(poll(&strict, &begun).expect(400)["error"], "authorization_pending");

    let gated =
        placet.register_oidc("gated", "coarse_role = 'User'\nenforce_coarse_role = true", "device = true");
    let begun = begin(&gated, "openid");
    allow_unasked(&begun)
        .press("Request access", &[])
        .shows("use your roles there: User")
        .press("Allow", &[]);
    assert_eq!(jwt_part(&poll(&gated, &begun).expect(200)["id_token"], 1)["roles"], json!(["User"]));
}
