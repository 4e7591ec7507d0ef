mod guarded;

use placet_domain::access::ail::Write;
use placet_domain::role_names::change_request::{Proposal, State as CaseState};
use placet_domain::role_names::rename::{State, Step};
use placet_domain::role_names::review::Rules;
use placet_domain::role_names::schedule::Schedule;
use placet_domain::{RenameId, Roles, Span};

use super::*;

on_both!(
    concurrent_writes_lose_nothing,
    policies_requests_and_late_writes_follow_a_rename,
    a_rule_follows_a_rename,
    a_rollback_takes_along_what_was_granted_after_the_cut_over,
    a_write_that_races_the_last_step_gets_the_new_name,
    a_rename_into_a_guarded_role_needs_its_bva,
    no_rename_gets_around_a_guard,
    a_rollback_takes_along_writes_of_the_new_name,
    missed_runs_lead_to_one_review,
    racing_votes_settle_a_case_once,
);

fn roles(csv: &str) -> Roles {
    role::parse_csv(csv).unwrap()
}

impl Fixture {
    /// As R&D Statistics. Gives the person's programs afterwards.
    pub fn write(&self, username: &str, write: Write) -> placet_store::Result<String> {
        let (stats, person) =
            (Actor::Application("stats".parse().unwrap()), format!("fed-{username}").parse().unwrap());
        Ok(self.store.write_ail(&stats, &person, None, &write)?.ail_programs)
    }

    pub fn add(&self, username: &str, values: &str) -> placet_store::Result<String> {
        self.write(username, Write::Change { add: roles(values), remove: Roles::new() })
    }

    pub fn propose_rename(&self, old: &str, new: &str) -> RenameId {
        self.propose_rename_in("stats", old, new)
    }

    pub fn propose_rename_in(&self, application: &str, old: &str, new: &str) -> RenameId {
        let (names, only) = ((&old.parse().unwrap(), &new.parse().unwrap()), application.parse().ok());
        self.store
            .propose_renames(&self.actor("lead"), names, only.as_ref(), "", Rules::default())
            .unwrap()
            .remove(0)
    }

    pub fn agree(&self, username: &str, id: &RenameId, overlap: Span) -> placet_store::Result<()> {
        self.store.take_rename_step(
            &self.actor(username),
            id,
            &Step::Agree { cutover_at: Some(self.store.now() + overlap) },
            "",
        )
    }

    pub fn rename_state(&self, id: &RenameId) -> State {
        self.store.rename(&Actor::System, id).unwrap().state
    }

    /// Every step of the workflow's, each more often than needed.
    fn work(&self, id: &RenameId, retire: bool) {
        for _ in 0..3 {
            self.store.rewrite_grants(&Actor::System, id).unwrap();
            self.store.restore_grants(&Actor::System, id).unwrap();
        }
        (0..3 * usize::from(retire)).for_each(|_| self.store.retire_old_name(&Actor::System, id).unwrap());
    }

    fn approve(&self, id: &RequestId) {
        self.decide("bva", id, Verdict::Approve).unwrap();
        self.store.grant(&Actor::System, id).unwrap();
    }

    /// R&D Statistics offers the unlisted role Reader in place of User.
    fn offer_reader(&self) {
        let catalog = include_str!("../../fixtures/catalog.toml")
            .replace("roles = [\"User\", \"Power", "coarse_role = \"Reader\"\nroles = [\"Reader\", \"Power");
        self.apply(&catalog, Mode::Apply).unwrap();
    }
}

