//! Who decides: groups, managers, further stages, reserves and deputies.

use placet_domain::Span;
use placet_domain::access::request::State;

use super::lifecycle::BY_BVA;
use super::*;

on_both!(
    groups_and_managers_decide_for_as_long_as_they_are_that,
    a_sensitive_role_adds_a_stage_unless_it_is_trimmed,
    a_renamed_role_stays_sensitive,
    an_older_request_is_no_way_around_a_new_stage,
    with_no_approver_left_the_fallback_is_asked,
    a_deputy_decides_once_and_only_during_the_absence,
    an_open_request_keeps_its_stages,
    a_manager_or_bva_asks_for_someone_else,
    a_direct_grant_skips_no_other_approval,
    a_faulty_policy_is_refused,
);

impl Fixture {
    pub fn team(&self, members: &[&str]) {
        self.apply(&format!("[[groups]]\nid = 'team'\nname = 'Team'\nmembers = {members:?}"), Mode::Apply)
            .unwrap();
    }

    pub fn absent(&self, name: &str, deputy: &str, span: Span) -> placet_store::Result<()> {
        let (actor, now) = (self.actor(name), self.store.now());
        self.store.plan_absence(&actor, actor.person().unwrap(), deputy, (now, now + span))
    }

    pub fn awaited(&self, id: &RequestId) -> String {
        let mut names =
            Vec::from_iter(self.case(id).awaited().map(|own| own.id.as_str().replace("fed-", "")));
        names.sort();
        names.join(" ")
    }

    /// The inbox's list and its count, which must agree.
    fn inbox(&self, name: &str) -> usize {
        let (actor, me) = (self.actor(name), self.actor(name).person().cloned());
        let listed = self.store.inbox(&actor, None, 9).unwrap().0.len();
        assert_eq!(self.store.inbox_size(&me.unwrap()).unwrap(), listed as i64);
        listed
    }

    #[track_caller]
    pub fn approve_as(&self, name: &str, id: &RequestId) {
        self.decide(name, id, Verdict::Approve).unwrap();
    }
}

fn groups_and_managers_decide_for_as_long_as_they_are_that(it: &Fixture) {
    it.team(&["bva", "lead"]);
    it.set("ann", "manager = 'bva2'");
    it.payments("[]", "stages = [{ manager = true }, { groups = ['team'] }]").unwrap();
    let id = it.ask("ann", &["User"]).unwrap();
    assert_eq!(it.awaited(&id), "bva2");
    it.set("ann", "manager = 'lead'");
    assert_eq!(
        (it.awaited(&id), refusal(it.decide("bva2", &id, Verdict::Approve))),
        ("lead".into(), Refusal::UnknownRequest)
    );

    it.approve_as("lead", &id);
    assert_eq!(
        (it.awaited(&id), refusal(it.decide("lead", &id, Verdict::Approve))),
        ("bva".into(), Refusal::NotYourTurn)
    );
    it.team(&["bva2", "lead"]);
    assert_eq!((it.inbox("bva"), it.inbox("bva2")), (0, 1));
    assert!(it.decide("bva", &id, Verdict::Approve).is_err());
    it.approve_as("bva2", &id);
    assert_eq!(it.case(&id).request.state, State::Approved);
}

const SENSITIVE: &str = "stages = [{ approvers = ['bva'] }, { approvers = ['lead'], for_roles = ['Payer'] }]";

fn a_sensitive_role_adds_a_stage_unless_it_is_trimmed(it: &Fixture) {
    it.payments("[]", SENSITIVE).unwrap();
    for (asked, approved, state) in [
        ("User", "User", State::Approved),
        ("Checker", "Payer", State::Pending),
        ("Payer", "Checker", State::Approved),
    ] {
        let id = it.ask("ann", &[asked]).unwrap();
        assert_eq!(it.case(&id).stage_count(), (1, if asked == "Payer" { 2 } else { 1 }));
        let roles = role::parse_csv(approved).ok();
        let ballot = Ballot {
            verdict: Verdict::Approve,
            roles,
            end: EndChoice::Unchanged,
            level: Default::default(),
            comment: String::new(),
        };
        it.store.decide(&it.actor("bva"), &id, &ballot).unwrap();
        assert_eq!(it.case(&id).request.state, state);
    }
}

