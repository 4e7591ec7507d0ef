//! The short way to add an application, and faults at their fields.

use crate::harness::*;

const METADATA: &str = r#"<EntityDescriptor xmlns="urn:oasis:names:tc:SAML:2.0:metadata" entityID="https://hr.example.org/sp">
<SPSSODescriptor protocolSupportEnumeration="urn:oasis:names:tc:SAML:2.0:protocol"><AssertionConsumerService index="0"
Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST" Location="https://hr.example.org/acs"/></SPSSODescriptor></EntityDescriptor>"#;

fn marked(page: &Page) -> Vec<String> {
    page.is(400).attributes("[aria-invalid]", "name")
}

#[test]
fn four_answers_give_an_application_and_the_settings_to_paste() {
    let placet = Placet::start();
    let admin = placet.signed_in("admin");
    admin.get("/admin").shows("Add an organisation Done").follow("Sign in to the application");
    let form = admin.get("/admin/applications").follow("Add an application");
    let wrong = form.press(
        "Add it",
        &[("name", "payments"), ("protocol", "saml"), ("saml.metadata", "<a>"), ("approvers", "bva\nnobody")],
    );
    assert_eq!(marked(&wrong), ["name", "saml.metadata", "roles", "approvers"]);
    let right =
        [("name", "Congés & RH"), ("saml.metadata", METADATA), ("roles", "End-user"), ("approvers", "bva")];
    let advised = wrong.press("Add it", &right);
    advised.shows("For “End-user”: End User");
    let contract = advised.press("Add it", &[("roles", "End User")]);
    for text in [
        "conges-rh.End User",
        "/saml/sso",
        "https://hr.example.org/acs",
        "identity/claims/role",
        "has not signed you in yet",
    ] {
        contract.shows(text);
    }
    let written = admin.get("/applications/conges-rh/contract.md").body;
    let pem = written.split("```\n").find(|part| part.starts_with("-----BEGIN")).unwrap();
    let der = openssl::x509::X509::from_pem(pem.as_bytes()).unwrap().to_der().unwrap();
    assert_has(&admin.get("/saml/metadata").body, &openssl::base64::encode_block(&der));
    contract.follow("Open the application").is(200);
    contract.follow("Look again").shows("It signed you in on");
    assert!(!admin.get("/admin").text().contains("To begin with"));
    admin.get("/admin/eid").shows("Nobody can sign in with the card");

    admin.post("/account/language", &[("csrf_token", &form.csrf_token()), ("language", "de")]);
    let faults = [("name", ""), ("urls", "https://a.example.org/\nwiki"), ("access_review.every", "monthly")];
    let entry = admin.get("/admin/applications/entry?id=stats");
    assert_eq!(marked(&entry.press("Speichern", &faults)), faults.map(|own| own.0));
    let unknown = entry.press("Speichern", &[("approval_only", "Chef")]);
    assert_eq!(marked(unknown.shows("„Chef“ ist keine Rolle dieser Anwendung.")), ["approval_only"]);
    let policy = admin
        .get("/applications/stats/policies/BIT")
        .press("Speichern", &[("stages.0.quorum", "3"), ("escalate_after", "20d")]);
    assert_eq!(marked(&policy), ["stages.0.quorum", "escalate_after"]);
}
