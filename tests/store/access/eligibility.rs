//! Closed clients, and a policy's `eligible`.

use placet_domain::intake::table::Kind;

use super::rules::move_to;
use super::*;

on_both!(no_door_lets_a_stranger_into_a_closed_client, eligibility_counts_again_when_the_approval_comes);

const CLOSED: &str = "[[clients]]\nid = 'BIT'\nname = 'IT'\njoin = 'members'\n";

fn no_door_lets_a_stranger_into_a_closed_client(it: &Fixture) {
    let (ann, barred) = ("fed-ann".parse().unwrap(), Refusal::NotAMember { value: "IT".to_owned() });
    assert_eq!(it.apply(CLOSED, Mode::Apply).unwrap(), ["update client BIT: join, name"]);
    it.sign_in_to("forms");
    assert!(it.store.clients_of(&Actor::Operator, &ann).unwrap().is_empty());

    let ask = |by, application, roles: &[&str]| {
        it.store.submit(&it.actor(by), &it.submission("ann", application, roles), None)
    };
    assert_eq!(refusal(ask("ann", "forms", &[])), barred);
    assert_eq!(refusal(ask("bva", "stats", &["User"])), barred);
    assert_eq!(refusal(it.add("ann", "User")), barred);
    assert_eq!(
        it.import(Kind::Grants, "user,application,role\nann,stats,User\n", Default::default()).1,
        std::slice::from_ref(&barred)
    );
    let newcomer = json!({"id": "new", "username": "new", "email": "new@example.org", "name": "New", "active": true, "platform_roles": [], "attributes": {}});
    let created = it.store.create_user(
        &Actor::Application("stats".parse().unwrap()),
        serde_json::from_value(newcomer).unwrap(),
        "BIT".parse().ok().as_ref(),
        Default::default(),
    );
    assert_eq!(refusal(created.map(drop)), barred);
    it.apply("[[rules]]\nid = 'r'\nwhen = 'username eq ann'\nclient = 'BIT'\ngrants = [{ application = 'stats', roles = ['User'] }]", Mode::Apply).unwrap();
    it.work_on_rules();
    assert_eq!(it.roles_of("ann"), "");

    let member = |clients| {
        format!(
            "[[users]]\nusername = 'ann'\nemail = 'ann@example.org'\nname = \"Zoë O'Brien\"\nclients = {clients}"
        )
    };
    assert_eq!(it.apply(&member("['BIT']"), Mode::Apply).unwrap(), ["update user ann: clients"]);
    assert_eq!(it.roles_of("ann"), "User");
    let exported =
        toml::to_string(&it.store.export_catalog(&Actor::Operator).unwrap().document().unwrap()).unwrap();
    assert_has(&exported, "clients = [\"BIT\"]");
    assert_has(&exported, "join = \"members\"");

    // An automatic role that was asked for in time, and is written too late.
    let late = ask("ann", "forms", &[]).unwrap().id;
    it.apply(&member("[]"), Mode::Apply).unwrap();
    it.store.grant(&Actor::System, &late).unwrap();
    assert_eq!(
        (it.roles_of("ann").as_str(), it.actions(&late).last().unwrap().as_str()),
        ("User", "request.ended")
    );
    assert_has(&refusal(it.apply(&member("['Nowhere']"), Mode::Apply)).to_string(), "Nowhere");
}

fn eligibility_counts_again_when_the_approval_comes(it: &Fixture) {
    let condition = "eligible = 'attributes.department eq \"finance\"'\nremind_after";
    it.apply(
        &include_str!("../../fixtures/catalog.toml").replacen("remind_after", condition, 1),
        Mode::Apply,
    )
    .unwrap();
    let ask = || it.store.submit(&it.actor("ann"), &it.submission("ann", "stats", &["User"]), None);
    assert!(matches!(refusal(ask()), Refusal::NotEligible { .. }));
    move_to(it, "ann", "Finance");
    let id = ask().unwrap().id;

    move_to(it, "ann", "Legal");
    assert!(matches!(refusal(it.decide("bva", &id, Verdict::Approve)), Refusal::NotEligible { .. }));
    move_to(it, "ann", "Finance");
    it.decide("bva", &id, Verdict::Approve).unwrap();
    move_to(it, "ann", "Legal");
    it.store.grant(&Actor::System, &id).unwrap();
    assert_eq!(it.roles_of("ann"), "");
}
