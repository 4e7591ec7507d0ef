//! Roles on demand.

use placet_domain::access::activation::{Activation, Demand};
use placet_domain::access::ail::Write;
use placet_domain::access::request::timeline::Standing;
use placet_domain::{Level, Span};

use super::rules::{FINANCE, move_to, rule};
use super::*;

on_both!(
    an_approval_asserts_nothing_and_an_activation_ends_by_itself,
    only_its_holder_switches_it_on_within_the_policy,
    whatever_ends_the_grant_ends_the_activation,
    no_door_gives_it_for_good_and_it_counts_in_conflicts,
    a_changed_policy_switches_off_those_who_hold_it,
);

const ON_DEMAND: &str = "on_demand = [{ role = 'User', for = '2h' }]";

fn set_policy(it: &Fixture, application: &str, policy: &str) -> placet_store::Result<Vec<String>> {
    let entry = format!(
        "[[applications]]\nid = 'stats'\nname = 'Statistics'\nroles = ['User', 'R&D']\n{application}\n\
         [[applications.policies]]\nclient = 'BIT'\nstages = [{{ approvers = ['bva'] }}]\n{policy}"
    );
    it.apply(&entry, Mode::Apply)
}

fn demand() -> Demand {
    let (application, role) = ("stats".parse().unwrap(), "User".parse().unwrap());
    Demand {
        application,
        client: None,
        role,
        reason: "Incident 12".to_owned(),
        period: None,
        level: Level::PASSWORD,
    }
}

fn activations(it: &Fixture, viewer: &str) -> placet_store::Result<Vec<Activation>> {
    Ok(it.store.activations(&it.actor(viewer), Some(&demand().application), None, 9)?.0)
}

fn an_approval_asserts_nothing_and_an_activation_ends_by_itself(it: &Fixture) {
    set_policy(it, "", ON_DEMAND).unwrap();
    let request = it.approved(None);
    assert!(it.sign_in_to("stats").roles.is_empty());
    assert_eq!(it.case(&request).request.standing(it.store.now()), Standing::OnDemand);
    assert_eq!(it.case(&request).request.awaited_sign_in(), None);
    let again = it.store.submit(&it.actor("ann"), &it.submission("ann", "stats", &["User"]), None);
    assert_eq!(refusal(again), Refusal::AlreadyHeld);

    let first = it.store.switch_on(&it.actor("ann"), &demand()).unwrap();
    assert_eq!(first.valid_until, first.started_at + Span::hours(2));
    assert_eq!(it.store.switch_on(&it.actor("ann"), &demand()).unwrap(), first);
    let application = it.store.application(&demand().application).unwrap();
    let entered =
        it.store.enter(&it.session().0, &application, Some(&first.client.id), Protocol::Pep).unwrap();
    assert_eq!((entered.claims.roles.len(), entered.app_session.roles_end_at), (1, Some(first.valid_until)));

    it.clock.advance(Span::hours(1));
    let second = it
        .store
        .switch_on(&it.actor("ann"), &Demand { period: Some(Span::minutes(10)), ..demand() })
        .unwrap();
    let watched = it.store.app_session(&entered.app_session.id).unwrap().unwrap();
    assert_eq!((watched.ended_at, watched.roles_end_at), (None, Some(second.valid_until)));
    assert_eq!(
        Vec::from_iter(activations(it, "bva").unwrap().iter().map(|own| own.is_running)),
        [true, false]
    );
    assert_eq!(refusal(activations(it, "lead")), Refusal::NotAllowed);
    it.clock.advance(Span::minutes(11));
    assert_eq!(it.roles_of("ann"), "");

    assert!(
        it.store
            .export_person(&Actor::Operator, &first.person.id)
            .unwrap()
            .to_string()
            .contains("Incident 12")
    );
    it.store.erase(&Actor::Operator, &first.person.id).unwrap();
    assert!(activations(it, "bva").unwrap().iter().all(|own| own.reason.is_empty()));
}

fn only_its_holder_switches_it_on_within_the_policy(it: &Fixture) {
    set_policy(it, "", ON_DEMAND).unwrap();
    let refused =
        |actor: &Actor, demand: Demand| json!(refusal(it.store.switch_on(actor, &demand)))["code"].clone();
    let ann = &it.actor("ann");
    it.request("stats", &["User"]);
    assert_eq!(refused(ann, demand()), "not-on-demand");
    it.approved(None);
    assert_eq!(refused(&it.actor("admin"), demand()), "not-on-demand");
    let delegate = Actor::Delegate { person: "fed-ann".parse().unwrap(), application: demand().application };
    assert_eq!(refused(&delegate, demand()), "not-allowed");
    assert_eq!(refused(ann, Demand { client: "BFS".parse().ok(), ..demand() }), "not-on-demand");
    assert_eq!(refused(ann, Demand { reason: " . ".to_owned(), ..demand() }), "missing");
    assert_eq!(refused(ann, Demand { period: Some(Span::minutes(121)), ..demand() }), "period-too-long");
    set_policy(it, "", &format!("{ON_DEMAND}\neligible = '{FINANCE}'\napprover_assurance = 400")).unwrap();
    assert_eq!(refused(ann, Demand { level: Level::TWO_FACTORS, ..demand() }), "not-eligible");
    move_to(it, "ann", "Finance");
    assert_eq!(refused(ann, demand()), "needs-assurance");
    assert_eq!(it.roles_of("ann"), "");
    it.store.switch_on(ann, &Demand { level: Level::TWO_FACTORS, ..demand() }).unwrap();
    assert_eq!(it.roles_of("ann"), "User");
    let twice = "on_demand = [{ role = 'User', for = '2h' }, { role = 'User', for = '9h' }, { role = 'Root', for = '1h' }]";
    let faults = refusal(set_policy(it, "", twice)).to_string();
    assert!(
        faults.contains("\"User\" twice") && faults.contains("\"Root\", which is not in roles"),
        "{faults}"
    );
}

