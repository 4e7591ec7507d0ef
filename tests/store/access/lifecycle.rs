//! Separation of duties, and people who leave or lose the right to decide.

use placet_domain::Span;
use placet_domain::access::request::State;

use super::*;

on_both!(
    no_way_in_makes_a_conflicting_pair,
    racing_approvals_of_a_conflicting_pair_have_one_winner,
    the_right_to_decide_is_that_of_today,
    a_disabled_person_loses_requests_and_roles,
    no_sequence_of_events_grants_against_the_rules,
);

impl Fixture {
    /// Gives R&D Statistics the roles Payer, Checker and User.
    pub fn payments(&self, conflicts: &str, policy: &str) -> placet_store::Result<Vec<String>> {
        let entry = format!(
            "id = 'stats'\nname = 'S'\nroles = ['Payer', 'Checker', 'User']\nconflicts = {conflicts}"
        );
        self.apply(
            &format!("[[applications]]\n{entry}\npolicies = [{{ client = 'BIT', {policy} }}]"),
            Mode::Apply,
        )
    }

    pub fn set_active(&self, name: &str, active: bool) {
        self.set(name, &format!("active = {active}"));
    }

    pub fn set(&self, name: &str, keys: &str) {
        let names = format!("username = '{name}'\nemail = '{name}@example.org'\nname = '{name}'");
        self.apply(&format!("[[users]]\n{names}\n{keys}"), Mode::Apply).unwrap();
    }

    pub fn ask(&self, name: &str, roles: &[&str]) -> placet_store::Result<RequestId> {
        Ok(self.store.submit(&self.actor(name), &self.submission(name, "stats", roles), None)?.id)
    }
}

pub const APART: &str = "[['Payer', 'Checker']]";
pub const BY_BVA: &str = "stages = [{ approvers = ['bva'] }]";

#[track_caller]
fn conflicts<T: std::fmt::Debug>(outcome: placet_store::Result<T>) {
    assert!(matches!(refusal(outcome), Refusal::RolesConflict { .. } | Refusal::ConflictHeld { .. }));
}

fn no_way_in_makes_a_conflicting_pair(it: &Fixture) {
    it.add("lead", "Payer,Checker").unwrap();
    assert_has(&refusal(it.payments(APART, BY_BVA)).to_string(), "lead would hold both");
    it.write("lead", placet_domain::access::ail::Write::Replace(role::parse_csv("Checker,Cashier").unwrap()))
        .unwrap();
    assert_has(
        &refusal(it.payments(APART, "auto_roles = ['Payer', 'Checker']")).to_string(),
        "cannot be held together",
    );
    it.payments(APART, &format!("auto_roles = ['Payer'], {BY_BVA}")).unwrap();

    conflicts(it.add("lead", "PAYERS"));
    conflicts(it.ask("ann", &["Payer", "Checker"]));
    it.ask("lead", &["User"]).unwrap();
    assert_eq!(
        it.store.requests(&it.actor("lead"), &Default::default(), 9).unwrap().0.len(),
        1,
        "no automatic Payer"
    );
    conflicts(it.agree("bva", &it.propose_rename("Cashier", "Payer"), Span::days(1)));

    // Approved and not yet written counts as held.
    it.decide("bva", &it.ask("ann", &["Checker"]).unwrap(), Verdict::Approve).unwrap();
    conflicts(it.add("ann", "Payer"));
    assert_eq!(it.add("lead", "").unwrap(), "Cashier,Checker");
}

fn racing_approvals_of_a_conflicting_pair_have_one_winner(it: &Fixture) {
    it.payments(APART, BY_BVA).unwrap();
    let ids = ["Payer", "Checker"].map(|role| it.ask("ann", &[role]).unwrap());
    let won = race(2, |number| it.decide("bva", &ids[number], Verdict::Approve).is_ok());
    assert_ne!(won[0], won[1]);
    it.decide("bva", &ids[usize::from(won[0])], Verdict::Deny).unwrap();
}

fn the_right_to_decide_is_that_of_today(it: &Fixture) {
    it.payments("[]", BY_BVA).unwrap();
    let id = it.ask("ann", &["User"]).unwrap();
    it.payments("[]", "stages = [{ approvers = ['bva2'] }]").unwrap();
    assert_eq!(refusal(it.decide("bva", &id, Verdict::Approve)), Refusal::UnknownRequest);
    assert_eq!(Vec::from_iter(it.case(&id).awaited().map(|own| own.id.to_string())), ["fed-admin"]);
    it.decide("admin", &id, Verdict::Approve).unwrap();
}