fn concurrent_writes_lose_nothing(it: &Fixture) {
    race(16, |number| it.add("ann", &format!("Shared,Value {number}")).unwrap());
    assert_eq!(it.store.grants(&it.actor("ann"), &"fed-ann".parse().unwrap()).unwrap().len(), 17);
    race(8, |number| it.write("ann", Write::Replace(roles(&format!("A{number},B{number}")))).unwrap());
    assert_eq!(it.add("ann", "").unwrap().split(',').count(), 2);

    let (stats, id) = (Actor::Application("stats".parse().unwrap()), "stats".parse().unwrap());
    it.add("bva", "User").unwrap();
    let (first, next) = it.store.users_of(&stats, &id, None, None, 1).unwrap();
    let (second, last) = it.store.users_of(&stats, &id, None, next.as_ref(), 1).unwrap();
    assert_eq!(
        (first[0].person.id.as_str(), second[0].person.id.as_str(), last),
        ("fed-ann", "fed-bva", None)
    );
}

fn policies_requests_and_late_writes_follow_a_rename(it: &Fixture) {
    it.offer_reader();
    let mut limited = it.submission("ann", "stats", &["Reader"]);
    limited.terms.valid_until = Some(it.store.now() + Span::days(100));
    it.approve(&it.store.submit(&it.actor("ann"), &limited, None).unwrap().id);
    it.add("ann", "End User").unwrap();
    let open =
        it.store.submit(&it.actor("lead"), &it.submission("lead", "stats", &["Reader"]), None).unwrap().id;

    let id = it.propose_rename("Reader", "End User");
    let preview =
        it.store.rename_preview(&it.actor("bva"), &it.store.rename(&Actor::System, &id).unwrap()).unwrap();
    assert_eq!((preview.people, preview.with_both), (1, 1));
    it.agree("bva", &id, Span::days(1)).unwrap();
    assert_eq!(it.add("bva2", "Reader").unwrap(), "End User,Reader");
    assert_eq!(it.write("bva2", Write::Replace(roles("End User"))).unwrap(), "End User,Reader");
    it.clock.advance(Span::days(1));
    assert_eq!(it.add("bva2", "").unwrap(), "End User");

    it.work(&id, true);
    it.offer_reader();
    let application = it.store.application(&"stats".parse().unwrap()).unwrap();
    assert_eq!(
        (it.rename_state(&id), application.roles, application.coarse_role),
        (State::Done, roles("End User,Power User,R&D"), "End User".parse().ok())
    );
    it.approve(&open);
    assert_eq!([it.add("lead", "").unwrap(), it.add("admin", "Reader").unwrap()], ["End User"; 2]);
    assert_eq!(it.write("admin", Write::Change { add: Roles::new(), remove: roles("Reader") }).unwrap(), "");

    let both = it
        .store
        .user_of(&Actor::Application(application.id.clone()), &application.id, &"fed-ann".parse().unwrap())
        .unwrap()
        .programs;
    assert_eq!(
        both.iter().map(|grant| (grant.role.as_str(), grant.valid_until)).collect::<Vec<_>>(),
        [("End User", None)]
    );
    assert_eq!(
        refusal(it.store.take_rename_step(&it.actor("bva"), &id, &Step::Stop, "")),
        Refusal::StepNotPossible
    );
    assert_eq!(
        it.store.master_list().unwrap().suggested_names(&"readers".parse().unwrap()),
        Vec::from_iter(roles("End User"))
    );
}

fn a_rule_follows_a_rename(it: &Fixture) {
    use super::access::rules::{FINANCE, move_to, rule};
    it.offer_reader();
    it.apply(&rule(FINANCE, "['Reader']", ""), Mode::Apply).unwrap();
    move_to(it, "ann", "Finance");
    let (names, stats) = ((&"Reader".parse().unwrap(), &"Power User".parse().unwrap()), "stats".parse().ok());
    let onto_a_guard =
        it.store.propose_renames(&it.actor("lead"), names, stats.as_ref(), "", Rules::default());
    assert!(matches!(refusal(onto_a_guard), Refusal::ApprovalOnly { .. }));
    let id = it.propose_rename("Reader", "End User");
    it.agree("bva", &id, Span::days(1)).unwrap();
    move_to(it, "lead", "Finance");
    assert_eq!([it.roles_of("ann"), it.roles_of("lead")], ["Reader,End User"; 2]);
    it.clock.advance(Span::days(1));
    it.work(&id, true);
    move_to(it, "bva2", "Finance");
    it.work_on_rules();
    assert_eq!(["ann", "lead", "bva2"].map(|name| it.roles_of(name)), ["End User"; 3]);
    assert!(!it.actions(&"staff").contains(&"grants.lapsed".to_owned()));
    assert!(it.apply(&rule(FINANCE, "['Reader']", ""), Mode::Apply).unwrap().is_empty());
    assert_eq!(
        it.store.export_catalog(&Actor::Operator).unwrap().rules[0].grants[0].roles,
        roles("End User")
    );
}

