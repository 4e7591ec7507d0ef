use proptest::prelude::*;
use serde_json::json;

use super::approvers::Candidates;
use super::decision::{Ballot, EndChoice};
use super::entry::Entry;
use super::progress::{MOST_REMINDERS, Progress};
use super::submission::{Offer, Parties};
use super::*;
use crate::access::grant::Grant;
use crate::catalog::application::Application;
use crate::{Span, role};

fn application(id: &str, name: &str, url: &str) -> Application {
    serde_json::from_value(json!({
        "id": id, "name": name, "urls": [url], "roles": ["A", "B", "C"],
        "policies": [{
            "client": "BIT", "auto_roles": ["A"], "remind_after": "1d", "max_duration": "90d",
            "stages": [{"approvers": ["p0", "p1", "p2"], "quorum": 2}, {"approvers": ["p2", "p3"]}, {"approvers": ["p0", "p4"], "for_roles": ["C"]}],
        }],
    }))
    .unwrap()
}

fn app() -> Application {
    application("app", "App", "https://a.org/")
}

fn named<Id: std::str::FromStr<Err = Refusal>>(id: &str) -> Named<Id> {
    Named { id: id.parse().unwrap(), name: id.to_owned() }
}

fn day(number: i64) -> Timestamp {
    Timestamp::from(0) + Span::days(number)
}

fn terms(roles: &[&str]) -> Terms {
    Terms { roles: role::parse_all(roles).unwrap(), valid_until: None }
}

/// Does what the store does after each change.
fn assign(case: &mut Case) {
    let stage = case.request.stage;
    let listed = case.request.policy.stages[stage].approvers.clone();
    let wanted = case.to_ask(&Candidates {
        listed,
        administrators: vec!["admin".parse().unwrap()],
        ..Default::default()
    });
    case.assignments.retain(|own| own.stage != stage);
    case.assignments.extend(wanted.iter().map(|id| Assignment { stage, approver: named(id.as_str()) }));
}

fn case(requester: &str, asked: Terms) -> Case {
    let application = app();
    let parties = Parties {
        person: named(requester),
        application: application.named(),
        client: named("BIT"),
        by_application: false,
        requested_by: None,
        theme: None,
        starts_at: None,
        answers: Vec::new(),
        policy: &application.policies[0],
        justification: String::new(),
    };
    let request = parties.open("r".parse().unwrap(), Source::Approval, asked, day(0));
    let mut case = Case::new(request);
    assign(&mut case);
    case
}

fn approve(case: &mut Case, by: &str, end: EndChoice, now: Timestamp) -> Result<(), Refusal> {
    let ballot = Ballot {
        verdict: Verdict::Approve,
        roles: None,
        end,
        level: Default::default(),
        comment: String::new(),
    };
    case.decide(named(by), &ballot, &app().roles, now).map(|()| assign(case))
}

#[test]
fn a_submission_splits_into_an_automatic_part_and_one_for_approval() {
    let application = app();
    let split = |held: &[Grant], asked: &[&str]| {
        Offer { application: &application, policy: &application.policies[0], held }.split(&terms(asked), true)
    };
    let held = [Grant {
        id: "g".parse().unwrap(),
        is_ahead: false,
        on_demand: None,
        active_until: None,
        ends_soon: false,
        application: application.named(),
        client: named("BIT"),
        role: "A".parse().unwrap(),
        source: Source::AutoRole,
        request: None,
        valid_from: day(0),
        valid_until: None,
    }];
    assert_eq!(split(&[], &[]), Ok(vec![(Source::AutoRole, terms(&["A"]))]));
    assert_eq!(
        split(&[], &["B"]),
        Ok(vec![(Source::AutoRole, terms(&["A"])), (Source::Approval, terms(&["B"]))])
    );
    assert_eq!(split(&held, &[]), Ok(vec![(Source::Approval, terms(&[]))]));
    assert_eq!(split(&held, &["A"]), Err(Refusal::AlreadyHeld));
    assert!(matches!(split(&held, &["Z"]), Err(Refusal::RoleNotOffered { .. })));
}

#[test]
fn a_passed_end_needs_a_new_date_which_later_approvers_cannot_prolong() {
    let mut case = case("ann", Terms { valid_until: Some(day(1)), ..terms(&["B"]) });
    assert_eq!(
        approve(&mut case, "p0", EndChoice::Unchanged, day(2)),
        Err(Refusal::EndHasPassed { at: day(1) })
    );
    approve(&mut case, "p0", EndChoice::Until(day(9)), day(2)).unwrap();
    assert_eq!(approve(&mut case, "p1", EndChoice::NoEnd, day(2)), Err(Refusal::EndTooLate { at: day(9) }));
}

