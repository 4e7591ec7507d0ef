use placet_domain::Span;
use placet_domain::access::request::State;
use placet_domain::journal::mail::{About, DeliveryState, Letter, Occasion};
use placet_domain::journal::process::ProcessKind;
use placet_store::{RequestFilter, Sending};

use super::*;

on_both!(
    a_stage_that_loses_its_approvers_goes_to_the_administrators,
    only_todays_approvers_revoke_and_nobody_decides_late,
    each_step_is_audited_and_safe_to_repeat,
    a_refusal_leaves_no_trace,
    racing_decisions_withdrawals_and_deadlines_have_one_winner,
    racing_submissions_make_one_request,
    a_requester_who_approves_is_replaced_by_the_administrators,
    a_grant_ends_with_no_worker_running,
    a_revocation_before_the_grant_prevents_it,
    the_outbox_keeps_an_entry_until_it_is_delivered,
    a_deferred_mail_fails_after_five_days,
);

fn each_step_is_audited_and_safe_to_repeat(it: &Fixture) {
    let id = it.request("stats", &["User"]);
    it.store.grant(&Actor::System, &id).unwrap();
    assert_eq!(it.case(&id).request.state, State::Pending);
    it.decide("bva", &id, Verdict::Approve).unwrap();
    for _ in 0..2 {
        it.store.expire(&Actor::System, &id).unwrap();
        it.store.grant(&Actor::System, &id).unwrap();
        it.store.close_process(&Actor::System, &ProcessKind::Approval.of(&id)).unwrap();
        assert_eq!(it.sign_in_to("stats").ail_programs, "User");
        it.store.end_relogin(&Actor::System, &id).unwrap();
    }
    assert_eq!(
        it.actions(&id),
        ["request.submitted", "request.decided", "request.granted", "request.in-effect"]
    );
    assert_eq!(
        it.actions(&"fed-ann").iter().filter(|action| *action == "identity-reference.created").count(),
        1
    );
    assert!(it.store.open_processes(None, 9).unwrap().is_empty());
}

fn a_refusal_leaves_no_trace(it: &Fixture) {
    let id = it.request("stats", &["User"]);
    let state = || (it.case(&id), it.actions(&id), it.undelivered());
    let before = state();
    assert_eq!(refusal(it.decide("ann", &id, Verdict::Approve)), Refusal::OwnRequest);
    assert_eq!(refusal(it.decide("lead", &id, Verdict::Approve)), Refusal::UnknownRequest);
    assert_eq!(refusal(it.decide("admin", &id, Verdict::Approve)), Refusal::NotAllowed);
    assert_eq!(refusal(it.store.withdraw(&it.actor("bva"), &id)), Refusal::NotAllowed);
    assert_eq!(refusal(it.store.revoke(&it.actor("bva"), &id, "Why")), Refusal::NothingToRevoke);
    assert_eq!(refusal(it.store.grant(&it.actor("admin"), &id)), Refusal::NotAllowed);
    assert_eq!(state(), before);
}

fn racing_decisions_withdrawals_and_deadlines_have_one_winner(it: &Fixture) {
    for role in ["User", "Power User", "R&D"] {
        let id = it.request("stats", &[role]);
        let outcomes = race(20, |number| match number % 4 {
            0 => it.decide("bva", &id, Verdict::Approve),
            1 => it.decide("bva2", &id, Verdict::Deny),
            2 => it.store.withdraw(&it.actor("ann"), &id),
            _ => it.store.expire(&Actor::System, &id),
        });
        assert!(!outcomes.iter().any(|outcome| matches!(outcome, Err(Error::Failed(_)))), "{outcomes:?}");
        assert_eq!(it.actions(&id).len(), 2, "{:?}", it.actions(&id));
        race(4, |_| it.store.grant(&Actor::System, &id).unwrap());
        let grants = it.store.held_by_requester(&Actor::System, &it.case(&id)).unwrap();
        let held = grants.iter().filter(|grant| grant.role.as_str() == role).count();
        assert_eq!(held, usize::from(it.case(&id).request.state == State::Granted));
    }
    assert_eq!(it.store.inbox_size(&"fed-bva".parse().unwrap()).unwrap(), 0);
}

fn racing_submissions_make_one_request(it: &Fixture) {
    let submission = it.submission("ann", "forms", &["Editor"]);
    let submitted = race(10, |number| {
        it.store.submit(&it.actor("ann"), &submission, (number % 2 == 0).then_some("key")).unwrap()
    });
    assert_eq!(submitted.iter().filter(|submitted| submitted.is_new).count(), 1);
    assert!(submitted.iter().all(|other| other.id == submitted[0].id));
    let (requests, next) = it.store.requests(&it.actor("ann"), &RequestFilter::default(), 9).unwrap();
    assert_eq!(
        (requests.iter().map(|request| request.state).collect(), next),
        (vec![State::Pending, State::Approved], None)
    );
}