fn a_rollback_takes_along_what_was_granted_after_the_cut_over(it: &Fixture) {
    it.offer_reader();
    it.add("bva2", "Reader").unwrap();
    it.add("admin", "End User").unwrap();
    let id = it.propose_rename("Reader", "End User");
    it.agree("bva", &id, Span::seconds(0)).unwrap();
    it.work(&id, false);
    it.approve(&it.request("stats", &["End User"]));
    let open =
        it.store.submit(&it.actor("lead"), &it.submission("lead", "stats", &["End User"]), None).unwrap().id;

    it.store.take_rename_step(&it.actor("bva"), &id, &Step::Stop, "").unwrap();
    it.approve(&open);
    for _before_and_after_the_batches in 0..2 {
        assert_eq!(
            ["ann", "bva2", "lead", "admin"].map(|name| it.add(name, "").unwrap()),
            ["Reader", "Reader", "Reader", "End User"]
        );
        it.work(&id, true);
    }
    assert_eq!(it.rename_state(&id), State::RolledBack);
}

fn a_write_that_races_the_last_step_gets_the_new_name(it: &Fixture) {
    it.add("ann", "End-user").unwrap();
    let (id, people) = (it.propose_rename("End-user", "End User"), ["bva", "bva2", "gone", "lead", "admin"]);
    it.agree("bva", &id, Span::seconds(0)).unwrap();
    it.work(&id, false);
    race(6, |number| {
        people.get(number).map_or_else(|| it.work(&id, true), |name| drop(it.add(name, "End-user").unwrap()))
    });
    it.work(&id, true);
    assert_eq!(people.map(|name| it.add(name, "").unwrap()), ["End User"; 5]);
    assert!(it.store.flags(&Actor::System).unwrap().is_empty());
}

fn no_rename_gets_around_a_guard(it: &Fixture) {
    let stats = |roles: &str, guarded: &str| {
        let entry = format!("id = 'stats'\nname = 'S'\nroles = [{roles}]\napproval_only = [{guarded}]");
        it.apply(&format!("[[applications]]\n{entry}\npolicies = [{{ client = 'BIT', stages = [{{ approvers = ['bva'] }}] }}]"), Mode::Apply)
    };
    stats("'Power-user', 'Super', 'Novice'", "'Power-user', 'Super'").unwrap();
    it.add("ann", "Chief").unwrap();
    let lookalike = it.propose_rename("Chief", "Power User");
    it.agree("bva", &lookalike, Span::days(1)).unwrap();
    assert_eq!(it.rename_state(&lookalike), State::WithBva);
    assert!(matches!(refusal(it.add("lead", "Chief")), Refusal::ApprovalOnly { .. }));

    it.add("lead", "Novice,Super-duper").unwrap();
    let first = it.propose_rename("Novice", "End User");
    let names = (&"Super-duper".parse().unwrap(), &"End User".parse().unwrap());
    assert_eq!(
        refusal(it.store.propose_renames(&it.actor("lead"), names, None, "", Rules::default())),
        Refusal::CaseOpen
    );
    it.agree("bva", &first, Span::seconds(0)).unwrap();
    assert_has(
        &refusal(stats("'Novice'", "'Novice'")).to_string(),
        "must end before either is approval_only",
    );
    it.work(&first, true);
    stats("'Other'", "").unwrap();
    assert_has(&refusal(stats("'Novice'", "")).to_string(), "\"Novice\" has been renamed to \"End User\"");
}

