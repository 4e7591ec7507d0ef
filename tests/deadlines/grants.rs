//! Escalation, start dates, the warning before an end, and access reviews.

use placet_domain::access::campaign::Outcome;
use placet_domain::access::request::submission::Submission;
use placet_domain::catalog::review_plan::Verdict::*;
use placet_domain::{Actor, Refusal, Timestamp};
use placet_store::Mode;

use super::*;
use crate::store::refusal;

#[test]
fn an_overdue_stage_is_escalated_and_a_deputy_is_mailed() {
    let time = Skipping::start();
    let it = &time.fixture;
    it.payments("[]", "stages = [{ approvers = ['bva'] }], escalate_after = '5d', escalate_to = ['lead']")
        .unwrap();
    let id = it.ask("ann", &["User"]).unwrap();
    time.skip(Span::hours(5 * 24 - 1));
    assert_eq!((it.awaited(&id), time.mails("lead", "")), ("bva".into(), 0));
    time.skip(Span::hours(2));
    assert_eq!((it.awaited(&id), time.mails("lead", "Overdue")), ("bva lead".into(), 1));
    it.absent("bva", "admin", Span::days(3)).unwrap();
    time.skip(Span::minutes(1));
    assert_eq!(time.mails("admin", "requests access"), 1);
    it.approve_as("lead", &id);
    time.finish(ProcessKind::Approval.of(&id), "approval-escalated");
}

#[test]
fn a_requester_can_nudge_once_a_day_and_answer_a_question() {
    let time = Skipping::start();
    let (it, ann) = (&time.fixture, time.fixture.actor("ann"));
    let id = it.request("stats", &["User"]);
    it.store.nudge(&ann, &id).unwrap();
    time.skip(Span::hours(23));
    assert!(matches!(refusal(it.store.nudge(&ann, &id)), Refusal::NudgedAlready { .. }));
    time.skip(Span::hours(1));
    it.store.nudge(&ann, &id).unwrap();
    assert_eq!(refusal(it.store.answer(&ann, &id, "Yes")), Refusal::NoOpenQuestion);
    it.store.ask_requester(&it.actor("bva"), &id, "For the quarterly report?").unwrap();
    it.store.answer(&ann, &id, "Yes, quarterly").unwrap();
    time.skip(Span::minutes(1));
    let counts = [("bva", "Still waiting"), ("ann", "A question"), ("bva", "Answered"), ("bva2", "Answered")];
    assert_eq!(counts.map(|(name, subject)| time.mails(name, subject)), [2, 1, 1, 0]);
    it.approve_as("bva", &id);
    time.finish(ProcessKind::Approval.of(&id), "approval-with-notes");
}

#[test]
fn the_holder_is_warned_a_week_before_the_end_unless_it_is_prolonged() {
    let time = Skipping::start();
    let (it, end) = (&time.fixture, time.fixture.store.now() + Span::days(90));
    for name in ["ann", "lead"] {
        let mut submission = it.submission(name, "stats", &["User", "R&D"]);
        submission.terms.valid_until = Some(end);
        it.granted(&submission);
    }
    it.granted(&it.submission("lead", "stats", &["User", "R&D"]));
    time.skip(Span::hours(83 * 24 - 1));
    assert_eq!(time.mails("ann", "ends soon"), 0);
    time.skip(Span::hours(2));
    let warned_at: Timestamp = end - Span::days(7);
    time.finish(ProcessKind::EndWarning.of(&warned_at), "end-warning");
    assert_eq!((time.mails("ann", "ends soon"), time.mails("lead", "ends soon")), (1, 0));
}

#[test]
fn the_reminder_to_sign_in_counts_from_the_start() {
    let time = Skipping::start();
    let it = &time.fixture;
    it.granted(&Submission {
        starts_at: Some(it.store.now() + Span::days(60)),
        ..it.submission("ann", "stats", &["User"])
    });
    time.skip(Span::hours(62 * 24 - 1));
    assert_eq!(time.mails("ann", "Sign in again"), 0);
    time.skip(Span::hours(2));
    assert_eq!(time.mails("ann", "Sign in again"), 1);
}

