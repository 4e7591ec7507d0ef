//! Claims under an application's own names.

use super::saml::{PROVIDER, response};
use crate::harness::*;

const CLAIMS: &str = r#"[applications.claims]
groups = { from = "roles" }
teams = { from = "groups" }
team = { from = "attributes.department" }
desk = { from = "attributes.desk" }
tier = { value = "gold" }
limits = { value = [1, true] }
"urn:example:role" = { from = "roles", map = { "R&D <EU>" = "admin", Other = "guest" } }
"#;

fn start(settings: &str) -> (Placet, Application) {
    let placet = Placet::start();
    let ann = "[[users]]\nusername = 'ann'\nemail = 'ann@example.org'\nname = 'Ann Sample'\ngiven_name = 'Ann'\n\
        family_name = 'Sample'\nattributes = { department = 'Finance' }\n[[groups]]\nid = 'g'\nname = 'Staff'\nmembers = ['ann']";
    assert!(placet.apply(ann).0);
    self_signed_certificate(&placet.path(""));
    let application = placet.register_oidc("sp", settings, "");
    placet.grant("sp", None);
    (placet, application)
}

/// The values of each attribute, by its name.
fn attributes(placet: &Placet) -> Value {
    let xml = response(&placet.signed_in("ann").get("/saml/launch/sp"));
    let values = |part: &str| {
        let all = part.split("<saml:AttributeValue>").skip(1).map(|own| own.split('<').next().unwrap());
        json!(Vec::from_iter(all))
    };
    let name = |part: &str| part.split("Name=\"").nth(1).unwrap().split('"').next().unwrap().to_owned();
    let parts = xml.split("<saml:Attribute ").skip(1).map(|own| own.replace("FriendlyName=", "Friendly="));
    let all = Vec::from_iter(parts.map(|own| (name(&own), values(&own))));
    let by_name = Value::from_iter(all.clone());
    assert_eq!(by_name.as_object().unwrap().len(), all.len(), "a name comes twice");
    by_name
}

#[test]
fn they_are_renamed_mapped_and_fixed_for_both_protocols_and_previewed() {
    let (placet, application) = start(&format!("{CLAIMS}\n{PROVIDER}"));
    let tokens = application.tokens(&placet.signed_in("ann"), &[]);
    let expected = json!({
        "groups": ["R&D <EU>", "User"], "teams": ["Staff"], "team": "Finance", "tier": "gold", "limits": [1, true],
        "urn:example:role": ["admin"], "given_name": "Ann", "family_name": "Sample", "email_verified": true,
    });
    for told in [jwt_part(&tokens["id_token"], 1), application.api(&tokens).userinfo().expect(200)] {
        expected
            .as_object()
            .unwrap()
            .iter()
            .for_each(|(name, value)| assert_eq!(told[name], *value, "{name}"));
        assert_eq!(told.get("desk"), None);
    }
    let nobody = application.claims(&placet.signed_in("bva"), &[("scope", "openid")]);
    assert_eq!((&nobody["groups"], nobody.get("email_verified")), (&json!([]), None));

    let told = attributes(&placet);
    let expected = json!({
        "groups": ["R&amp;D &lt;EU&gt;", "User"], "urn:example:role": ["admin"], "limits": ["1", "true"], "desk": null,
        "federation_id": ["fed-ann"], "given_name": ["Ann"], "urn:oid:2.5.4.4": ["Sample"],
        "urn:oid:0.9.2342.19200300.100.1.3": ["ann@example.org"],
    });
    expected.as_object().unwrap().iter().for_each(|(name, value)| assert_eq!(told[name], *value, "{name}"));

    let admin = placet.signed_in("admin");
    admin.get("/applications/sp/preview?person=ann").shows("\"tier\": \"gold\"").shows("Name=\"team\"");
    let before = placet.export("catalog");
    assert_has(&placet.apply(&before).1, "No changes.");
    let form = admin.get("/admin/applications/entry?id=sp");
    form.shows("groups = { from = \"roles\" }").press("Save", &[]).shows("Done.");
    assert_eq!(placet.export("catalog"), before);
    form.press("Save", &[("claims", "tier = gold")]).is(400).shows("tier = gold");
    form.press("Save", &[("claims", "\"a.b\" = { from = 'username' }")]).shows("Done.");
    assert_eq!(application.claims(&placet.signed_in("ann"), &[])["a.b"], "ann");
}