fn a_rollback_takes_along_writes_of_the_new_name(it: &Fixture) {
    it.add("ann", "End-user").unwrap();
    let id = it.propose_rename("End-user", "End User");
    it.agree("bva", &id, Span::seconds(0)).unwrap();
    it.work(&id, false);
    it.write("ann", Write::Change { add: roles("End User"), remove: roles("End-user") }).unwrap();
    assert_eq!(it.add("lead", "End User").unwrap(), "End User");
    it.store.take_rename_step(&it.actor("bva"), &id, &Step::Stop, "").unwrap();
    it.work(&id, true);
    assert_eq!(["ann", "lead"].map(|name| it.add(name, "").unwrap()), ["End-user"; 2]);
}

fn a_rename_into_a_guarded_role_needs_its_bva(it: &Fixture) {
    it.add("bva", "Chief").unwrap();
    let id = it.propose_rename("Chief", "Power User");
    it.agree("bva", &id, Span::days(1)).unwrap();
    assert_eq!((it.rename_state(&id), it.add("bva", "").unwrap().as_str()), (State::WithBva, "Chief"));
    assert_eq!(
        refusal(it.agree("bva", &id, Span::days(1))),
        Refusal::NotAllowed,
        "they would grant it to themselves"
    );
    it.clock.advance(Span::days(2));
    it.agree("bva2", &id, Span::days(1)).unwrap();
    assert_eq!(
        it.write("bva", Write::Replace(roles("Chief,Power User"))).unwrap(),
        "Chief,Power User",
        "the overlap is kept"
    );

    for _during_and_after in 0..2 {
        assert!(matches!(refusal(it.add("ann", "Chief")), Refusal::ApprovalOnly { .. }));
        it.clock.advance(Span::days(2));
        it.work(&id, true);
    }
}

fn missed_runs_lead_to_one_review(it: &Fixture) {
    let schedule = Schedule { cron: "0 8 * * 1".to_owned().try_into().unwrap(), zone: chrono_tz::UTC };
    let reviews_after = |days| {
        it.clock.advance(Span::days(days));
        race(3, |_| it.store.start_due_review(&Actor::System, &schedule, it.store.now()).unwrap());
        it.store.tallies(&Actor::System).unwrap().len() - 1
    };
    assert_eq!([0, 22, 0, 7].map(reviews_after), [0, 1, 1, 2]);
}

fn racing_votes_settle_a_case_once(it: &Fixture) {
    let proposal = Proposal::NewValue { name: "Pilot".parse().unwrap(), description: String::new() };
    let rules = Rules { quorum: Some(2), ..Rules::default() };
    let opened: Vec<_> = race(4, |_| it.store.propose(&it.actor("ann"), &proposal, "Flying", rules).ok())
        .into_iter()
        .flatten()
        .collect();
    let [id] = opened.as_slice() else { panic!("{opened:?}") };
    let counted = race(9, |number| {
        it.store
            .contribute(&it.actor(["lead", "admin", "bva2"][number % 3]), id, Some(Verdict::Approve), "")
            .is_ok()
    });
    assert_eq!(counted.into_iter().filter(|counted| *counted).count(), 2);
    race(2, |_| {
        (it.store.expire_change(&Actor::System, id).unwrap(), it.store.carry_out(&Actor::System, id).unwrap())
    });
    assert_eq!(it.store.change_request(&it.actor("ann"), id).unwrap().state, CaseState::Approved);
    assert_eq!(it.actions(id), ["change.proposed", "change.voted", "change.voted", "change.carried-out"]);
}