fn an_older_request_is_no_way_around_a_new_stage(it: &Fixture) {
    it.payments("[]", BY_BVA).unwrap();
    let id = it.ask("ann", &["User"]).unwrap();
    it.payments("[]", SENSITIVE).unwrap();
    let (roles, verdict) = (role::parse_csv("Payer").ok(), Verdict::Approve);
    let ballot = Ballot {
        verdict,
        roles,
        end: EndChoice::Unchanged,
        level: Default::default(),
        comment: String::new(),
    };
    assert!(matches!(
        refusal(it.store.decide(&it.actor("bva"), &id, &ballot)),
        Refusal::RoleNotOffered { .. }
    ));
}

fn a_renamed_role_stays_sensitive(it: &Fixture) {
    it.payments("[]", &SENSITIVE.replace("Payer", "Checker")).unwrap();
    it.add("bva2", "Checker").unwrap();
    let before = it.ask("ann", &["Checker"]).unwrap();
    it.agree("bva", &it.propose_rename("Checker", "Viewer"), Span::hours(1)).unwrap();
    it.clock.advance(Span::hours(2));
    for id in [before, it.ask("admin", &["Viewer"]).unwrap()] {
        it.approve_as("bva", &id);
        assert_eq!(it.awaited(&id), "lead");
    }
}

fn with_no_approver_left_the_fallback_is_asked(it: &Fixture) {
    it.payments("[]", &format!("fallback = ['lead'], {BY_BVA}")).unwrap();
    let (own, other) = (it.ask("bva", &["User"]).unwrap(), it.ask("ann", &["User"]).unwrap());
    assert_eq!((it.awaited(&own), it.awaited(&other)), ("lead".into(), "bva".into()));
    assert_eq!(refusal(it.decide("bva", &own, Verdict::Approve)), Refusal::OwnRequest);
    it.set_active("bva", false);
    assert_eq!(it.awaited(&other), "lead");
    it.set_active("lead", false);
    assert_eq!((it.awaited(&other), it.case(&other).request.state), ("admin".into(), State::Pending));

    let alone = it.ask("admin", &["User"]).unwrap();
    it.store.grant(&Actor::System, &alone).unwrap();
    assert_eq!((it.awaited(&alone), it.case(&alone).request.state), (String::new(), State::Pending));
    it.set_active("bva", true);
    assert_eq!(it.awaited(&alone), "bva");
}

fn a_deputy_decides_once_and_only_during_the_absence(it: &Fixture) {
    let id = it.request("payments", &["Payer"]);
    assert_eq!(refusal(it.absent("ann", "lead", Span::days(2))), Refusal::NotAllowed);
    assert_eq!(refusal(it.absent("bva", "bva", Span::days(2))), Refusal::Oneself);
    it.absent("bva", "ann", Span::days(2)).unwrap();
    assert_eq!((it.inbox("ann"), refusal(it.decide("ann", &id, Verdict::Approve))), (0, Refusal::OwnRequest));

    it.absent("bva", "lead", Span::days(2)).unwrap();
    it.clock.advance(Span::days(3));
    assert_eq!(
        (it.inbox("lead"), refusal(it.decide("lead", &id, Verdict::Approve))),
        (0, Refusal::UnknownRequest)
    );

    ["bva", "bva2"].into_iter().for_each(|name| it.absent(name, "Lead@example.org", Span::days(2)).unwrap());
    assert_eq!(it.inbox("lead"), 1);
    it.approve_as("lead", &id);
    assert_eq!(it.case(&id).decisions[0].on_behalf_of.as_ref().unwrap().id.as_str(), "fed-bva");
    assert_eq!((it.inbox("lead"), it.inbox("bva")), (0, 0));
    for counted in ["lead", "bva"] {
        assert_eq!(refusal(it.decide(counted, &id, Verdict::Approve)), Refusal::NotYourTurn);
    }
    it.approve_as("bva2", &id);
    assert_eq!(it.awaited(&id), "admin", "the second stage's approver has counted already");
}