#[test]
fn once_the_agreed_end_has_passed_no_longer_period_can_begin() {
    let mut case = case("ann", terms(&["B"]));
    approve(&mut case, "p0", EndChoice::Until(day(4)), day(1)).unwrap();
    for longer in [EndChoice::NoEnd, EndChoice::Until(day(14))] {
        assert_eq!(approve(&mut case, "p1", longer, day(10)), Err(Refusal::EndTooLate { at: day(13) }));
    }
    approve(&mut case, "p1", EndChoice::Until(day(12)), day(10)).unwrap();
    assert_eq!(approve(&mut case, "p3", EndChoice::NoEnd, day(20)), Err(Refusal::EndTooLate { at: day(22) }));
}

#[test]
fn the_longest_period_runs_from_the_last_approval() {
    let mut case = case("ann", terms(&["B"]));
    for (approver, at) in [("p0", 1), ("p1", 2), ("p3", 5)] {
        approve(&mut case, approver, EndChoice::Unchanged, day(at)).unwrap();
    }
    assert_eq!((case.request.state, case.request.terms.valid_until), (State::Approved, Some(day(95))));
}

#[test]
fn reminders_repeat_up_to_a_bound_and_then_the_request_expires() {
    let Progress::Waiting(stage) = case("ann", terms(&[])).progress() else { panic!("not waiting") };
    assert_eq!((stage.round(day(0)), stage.next_deadline(day(0))), (0, day(1)));
    assert_eq!((stage.round(day(3)), stage.next_deadline(day(3))), (3, day(4)));
    assert_eq!((stage.round(day(20)), stage.next_deadline(day(20))), (MOST_REMINDERS, day(30)));
}

#[test]
fn an_entry_finds_applications_by_id_then_name_and_by_the_longest_prefix() {
    let all = [
        application("one", "Shared", "https://a.org/"),
        application("two", "Shared", "https://a.org/two"),
        application("three", "One", "https://b.org/"),
    ];
    let found = |appl: Option<&str>, url: Option<&str>| {
        let entry = Entry { appl: appl.map(Into::into), appl_url: url.map(Into::into), ..Entry::default() };
        entry
            .targets(&all)
            .map(|found| found.iter().map(|one| one.application.id.as_str()).collect::<Vec<_>>())
    };
    assert_eq!(found(Some("ONE"), None), Ok(vec!["one"]));
    assert_eq!(found(Some("shared"), None), Ok(vec!["one", "two"]));
    assert_eq!(found(None, Some("https://a.org/two/x")), Ok(vec!["two"]));
    assert_eq!(found(None, Some("https://a.org/twofold")), Ok(vec!["one"]));
    assert_eq!(found(Some("three"), Some("https://a.org/")), Err(Refusal::ApplicationsDiffer));
    assert_eq!(found(None, None), Err(Refusal::NoApplicationGiven));
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn no_order_of_events_approves_without_every_quorum(
        requester in 0..5usize,
        events in prop::collection::vec((0..6usize, 0..6usize, 0..40u8, prop::sample::subsequence(vec!["B", "C"], 0..=2)), 0..60),
    ) {
        let people = ["p0", "p1", "p2", "p3", "admin", "p4"];
        let mut case = case(people[requester], terms(&[]));
        for (who, other, what, roles) in events {
            match what {
                3..9 => case.stand_ins.push(StandIn { absent: named(people[other]), deputy: named(people[who]) }),
                9 => case.escalate(case.request.stage, day(1)),
                _ => {}
            }
            let before = case.clone();
            let verdict = if what == 2 { Verdict::Deny } else { Verdict::Approve };
            let ballot = Ballot { verdict, roles: Some(terms(&roles).roles), end: EndChoice::Unchanged, level: Default::default(), comment: String::new() };
            let outcome = match what {
                0 => case.withdraw(day(1)),
                1 => case.expire(day(1)),
                _ => case.decide(named(people[who]), &ballot, &app().roles, day(1)),
            };
            prop_assert!(outcome.is_ok() || case == before, "a refusal changed the case");
            prop_assert!(outcome.is_err() || before.request.state == State::Pending, "a settled case moved");
            assign(&mut case);
        }
        let counted: Vec<_> = case.decisions.iter().flat_map(|own| own.on_behalf_of.iter().chain([&own.by])).map(|own| &own.id).collect();
        let deciders = std::collections::BTreeSet::from_iter(counted.iter().copied());
        prop_assert_eq!(deciders.len(), counted.len());
        prop_assert!(!deciders.contains(&case.request.person.id));
        if case.request.state == State::Approved {
            let stages = Vec::from_iter(case.decisions.iter().map(|decision| decision.stage));
            let is_sensitive = case.request.terms.roles.contains(&"C".parse().unwrap());
            prop_assert!(stages == [0, 0, 1, 2] || stages == [0, 0, 1] && !is_sensitive, "{stages:?}");
            for decision in &case.decisions {
                prop_assert!(decision.verdict == Verdict::Approve && case.request.terms.roles.is_subset(&decision.terms.roles));
            }
        }
    }
}
