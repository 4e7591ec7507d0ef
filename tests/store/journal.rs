//! What the audit log says, and how its entries are found.

use placet_store::{AuditFilter, Selection};

use super::scale::Unsigned;
use super::*;

on_both!(
    an_entry_says_what_a_setting_was_and_became,
    entries_about_access_are_found_under_person_application_and_client,
);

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

fn entries_about_access_are_found_under_person_application_and_client(it: &Fixture) {
    let (stats, now) = ("stats".parse().unwrap(), it.store.now());
    let request = it.approved(None);
    it.add("ann", "Chief").unwrap();
    let keep = placet_domain::catalog::review_plan::Verdict::Keep;
    let review =
        it.store.start_campaign(&it.actor("bva"), &stats, now + placet_domain::Span::days(1), keep).unwrap();
    it.store.give_verdicts(&it.actor("bva"), &review, &Selection::Positions(&[1], keep), "").unwrap();
    it.store.revoke(&it.actor("bva2"), &request, "Moved").unwrap();
    it.set_active("ann", false);
    it.store.submit(&it.actor("lead"), &it.submission("lead", "payments", &["Payer"]), None).unwrap();

    let expected = "request.submitted request.decided request.granted ail.written campaign.decided request.revoked grants.ended";
    for is_chained in [false, true] {
        for about in ["fed-ann", "stats", "BIT"] {
            let filter = AuditFilter { about: Some(about.to_owned()), ..Default::default() };
            let found = it.store.audit_entries(&Actor::Operator, &filter, 99).unwrap().into_iter().rev();
            let found =
                Vec::from_iter(found.map(|own| own.action).filter(|own| expected.contains(own.as_str())));
            assert_eq!(found.join(" "), expected, "{about}, chained: {is_chained}");
        }
        it.store.seal_audit_log(&Unsigned).unwrap();
    }
    assert_eq!(it.store.check_audit_index(&Actor::Operator).unwrap(), None);
}