#[test]
fn a_scheduled_review_starts_reminds_and_revokes_what_stays_unanswered() {
    let time = Skipping::start();
    let it = &time.fixture;
    let (plain, stats) = (include_str!("../fixtures/catalog.toml"), "stats".parse().unwrap());
    it.apply(
        &plain.replace("ail_lookup = true", "access_review = { every = '90d', unanswered = 'revoke' }"),
        Mode::Apply,
    )
    .unwrap();
    it.add("ann", "Editor,User").unwrap();
    let campaigns = || it.store.campaigns_of(&Actor::Operator, &stats, 9).unwrap();
    time.skip(Span::hours(90 * 24 - 1));
    assert_eq!(campaigns().len(), 0);
    time.skip(Span::hours(2));
    time.skip(Span::hours(70));
    assert_eq!((time.mails("bva", "Please review"), time.mails("bva", "Reminder")), (1, 0));
    let first = campaigns().remove(0);
    it.review("bva", &first.id, &[2], Keep).unwrap();
    time.skip(Span::hours(14 * 24 - 72));
    assert_eq!((time.mails("bva2", "Reminder"), it.held("ann")), (4, "Editor,User".into()));
    time.skip(Span::hours(2));
    time.finish(ProcessKind::Campaign.of(&first.id), "campaign-unanswered");
    assert_eq!((time.mails("bva", "is over"), it.held("ann")), (1, "User".into()));

    time.skip(Span::days(76));
    let second = campaigns().remove(0);
    it.review("bva2", &second.id, &[1], Keep).unwrap();
    time.finish(ProcessKind::Campaign.of(&second.id), "campaign-answered");
    it.apply(plain, Mode::Apply).unwrap();
    time.finish(ProcessKind::CampaignSchedule.of(&stats), "campaign-schedule");
}

/// One holder in 500 has an address, or the test would be about sending mails.
const MANY_GRANTS: &str = "
import sqlite3, sys
with sqlite3.connect(sys.argv[1]) as db:
    db.executemany('INSERT INTO people (id, username, email, name, active, created_at) VALUES (?, ?, ?, ?, 1, 0)',
        ((f'p{n}', f'p{n}', f'p{n}@example.' + ('invalid' if n % 500 else 'org'), f'P {n}') for n in range(10_000)))
    db.executemany(\"INSERT INTO grants (id, person_id, application_id, client_id, role, source, valid_from) VALUES (?, ?, 'stats', 'BIT', ?, 'application', 0)\",
        ((f'g{n}', f'p{n // 5}', f'Role {n % 5}') for n in range(50_000)))
";

#[test]
fn a_review_of_50_000_grants_stays_far_below_the_history_limit() {
    let time = Skipping::start();
    let it = &time.fixture;
    succeed(tool("python").args(["-c", MANY_GRANTS]).arg(it.folder.path().join("placet.db")));
    let campaign = it.campaign("bva", Revoke).unwrap();
    (1..=100).for_each(|position| assert_eq!(it.review("bva", &campaign.id, &[position], Keep).unwrap(), 1));
    it.clock.advance(Span::days(15));
    time.skip(Span::days(15));
    let process = ProcessKind::Campaign.of(&campaign.id);
    until("the review to end", || !it.store.open_processes(None, 9).unwrap().contains(&process));
    assert_eq!(it.tally(&campaign), [(Outcome::Kept, 100), (Outcome::RevokedUnanswered, 49_900)]);

    let handle = time.engine.client.get_workflow_handle::<UntypedWorkflow>(process.to_string());
    let history = time.runtime.block_on(handle.fetch_history(Default::default()).to_json()).unwrap();
    let events = serde_json::from_slice::<Value>(&history).unwrap()["events"].as_array().unwrap().len();
    assert!((1000..2000).contains(&events), "{events} events, where Temporal allows 51,200");
}

#[test]
fn a_digest_replaces_single_mails_unless_a_request_cannot_wait() {
    let time = Skipping::start();
    let (it, bva) = (&time.fixture, "fed-bva".parse().unwrap());
    it.store.choose_digest(&it.actor("bva"), &bva, true).unwrap();
    it.payments("[]", "stages = [{ approvers = ['bva'] }], expire_after = '20h'").unwrap();
    it.ask("ann", &["User"]).unwrap();
    for name in ["ann", "lead"] {
        it.store.submit(&it.actor(name), &it.submission(name, "forms", &["Editor"]), None).unwrap();
    }
    let digests = || {
        it.store.open_processes(None, 9).unwrap().into_iter().filter(|own| own.kind == ProcessKind::Digest)
    };
    until("the single mails", || {
        (time.mails("refused", "requests access"), time.mails("bva", "requests access")) == (2, 1)
    });
    let digest = eventually("the digest to be planned", || digests().next());
    time.skip(Span::days(1));
    time.finish(digest, "digest");
    assert_eq!((time.mails("bva", "wait for your decision"), time.mails("bva", "requests access")), (1, 1));
}