#[test]
fn what_an_entry_hides_or_replaces_does_not_come_another_way() {
    let saml = format!("{PROVIDER}\nname_id = 'username'\nattributes = {{ name = '', username = '' }}");
    let (placet, application) = start(&format!("claims.email = {{ value = 'team@example.org' }}\n{saml}"));
    let told = application.claims(&placet.signed_in("ann"), &[]);
    assert_eq!((&told["email"], &told["email_verified"]), (&json!("team@example.org"), &json!(false)));
    let told = attributes(&placet).to_string();
    assert!(["Sample", "Ann", "fed-ann", "ann@"].iter().all(|hidden| !told.contains(hidden)), "{told}");
    assert_has(
        &response(&placet.signed_in("ann").get("/saml/launch/sp")),
        "nameid-format:unspecified\">ann<",
    );
}

#[test]
fn a_map_follows_a_rename() {
    let placet = Placet::start();
    let application =
        placet.register_oidc("app", "claims.level = { from = 'roles', map = { 'End-user' = 'low' } }", "");
    application.technical().call("PATCH", "/users/fed-ann/ail", json!({"add": "End-user"})).expect(200);
    let proposal = json!({"old": "End-user", "new": "End User", "application": "app"});
    let id = placet.governor("lead").post("/renames", proposal).expect(201)["items"][0]["id"]
        .as_str()
        .unwrap()
        .to_owned();
    let soon = (placet_store::Clock::default().now() + placet_domain::Span::seconds(2)).to_string();
    placet
        .governor("bva")
        .post(&format!("/renames/{id}/steps"), json!({"step": "agree", "cutover_at": soon}))
        .expect(200);
    let browser = placet.signed_in("ann");
    let told = eventually("the new name", || {
        Some(application.claims(&browser, &[])).filter(|own| own["roles"] == json!(["End User"]))
    });
    assert_eq!(told["level"], json!(["low"]));
}

#[test]
fn a_faulty_rule_is_refused() {
    let placet = Placet::prepare(Security::Plain, "");
    for (rule, fault) in [
        ("sub = { from = 'email' }", "belongs to the protocol"),
        ("Aud = { value = 'other' }", "belongs to the protocol"),
        ("email_verified = { value = true }", "belongs to the protocol"),
        ("x = { from = 'password' }", "must be roles, groups"),
        ("x = { from = 'name', value = 1 }", "either from or value"),
        ("x = { value = 'a', map = { a = 'b' } }", "needs from"),
        ("x = { value = { nested = 1 } }", "must have a text"),
        ("x = { value = \"a\\u0000\" }", "claims"),
    ] {
        let (applied, printed) =
            placet.apply(&format!("[[applications]]\nid = 'a'\nname = 'A'\nclaims.{rule}"));
        assert!(!applied && printed.contains(fault), "{rule}: {printed}");
    }
}

#[test]
fn a_groups_name_does_not_pass_for_anothers_id() {
    let placet = Placet::start();
    let group =
        |id, name, member| format!("[[groups]]\nid = '{id}'\nname = '{name}'\nmembers = ['{member}']\n");
    assert!(
        placet
            .apply(
                &(group("ops", "Operations", "bva")
                    + &group("x", "ops", "ann")
                    + &group("y", "Staff", "ann"))
            )
            .0
    );
    let application = placet.register_oidc(
        "app",
        "claims.is = { from = 'groups', map = { ops = 'admin', Staff = 'user' } }",
        "",
    );
    let told = ["bva", "ann"].map(|name| application.claims(&placet.signed_in(name), &[])["is"].clone());
    assert_eq!(told, [json!(["admin"]), json!(["user"])]);
}
