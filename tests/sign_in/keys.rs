//! Rotating the signing keys under a running service.

use crate::harness::*;
use crate::interop::python_saml::Provider;

#[test]
fn keys_rotate_with_no_failed_sign_in() {
    let placet = Placet::start();
    let (browser, stats) = (placet.signed_in("ann"), placet.application("stats"));
    let provider = Provider::start(&placet, "python", json!({"wantAssertionsSigned": true}), "");
    let key_of = |tokens: &Value| jwt_part(&tokens["id_token"], 0)["kid"].as_str().unwrap().to_owned();
    let before = stats.tokens(&browser, &[]);

    assert_has(&fail(placet.command().args(["keys", "rotate", "--after", "1s"])), "2s or more");
    assert_eq!(
        succeed(placet.command().args(["keys", "rotate", "--after", "10s"])).matches("next").count(),
        5
    );
    let certificates = || {
        browser
            .get("/saml/metadata")
            .body
            .split("<ds:X509Certificate>")
            .skip(1)
            .map(|rest| rest[..99].to_owned())
            .collect::<Vec<_>>()
    };
    let published = eventually("the next keys", || Some(certificates()).filter(|all| all.len() == 2));
    // Both relying parties look once, before the change, and never again.
    let cached = browser.get("/oidc/jwks").body;
    provider.open(&browser, "reload");
    assert_eq!(key_of(&stats.tokens(&browser, &[])), key_of(&before));

    until("the new key to sign", || {
        let key = key_of(&stats.tokens(&browser, &[]));
        assert_has(&cached, &key);
        provider.sign_in(&browser);
        key != key_of(&before)
    });
    provider.sign_in(&browser);
    assert_eq!(certificates(), [published[1].clone(), published[0].clone()]);
    assert_has(&browser.get("/oidc/jwks").body, &key_of(&before));
    stats.api(&before).userinfo().expect(200);
    assert_eq!(
        succeed(placet.command().args(["keys", "rotate", "--only", "saml"])).matches("next").count(),
        1
    );
}