fn a_disabled_person_loses_requests_and_roles(it: &Fixture) {
    it.payments("[]", BY_BVA).unwrap();
    let [granted, approved, open] = ["User", "Payer", "Checker"].map(|role| it.ask("ann", &[role]).unwrap());
    [&granted, &approved].into_iter().for_each(|id| it.decide("bva", id, Verdict::Approve).unwrap());
    it.store.grant(&Actor::System, &granted).unwrap();
    it.add("ann", "Written").unwrap();

    it.set_active("ann", false);
    it.store.grant(&Actor::System, &approved).unwrap();
    assert_eq!(
        (it.case(&open).request.state, it.store.inbox_size(&"fed-bva".parse().unwrap()).unwrap()),
        (State::Withdrawn, 0)
    );
    it.set_active("ann", true);
    assert_eq!(it.add("ann", "").unwrap(), "");
}

fn no_sequence_of_events_grants_against_the_rules(it: &Fixture) {
    const PEOPLE: [&str; 4] = ["ann", "bva", "bva2", "lead"];
    let stages = "stages = [{ approvers = ['bva', 'ann'], groups = ['team'], quorum = 2 }, { approvers = ['lead', 'bva'] }]";
    it.team(&["bva2"]);
    it.payments(APART, &format!("expire_after = '9d', {stages}")).unwrap();
    let (mut seed, mut ids) = (7u64, vec![it.ask("ann", &["User"]).unwrap()]);
    let mut below = |count: usize| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (seed >> 33) as usize % count
    };
    for _ in 0..900 {
        let (name, role) = (PEOPLE[below(4)], ["Payer", "Checker", "User"][below(3)]);
        let id = ids[ids.len() - 1 - below(ids.len().min(2))].clone();
        let outcome = match below(46) {
            40 | 41 => it.absent(name, PEOPLE[below(4)], Span::days(4)),
            42 => it.store.escalate(&Actor::System, &id, below(2)),
            43 => {
                it.team(&[PEOPLE[below(4)], "bva2"][..1 + below(2)]);
                Ok(())
            }
            44 | 45 => it
                .store
                .grant_directly(
                    &it.actor(name),
                    &it.submission(PEOPLE[below(4)], "stats", &[role]),
                    Default::default(),
                )
                .map(|made| ids.push(made.id)),
            0..4 => it.ask(name, &[role]).map(|id| ids.push(id)),
            4 => it.decide(name, &id, Verdict::Deny),
            5 => it.store.withdraw(&it.actor(name), &id),
            6 => it.add(name, role).map(drop),
            7 => {
                it.set_active(name, false);
                it.set_active(name, true);
                Ok(())
            }
            8 => {
                it.clock.advance(Span::days(5));
                it.store.expire(&Actor::System, &id)
            }
            9..16 => it.store.grant(&Actor::System, &id),
            16..20 => it.decide("admin", &id, Verdict::Approve),
            _ => it.decide(name, &id, Verdict::Approve),
        };
        assert!(matches!(outcome, Ok(()) | Err(placet_store::Error::Refused(_))), "{outcome:?}");
        let held = it.add(name, "").unwrap();
        assert!(!(held.contains("Payer") && held.contains("Checker")), "{name}: {held}");
    }
    let granted: Vec<Case> =
        ids.iter().map(|id| it.case(id)).filter(|case| case.request.granted_at.is_some()).collect();
    assert!(granted.len() >= 3, "{}", granted.len());
    for case in granted {
        let counted = Vec::from_iter(
            case.decisions.iter().flat_map(|own| own.on_behalf_of.iter().chain([&own.by])).map(|own| &own.id),
        );
        let deciders = std::collections::BTreeSet::from_iter(counted.iter().copied());
        assert_eq!(
            Vec::from_iter(case.decisions.iter().map(|own| (own.stage, own.verdict))),
            [0, 0, 1].map(|stage| (stage, Verdict::Approve))
        );
        assert!(deciders.len() == counted.len() && !deciders.contains(&case.request.person.id));
    }
}