fn whatever_ends_the_grant_ends_the_activation(it: &Fixture) {
    set_policy(it, "", ON_DEMAND).unwrap();
    let request = it.approved(Some(Span::hours(1)));
    let switch_on = || it.store.switch_on(&it.actor("ann"), &demand()).unwrap();
    let first = switch_on();
    assert_eq!(Some(first.valid_until), it.case(&request).request.terms.valid_until);
    assert_eq!(refusal(it.store.switch_off(&it.actor("lead"), &first.id)), Refusal::UnknownEntry);
    it.sign_in_to("stats");
    assert!(!it.store.switch_off(&it.actor("bva"), &first.id).unwrap().is_running);
    assert_eq!(it.roles_of("ann"), "");
    assert_eq!(it.actions(&"fed-ann").last().unwrap(), "app-session.outdated");

    switch_on();
    it.store.switch_off(&it.actor("ann"), &first.id).unwrap();
    assert_eq!(it.roles_of("ann"), "User");
    it.store.revoke(&it.actor("bva"), &request, "Enough").unwrap();
    assert_eq!(it.roles_of("ann"), "");
    assert!(!activations(it, "bva").unwrap()[0].is_running);
}

fn no_door_gives_it_for_good_and_it_counts_in_conflicts(it: &Fixture) {
    set_policy(it, "conflicts = [['User', 'R&D']]", ON_DEMAND).unwrap();
    let (own, add) = (Actor::Application(demand().application), role::parse_all(["User"]).unwrap());
    let written = it.store.write_ail(&own, &"fed-lead".parse().unwrap(), None, &Write::Replace(add)).unwrap();
    assert_eq!(written.ail_programs, "");
    assert!(it.store.users_of(&own, &demand().application, None, None, 9).unwrap().0[0].programs.is_empty());
    it.apply(&rule(FINANCE, "['User']", ""), Mode::Apply).unwrap();
    move_to(it, "ann", "Finance");
    assert_eq!([it.roles_of("ann"), it.roles_of("lead")], ["", ""]);
    let other = it.store.submit(&it.actor("ann"), &it.submission("ann", "stats", &["R&D"]), None);
    assert!(matches!(refusal(other), Refusal::RolesConflict { .. }));

    let (bva, due) = (it.actor("bva"), it.store.now() + Span::days(1));
    let review = it.store.start_campaign(&bva, &demand().application, due, "keep".parse().unwrap()).unwrap();
    let (items, _) = it
        .store
        .campaign_items(&bva, &it.store.campaign(&bva, &review).unwrap(), &Default::default(), 9)
        .unwrap();
    assert!(
        matches!(&items[..], [item] if item.holder.is_on_demand && item.holder.person.id.as_str() == "fed-lead")
    );

    it.store.switch_on(&it.actor("ann"), &demand()).unwrap();
    move_to(it, "ann", "Legal");
    assert_eq!(it.roles_of("ann"), "");
}

fn a_changed_policy_switches_off_those_who_hold_it(it: &Fixture) {
    it.approved(None);
    it.sign_in_to("stats");
    let changes = set_policy(it, "", ON_DEMAND).unwrap();
    assert_eq!(changes[0], "application stats: grants of User (1) are off until switched on");
    assert_eq!(
        (it.roles_of("ann").as_str(), it.actions(&"fed-ann").last().unwrap().as_str()),
        ("", "app-session.outdated")
    );
    assert!(set_policy(it, "", ON_DEMAND).unwrap().is_empty());
    let dropped =
        it.apply("[[applications]]\nid = 'stats'\nname = 'Statistics'\nclients = ['BIT']", Mode::Apply);
    assert_has(&refusal(dropped).to_string(), "revoke the grants of \"User\" (1)");
    assert_eq!(
        set_policy(it, "", "").unwrap()[0],
        "application stats: grants of User (1) are on at all times"
    );
    assert_eq!(it.roles_of("ann"), "User");
    assert_eq!(it.actions(&"catalog"), ["grants.made-on-demand", "grants.made-standing"]);
}
