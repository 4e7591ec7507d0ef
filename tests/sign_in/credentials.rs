//! A technical token lasts no longer than the secret or key that fetched it.

use josekit::jws::{self, ES256, JwsHeader};

use crate::harness::*;

fn web_only() -> Placet {
    let mut placet = Placet::prepare(Security::Plain, "").with_catalog();
    placet.launch(&["serve", "--only", "web"]);
    placet
}

#[test]
fn a_token_ends_with_its_secret() {
    let placet = web_only();
    let (leaked, other) = (placet.technical("stats"), placet.technical("forms"));
    placet.vary("ail_lookup = true", "");
    leaked.get("/sml").is(200);
    placet.vary("stats-secret-0123456789", "the-second-secret-0123456789");
    leaked.get("/sml").is(401);
    other.get("/sml").is(200);

    let stats =
        Application { secret: "the-second-secret-0123456789".to_owned(), ..placet.application("stats") };
    assert_eq!(stats.call("/oidc/introspect", &[("token", &leaked.token)]).expect(200)["active"], false);
    let (second, id) = (stats.technical(), "stats".parse().unwrap());
    let location = placet_store::Location::Sqlite(placet.path("placet-data/placet.db"));
    let (store, operator) =
        (placet_store::Store::open(location, Default::default()).unwrap(), placet_domain::Actor::Operator);
    store.rotate_secret(&operator, &id, "third", Some(placet_domain::Span::days(1))).unwrap();
    second.get("/sml").is(200);
    store.end_secret_overlap(&operator, &id).unwrap();
    second.get("/sml").is(401);
}

#[test]
fn a_token_ends_with_its_key_and_no_other() {
    let placet = web_only();
    let keys = [0, 1].map(|_| ES256.generate_key_pair().unwrap());
    let public = keys.each_ref().map(|key| json!(key.to_jwk_public_key()));
    let use_keys = |keys: Value| {
        let entry = format!("id = 'stats'\nname = 'S'\noidc.jwks = '{}'", json!({ "keys": keys }));
        assert!(placet.apply(&format!("[[applications]]\n{entry}")).0);
    };
    use_keys(json!(public));
    let tokens = [0, 1].map(|key| {
        let exp = placet_store::Clock::default().now().seconds() + 600;
        let claims =
            json!({"iss": "stats", "sub": "stats", "aud": placet.url, "exp": exp, "jti": key.to_string()});
        let signer = ES256.signer_from_jwk(&keys[key].to_jwk_key_pair()).unwrap();
        let assertion =
            jws::serialize_compact(claims.to_string().as_bytes(), &JwsHeader::new(), &signer).unwrap();
        let fields = [
            ("grant_type", "client_credentials"),
            ("client_assertion_type", "urn:ietf:params:oauth:client-assertion-type:jwt-bearer"),
            ("client_assertion", &assertion),
        ];
        placet.application("stats").api(&placet.browser().post("/oidc/token", &fields).expect(200))
    });
    use_keys(json!([public[1]]));
    assert_eq!(tokens.map(|api| api.get("/sml").status), [401, 200]);
}
