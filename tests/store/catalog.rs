use super::*;

on_both!(
    applying_again_changes_nothing,
    a_fault_or_a_dry_run_applies_nothing,
    an_open_request_keeps_its_policy,
    an_entry_takes_over_no_account_that_its_address_does_not_prove,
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

fn an_entry_takes_over_no_account_that_its_address_does_not_prove(it: &Fixture) {
    let entry = |username: &str, address: &str, more: &str| {
        let user = format!("username = '{username}'\nemail = '{address}'\nname = 'Chief'\n{more}");
        it.apply(&format!("[[users]]\n{user}"), Mode::Apply)
    };
    let stranger = placet_domain::people::person::Person::new(
        "fed-stranger".parse().unwrap(),
        "chief".parse().unwrap(),
        "stranger@example.net".parse().unwrap(),
        "A Stranger".parse().unwrap(),
    );
    it.store
        .create_user(&Actor::Application("stats".parse().unwrap()), stranger, None, Default::default())
        .unwrap();
    // An edit in the console names the federation id, and does not make the account the catalog's.
    entry("chief", "stranger@example.net", "federation_id = 'fed-stranger'").unwrap();
    for spelling in ["chief", " CHIEF"] {
        let refused = refusal(entry(spelling, "chief@example.org", "platform_roles = ['admin']"));
        assert_has(&refused.to_string(), "add federation_id = \"fed-stranger\"");
    }
    assert!(!it.actor("stranger").may(placet_domain::permission::Action::Administer));

    entry("chief", "stranger@example.net", "").unwrap();
    assert_eq!(entry("chief", "known@example.org", "").unwrap(), ["update user chief: email"]);
    entry("new", "new@example.org", "").unwrap();
    assert_eq!(entry("new", "moved@example.org", "").unwrap(), ["update user new: email"]);
}
