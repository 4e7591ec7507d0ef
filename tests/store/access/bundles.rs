//! Bundles.

use placet_domain::access::bundle::{BundleRequest, Order};
use placet_domain::access::request::State;
use placet_domain::journal::mail::{About, Letter, Occasion};

use super::rules::person;
use super::*;

on_both!(
    each_part_goes_to_its_own_policy_and_a_denial_leaves_the_rest,
    what_the_person_cannot_get_is_left_out_and_any_other_fault_refuses_all,
    a_bundle_is_kept_requestable,
);

fn set_bundle(it: &Fixture, more: &str) -> placet_store::Result<Vec<String>> {
    let grants =
        "{ application = 'stats', roles = ['Power User'] }, { application = 'forms', roles = ['Editor'] }";
    it.apply(
        &format!("[[bundles]]\nid = 'analyst'\nname = 'Analyst'\nclient = 'BIT'\ngrants = [{grants}{more}]"),
        Mode::Apply,
    )
}

fn set_stats_policy(it: &Fixture, more: &str) -> placet_store::Result<Vec<String>> {
    let catalog = include_str!("../../fixtures/catalog.toml");
    it.apply(&catalog.replace("expire_after = \"14d\"", more), Mode::Apply)
}

fn order() -> Order {
    let (bundle, person) = ("analyst".parse().unwrap(), "fed-ann".parse().unwrap());
    Order { bundle, person, justification: String::new(), answers: Default::default() }
}

fn ask(it: &Fixture, by: &str, order: &Order) -> placet_store::Result<BundleRequest> {
    it.store.bundle_request(&it.actor(by), &it.store.request_bundle(&it.actor(by), order)?.0)
}

fn each_part_goes_to_its_own_policy_and_a_denial_leaves_the_rest(it: &Fixture) {
    set_bundle(it, "").unwrap();
    assert_eq!(refusal(ask(it, "bva2", &order())), Refusal::NotAllowed);
    let request = ask(it, "ann", &order()).unwrap();
    it.apply(&person("ann", "manager = 'lead'"), Mode::Apply).unwrap();
    assert_eq!(refusal(ask(it, "lead", &order())), Refusal::AlreadyRequested);
    assert_eq!(it.store.request_bundle(&it.actor("ann"), &order()).unwrap(), (request.id.clone(), false));
    let [automatic, forms, stats] = &Vec::from_iter(request.parts.iter().map(|own| &own.request))[..] else {
        panic!()
    };
    assert_eq!(
        [automatic, forms, stats].map(|own| own.state),
        [State::Approved, State::Pending, State::Pending]
    );
    assert_eq!(it.store.bundle_request(&it.actor("bva2"), &request.id).unwrap().parts.len(), 1);
    assert_eq!(refusal(it.store.bundle_request(&it.actor("lead"), &request.id)), Refusal::UnknownRequest);
    assert_eq!(refusal(it.decide("bva2", &forms.id, Verdict::Approve)), Refusal::UnknownRequest);

    let together = |to: &str, round| {
        let occasion = Occasion::Decide { stage: 0, round };
        let letter = Letter { about: About::Request(stats.id.clone()), to: to.parse().unwrap(), occasion };
        it.store.mailed_together(&Actor::System, &letter).unwrap().map_or(1, |own| own.parts.len())
    };
    // The two policies remind at different times.
    assert_eq!([together("fed-bva", 0), together("fed-bva2", 0), together("fed-bva", 1)], [2, 1, 1]);

    it.decide("bva", &forms.id, Verdict::Deny).unwrap();
    assert_eq!(together("fed-bva", 0), 1);
    it.decide("bva2", &stats.id, Verdict::Approve).unwrap();
    request.parts.iter().for_each(|own| it.store.grant(&Actor::System, &own.request.id).unwrap());
    assert_eq!(it.roles_of("ann"), "ALLOW,Power User");
    let again = ask(it, "ann", &order()).unwrap();
    assert_eq!((again.parts.len(), &again.left_out[0].refusal["code"]), (1, &json!("already-held")));
}

fn what_the_person_cannot_get_is_left_out_and_any_other_fault_refuses_all(it: &Fixture) {
    set_bundle(it, "").unwrap();
    it.apply(&person("ann", "manager = 'lead'"), Mode::Apply).unwrap();
    set_stats_policy(it, "questions = [{ id = 'case', text = 'Which case?', required = true }]").unwrap();
    assert!(matches!(refusal(ask(it, "lead", &order())), Refusal::Unanswered { .. }));
    assert!(it.store.requests(&Actor::Operator, &Default::default(), 9).unwrap().0.is_empty());

    set_stats_policy(it, "eligible = 'groups eq staff'").unwrap();
    let request = ask(it, "lead", &order()).unwrap();
    assert!(
        request
            .parts
            .iter()
            .all(|own| own.request.application.id.as_str() == "forms" && own.submitter.is_some())
    );
    assert_eq!(request.left_out[0].refusal["code"], "not-eligible");
    assert!(it.store.bundle_request(&it.actor("bva"), &request.id).unwrap().left_out.is_empty());

    it.apply("[[clients]]\nid = 'BIT'\nname = 'BIT'\njoin = 'members'", Mode::Apply).unwrap();
    let strangers = Order { person: "fed-lead".parse().unwrap(), ..order() };
    assert!(matches!(refusal(ask(it, "lead", &strangers)), Refusal::NotAMember { .. }));
}

fn a_bundle_is_kept_requestable(it: &Fixture) {
    for (more, fault) in [
        ("{ application = 'nowhere', roles = ['User'] }", "nowhere"),
        ("{ application = 'payments', roles = ['Payer'] }", "Payer"),
        ("{ application = 'automation', roles = ['User'] }", "Governance Automation"),
        ("{ application = 'payments', roles = [] }", "each application a role"),
    ] {
        assert_has(&refusal(set_bundle(it, &format!(", {more}"))).to_string(), fault);
    }
    assert_eq!(set_bundle(it, "").unwrap(), ["create bundle analyst"]);
    assert!(set_bundle(it, "").unwrap().is_empty());
    let forms =
        |more| it.apply(&format!("[[applications]]\nid = 'forms'\nname = 'Forms'\n{more}"), Mode::Apply);
    assert_has(&refusal(forms("")).to_string(), "bundle \"analyst\"");
    forms("retired = true").unwrap();
    assert_eq!(ask(it, "ann", &order()).unwrap().parts.len(), 1);
}