fn a_requester_who_approves_is_replaced_by_the_administrators(it: &Fixture) {
    let id =
        it.store.submit(&it.actor("lead"), &it.submission("lead", "payments", &["Payer"]), None).unwrap().id;
    for outcome in race(2, |number| it.decide(["bva", "bva2"][number], &id, Verdict::Approve)) {
        outcome.unwrap();
    }
    assert_eq!(it.store.inbox(&it.actor("admin"), None, 9).unwrap().0[0].id, id);
    assert_eq!(refusal(it.decide("lead", &id, Verdict::Approve)), Refusal::OwnRequest);
    assert_eq!(refusal(it.decide("bva", &id, Verdict::Approve)), Refusal::NotYourTurn);
    it.decide("admin", &id, Verdict::Approve).unwrap();
    assert_eq!(it.case(&id).request.state, State::Approved);
}

fn a_stage_that_loses_its_approvers_goes_to_the_administrators(it: &Fixture) {
    let (id, catalog) = (it.request("stats", &["User"]), include_str!("../../fixtures/catalog.toml"));
    let awaited_without = |names: &str| {
        it.apply(&catalog.replace(names, &format!("{names}\nactive = false")), Mode::Apply).unwrap();
        it.case(&id).awaits(&"fed-admin".parse().unwrap())
    };
    assert_eq!(["First Approver\"", "Second Approver\""].map(awaited_without), [false, true]);
}

fn only_todays_approvers_revoke_and_nobody_decides_late(it: &Fixture) {
    let (granted, late) = (it.approved(None), it.request("stats", &["R&D"]));
    it.apply(
        &include_str!("../../fixtures/catalog.toml").replace("[\"bva\", \"bva2\"] }]", "[\"lead\"] }]"),
        Mode::Apply,
    )
    .unwrap();
    assert_eq!(refusal(it.store.revoke(&it.actor("bva"), &granted, "Test")), Refusal::NotAllowed);
    it.store.revoke(&it.actor("lead"), &granted, "Test").unwrap();
    it.clock.advance(Span::days(14));
    assert_eq!(refusal(it.decide("admin", &late, Verdict::Approve)), Refusal::AlreadyExpired);
}

fn a_grant_ends_with_no_worker_running(it: &Fixture) {
    let id = it.request("payments", &["Payer"]);
    for approver in ["bva", "bva2", "lead"] {
        it.decide(approver, &id, Verdict::Approve).unwrap();
    }
    it.store.grant(&Actor::System, &id).unwrap();
    it.clock.advance(Span::hours(90 * 24 - 1));
    assert_eq!(it.sign_in_to("payments").ail_programs, "Payer");
    it.clock.advance(Span::hours(2));
    assert_eq!(it.sign_in_to("payments").ail_programs, "");
}

fn a_revocation_before_the_grant_prevents_it(it: &Fixture) {
    let id = it.request("stats", &["User"]);
    it.decide("bva", &id, Verdict::Approve).unwrap();
    it.store.revoke(&it.actor("bva2"), &id, "A mistake").unwrap();
    it.store.grant(&Actor::System, &id).unwrap();
    assert_eq!(it.sign_in_to("stats").ail_programs, "");
}

fn the_outbox_keeps_an_entry_until_it_is_delivered(it: &Fixture) {
    let ids = ["User", "R&D"].map(|role| it.request("stats", &[role]));
    let entries = it.undelivered();
    assert_eq!(
        entries.iter().map(|entry| entry.process.clone()).collect::<Vec<_>>(),
        ids.map(|id| ProcessKind::Approval.of(&id))
    );
    it.store.mark_delivered(&[entries[0].id]).unwrap();
    it.clock.advance(Span::hours(1));
    it.store.mark_delivered(&[entries[1].id]).unwrap();
    assert_eq!(it.undelivered(), []);

    it.store.redeliver_last(Span::minutes(2)).unwrap();
    assert_eq!(it.undelivered(), entries[1..]);
    assert_eq!(it.store.open_processes(Some(&entries[0].process), 9).unwrap(), [entries[1].process.clone()]);
}

fn a_deferred_mail_fails_after_five_days(it: &Fixture) {
    let letter = Letter {
        about: About::Request(it.request("stats", &[])),
        to: "fed-ann".parse().unwrap(),
        occasion: Occasion::Outcome,
    };
    let deferred = Sending::Deferred("451 later\0".to_owned());
    assert_eq!(
        it.store.record_attempt(&letter, &it.session().0.person, &deferred).unwrap(),
        DeliveryState::Retrying
    );
    it.clock.advance(Span::days(5));
    assert_eq!(
        it.store.record_attempt(&letter, &it.session().0.person, &deferred).unwrap(),
        DeliveryState::Failed
    );
    assert_eq!(it.store.failed_mails(&it.actor("admin"), 9).unwrap()[0].attempts, 2);
}