fn an_open_request_keeps_its_stages(it: &Fixture) {
    it.payments("[]", BY_BVA).unwrap();
    let before = it.ask("ann", &["User"]).unwrap();
    it.payments("[]", "stages = [{ approvers = ['bva', 'bva2'], quorum = 2 }, { approvers = ['lead'] }]")
        .unwrap();
    let after = it.ask("ann", &["Payer"]).unwrap();
    assert_eq!(
        [before, after].map(|id| (it.approve_as("bva", &id), it.case(&id).request.state).1),
        [State::Approved, State::Pending]
    );
}

fn a_manager_or_bva_asks_for_someone_else(it: &Fixture) {
    let ask = |name, role| {
        it.store.submit(&it.actor(name), &it.submission("ann", "stats", &[role]), None).map(|made| made.id)
    };
    assert_eq!(refusal(ask("lead", "User")), Refusal::NotAllowed);
    it.set("ann", "manager = 'lead'");
    let id = ask("lead", "User").unwrap();
    assert_eq!((it.case(&id).timeline()[0].by.as_str(), it.awaited(&id)), ("Team Lead", "bva bva2".into()));
    assert_eq!(refusal(it.decide("lead", &id, Verdict::Approve)), Refusal::NotAllowed);
    it.store.withdraw(&it.actor("lead"), &id).unwrap();
    ask("bva", "R&D").unwrap();
}

fn a_direct_grant_skips_no_other_approval(it: &Fixture) {
    let grant = |by, submission| {
        it.store.grant_directly(&it.actor(by), &submission, Default::default()).map(|made| it.case(&made.id))
    };
    assert_eq!(refusal(grant("bva", it.submission("bva", "stats", &["User"]))), Refusal::OwnAccess);
    assert_eq!(refusal(grant("lead", it.submission("ann", "stats", &["User"]))), Refusal::NotAllowed);
    let unreasoned = Submission { justification: " ".into(), ..it.submission("ann", "stats", &["User"]) };
    assert_eq!(refusal(grant("bva", unreasoned)), Refusal::Missing { field: "justification" });
    assert_eq!(refusal(grant("bva", it.submission("ann", "stats", &[]))), Refusal::NoRoleChosen);
    assert_eq!(it.inbox("bva"), 0, "a refusal leaves no request");
    assert_eq!(
        grant("bva", it.submission("ann", "stats", &["User"])).unwrap().request.state,
        State::Approved
    );
    assert_eq!(
        it.awaited(&grant("bva", it.submission("ann", "payments", &["Payer"])).unwrap().request.id),
        "bva2"
    );
}

fn a_faulty_policy_is_refused(it: &Fixture) {
    for (policy, fault) in [
        ("stages = [{ groups = ['nobody'] }]", "no group \"nobody\""),
        ("stages = [{ quorum = 1 }]", "0 approvers"),
        ("stages = [{ manager = true, quorum = 2 }]", "quorum of 2"),
        ("stages = [{ manager = true, for_roles = ['Payer'] }]", "first stage"),
        ("stages = [{ manager = true }, { manager = true, for_roles = ['Payor'] }]", "Payor"),
        ("stages = [{ manager = true }], fallback = ['nobody']", "no user \"nobody\""),
        ("stages = [{ manager = true }], escalate_after = '30d'", "shorter than expire_after"),
    ] {
        assert_has(&refusal(it.payments("[]", policy)).to_string(), fault);
    }
    let own_manager = "[[users]]\nusername = 'ann'\nemail = 'ann@example.org'\nname = 'A'\nmanager = 'ann'";
    assert_has(&refusal(it.apply(own_manager, Mode::Apply)).to_string(), "their own deputy or manager");
}
