use super::*;

on_both!(
    applying_again_changes_nothing,
    a_fault_or_a_dry_run_applies_nothing,
    an_open_request_keeps_its_policy
);

const FIXTURE: &str = include_str!("../fixtures/catalog.toml");

fn applying_again_changes_nothing(it: &Fixture) {
    assert!(it.apply(FIXTURE, Mode::Apply).unwrap().is_empty());
    let edited = FIXTURE.replace("Team Lead", "New Lead").replace("\"90d\"", "\"30d\"");
    assert_eq!(
        it.apply(&edited, Mode::Apply).unwrap(),
        ["update user lead: name", "update application payments: policies"]
    );
    assert_eq!(it.actions(&"payments"), ["application.created", "application.updated"]);

    let without_id = "[[users]]\nusername = \"New\"\nemail = \"new@example.org\"\nname = \"New\"";
    assert_eq!(it.apply(without_id, Mode::Apply).unwrap(), ["create user new"]);
    assert!(it.apply(without_id, Mode::Apply).unwrap().is_empty());
}

fn a_fault_or_a_dry_run_applies_nothing(it: &Fixture) {
    let renamed = FIXTURE.replace("Statistical Office", "Renamed");
    assert_eq!(it.apply(&renamed, Mode::DryRun).unwrap(), ["update client BFS: name"]);
    for (from, to, fault) in [
        ("approvers = [\"lead\"]", "approvers = [\"nobody\"]", "there is no user \"nobody\""),
        ("approvers = [\"lead\"]", "approvers = [\"lead\", \"fed-lead\"]", "appears twice in one stage"),
        ("quorum = 2", "quorum = 3", "stage 1 has 2 approvers and a quorum of 3"),
        ("client = \"BFS\"", "client = \"XYZ\"", "there is no client \"XYZ\""),
        ("auto_roles = [\"ALLOW\"]", "auto_roles = [\"Root\"]", "\"Root\", which is not in roles"),
        ("remind_after = \"2d\"", "auto_roles = [\"Power User\"]", "which is approval_only"),
        ("id = \"payments\"", "id = \"Payments\"", "exists already as \"payments\""),
        ("id = \"payments\"", "id = \"forms\"", "the application \"forms\" appears twice"),
        ("fed-lead", "fed-other", "\"lead\" already belongs to another person"),
        ("platform_roles = [\"admin\", \"board\"]", "platform_roles = []", "the last administrator"),
    ] {
        assert_has(&refusal(it.apply(&renamed.replace(from, to), Mode::Apply)).to_string(), fault);
    }
    assert!(it.apply(FIXTURE, Mode::Apply).unwrap().is_empty());
    assert_eq!(it.actions(&"BFS"), ["client.created"]);
}

fn an_open_request_keeps_its_policy(it: &Fixture) {
    let id = it.request("stats", &["User"]);
    it.apply(&FIXTURE.replace("[\"bva\", \"bva2\"] }]", "[\"lead\", \"bva\"], quorum = 2 }]"), Mode::Apply)
        .unwrap();
    assert!(it.decide("lead", &id, Verdict::Approve).is_err());
    it.decide("bva", &id, Verdict::Approve).unwrap();
    assert!(it.case(&id).require_pending().is_err());
    it.decide("lead", &it.request("stats", &["R&D"]), Verdict::Deny).unwrap();
}
