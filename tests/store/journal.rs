//! What the audit log says, and how its entries are found.

use super::*;

on_both!(an_entry_says_what_a_setting_was_and_became,);

fn last_detail(it: &Fixture, subject: &str) -> Value {
    serde_json::from_str(&it.trail(&subject).pop().unwrap().detail).unwrap()
}

fn an_entry_says_what_a_setting_was_and_became(it: &Fixture) {
    let changed = include_str!("../fixtures/catalog.toml")
        .replace("[\"bva\", \"bva2\"] }]", "['lead'] }]\npending_text = 'Ring Vera on 555'")
        .replace("ail_lookup = true", "webhook = { url = 'https://hooks.example.org/T0KEN?key=T0KEN' }")
        .replace(
            "name = \"Zoë O'Brien\"",
            "name = 'Vera Newname'\nplatform_roles = ['auditor']\nattributes = { floor = 'Vera' }",
        );
    it.apply(&changed, Mode::Apply).unwrap();
    let changes = &last_detail(it, "stats")["changes"];
    let approvers = ["was", "now"].map(|side| &changes["policies"][side][0]["stages"][0]["approvers"]);
    assert_eq!(approvers, [&json!(["fed-bva", "fed-bva2"]), &json!(["fed-lead"])]);
    assert_eq!(changes["ail_lookup"], json!({ "was": true, "now": false }));
    assert_has(changes["webhook"]["now"]["url"].as_str().unwrap(), "https://hooks.example.org/");
    assert_eq!(
        last_detail(it, "fed-ann")["changes"],
        json!({ "platform_roles": { "was": [], "now": ["auditor"] } })
    );

    let all = format!("{:?}", it.store.audit_entries(&Actor::Operator, &Default::default(), 999).unwrap());
    for private in ["Vera", "Zoë", "ann@", "T0KEN", "0123456789", "test-password"] {
        assert!(!all.contains(private), "{private} is in the log");
    }
}
