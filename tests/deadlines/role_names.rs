use placet_domain::role_names::change_request::{Proposal, State as CaseState};
use placet_domain::role_names::rename::{State, Step};
use placet_domain::role_names::review::Rules;

use super::*;

#[test]
fn the_board_is_reminded_every_three_days_and_a_case_expires_after_three_weeks() {
    let time = Skipping::start();
    let (store, lead) = (&time.fixture.store, time.fixture.actor("lead"));
    let open = |name: &str| {
        store
            .propose(&lead, &Proposal::Retire { name: name.parse().unwrap() }, "Unused", Rules::default())
            .unwrap()
    };
    let vote =
        |id, member| store.contribute(&time.fixture.actor(member), id, Some(Verdict::Approve), "").unwrap();
    let (ignored, carried) = (open("Payer"), open("Viewer"));
    time.skip(Span::hours(71));
    [(&ignored, "admin"), (&carried, "admin"), (&carried, "bva2")]
        .into_iter()
        .for_each(|(id, member)| vote(id, member));
    time.finish(ProcessKind::ChangeRequest.of(&carried), "change-request-approved");
    assert_eq!(time.mails("bva2", "Reminder"), 0);

    time.skip(Span::hours(21 * 24 - 72));
    assert_eq!(
        (time.mails("bva2", "Reminder"), time.mails("admin", "Reminder"), time.mails("lead", "Expired")),
        (6, 0, 0)
    );
    time.skip(Span::hours(2));
    time.finish(ProcessKind::ChangeRequest.of(&ignored), "change-request-expired");
    assert_eq!(
        (store.change_request(&lead, &ignored).unwrap().state, time.mails("lead", "Expired")),
        (CaseState::Expired, 1)
    );
}

#[test]
fn a_rename_cuts_over_at_the_agreed_time_and_can_be_rolled_back_for_a_week() {
    let time = Skipping::start();
    let it = &time.fixture;
    it.add("ann", "End-user,Staff,Boss").unwrap();
    let [kept, undone, ignored] = [("End-user", "End User"), ("Staff", "Employee"), ("Boss", "User")]
        .map(|(old, new)| it.propose_rename(old, new));
    time.skip(Span::hours(73));
    assert_eq!(time.mails("bva", "Reminder"), 3);
    it.agree("bva", &kept, Span::days(10)).unwrap();
    it.agree("bva", &undone, Span::days(10)).unwrap();
    let states_after = |hours| {
        time.skip(Span::hours(hours));
        [&kept, &undone].map(|id| it.rename_state(id))
    };
    assert_eq!(states_after(239), [State::Agreed; 2]);
    assert_eq!(states_after(7 * 24), [State::Rewritten; 2]);
    it.store.take_rename_step(&it.actor("bva"), &undone, &Step::Stop, "").unwrap();
    assert_eq!(states_after(2), [State::Done, State::RolledBack]);
    time.skip(Span::days(1));
    assert_eq!(
        (it.rename_state(&ignored), it.add("ann", "").unwrap().as_str()),
        (State::Expired, "Boss,End User,Staff")
    );
    for (id, name) in [(kept, "rename-done"), (undone, "rename-rolled-back"), (ignored, "rename-expired")] {
        time.finish(ProcessKind::Rename.of(&id), name);
    }
}

#[test]
fn the_workflows_that_only_mail_replay() {
    let time = Skipping::start();
    let store = &time.fixture.store;
    time.fixture.add("ann", "End-user").unwrap();
    time.finish(
        ProcessKind::Review.of(&store.start_review(&time.fixture.actor("lead")).unwrap().0),
        "review",
    );

    let change =
        placet_store::ProfileChange { name: None, language: None, email: "moved@example.org".parse().ok() };
    store.change_profile(&time.fixture.actor("ann"), change).unwrap();
    let entry = time.fixture.trail(&"fed-ann").pop().unwrap();
    let link = serde_json::from_str::<Value>(&entry.detail).unwrap()["link"].as_str().unwrap().to_owned();
    time.finish(ProcessKind::AccountMail.of(&link), "account-mail");
    assert_eq!((time.mails("lead", "1 role name"), time.mails("moved", "Confirm")), (1, 1));
}
