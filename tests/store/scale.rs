//! What makes the store quick must not change its answers.

use placet_domain::catalog::review_plan::Verdict as Review;
use placet_domain::journal::audit::Checkpoint;
use placet_domain::journal::process::ProcessKind;
use placet_domain::role_names::rename::Step;
use placet_domain::{ApplicationId, Span};
use placet_store::{AuditFilter, CheckpointSigner, ItemFilter};

use super::*;

on_both!(
    another_process_sees_each_change_at_its_next_read,
    a_cut_over_needs_no_write_to_reach_the_cache,
    writes_that_share_a_commit_stand_or_fall_alone,
    a_list_takes_no_statement_per_row,
    entries_about_someone_are_the_same_before_and_after_chaining,
    a_decision_passes_the_requests_that_wait_for_the_engine,
);

const FIXTURE: &str = include_str!("../fixtures/catalog.toml");

fn stats() -> ApplicationId {
    "stats".parse().unwrap()
}

pub struct Unsigned;

impl CheckpointSigner for Unsigned {
    fn sign(&self, checkpoint: &Checkpoint) -> Option<String> {
        serde_json::to_string(checkpoint).ok()
    }

    fn verify(&self, token: &str) -> Option<Checkpoint> {
        serde_json::from_str(token).ok()
    }
}

fn another_process_sees_each_change_at_its_next_read(it: &Fixture) {
    let other = Store::open(it.location.clone(), it.clock.clone()).unwrap();
    let read = || other.look_up_ail(&Actor::Application(stats()), &"fed-ann".parse().unwrap(), None);
    let request = it.approved(None);
    assert_eq!(read().unwrap().ail_programs, "User");
    it.store.revoke(&it.actor("bva"), &request, "Left the team").unwrap();
    assert_eq!(read().unwrap().ail_programs, "");

    let is_listed = || read().unwrap().master_list.approves(&"Pilot".parse().unwrap());
    it.apply("sml = ['Pilot']", Mode::DryRun).unwrap();
    assert!(!is_listed());
    it.apply("sml = ['Pilot']", Mode::Apply).unwrap();
    assert!(is_listed());

    it.store.rotate_secret(&Actor::Operator, &stats(), "new", None).unwrap();
    assert_eq!(other.application_with_secrets(&stats()).unwrap().unwrap().1, ["new"]);
    it.apply(&FIXTURE.replace("ail_lookup = true", ""), Mode::Apply).unwrap();
    assert_eq!(refusal(read()), Refusal::LookupNotAllowed);
    assert!(other.honours_token("any", &stats()).unwrap());
    it.apply("[[applications]]\nid = 'stats'\nname = 'Gone'\nretired = true", Mode::Apply).unwrap();
    assert!(!other.honours_token("any", &stats()).unwrap());
}

fn a_cut_over_needs_no_write_to_reach_the_cache(it: &Fixture) {
    it.apply(
        &FIXTURE
            .replace("ail_lookup = true", "coarse_role = 'Reader'")
            .replace("[\"User\", \"Power", "[\"Reader\", \"Power"),
        Mode::Apply,
    )
    .unwrap();
    it.add("ann", "Reader").unwrap();
    let id = it.propose_rename("Reader", "End User");
    it.agree("bva", &id, Span::days(1)).unwrap();
    let coarse_role = || {
        let all = it.store.applications().unwrap();
        all.iter().find(|own| own.id == stats()).unwrap().coarse_role.as_ref().unwrap().to_string()
    };
    assert_eq!(coarse_role(), "Reader");
    it.clock.advance(Span::days(1));
    assert_eq!(coarse_role(), "End User");

    (0..2).for_each(|_| it.store.rewrite_grants(&Actor::System, &id).unwrap());
    it.store.take_rename_step(&it.actor("bva"), &id, &Step::Finish, "All is well").unwrap();
    let last = it.store.rename(&Actor::System, &id).unwrap().events.pop().unwrap();
    assert_eq!(
        (last.note.as_str(), it.actions(&id).pop().unwrap().as_str()),
        ("All is well", "rename.cut-short")
    );
}

fn writes_that_share_a_commit_stand_or_fall_alone(it: &Fixture) {
    let other = Store::open(it.location.clone(), it.clock.clone()).unwrap();
    race(12, |writer| {
        for turn in 0..6 {
            let (id, is_kept) = (format!("c{writer}-{turn}"), (writer + turn) % 2 == 0);
            let mode = if is_kept { Mode::Apply } else { Mode::DryRun };
            it.apply(&format!("[[clients]]\nid = '{id}'\nname = 'New'"), mode).unwrap();
            assert_eq!(other.client(&id.parse().unwrap()).is_ok(), is_kept, "{id}");
        }
    });
    assert_eq!(other.clients().unwrap().len(), 2 + 36);
}

fn a_list_takes_no_statement_per_row(it: &Fixture) {
    let (store, admin, bva) = (&it.store, it.actor("admin"), it.actor("bva"));
    let join = |number: usize| {
        let name = format!("new{number}");
        let entry = format!(
            "username = '{name}'\nfederation_id = 'fed-{name}'\nemail = '{name}@example.org'\nname = 'New'"
        );
        it.apply(&format!("[[users]]\n{entry}"), Mode::Apply).unwrap();
        it.add(&name, &format!("Value {number}")).unwrap();
        store.submit(&it.actor(&name), &it.submission(&name, "stats", &["User"]), None).unwrap();
    };
    (0..12).for_each(join);
    let campaign = it.campaign("bva", Review::Keep).unwrap();

    let lists: [(&str, &dyn Fn(usize) -> usize); 6] = [
        ("inbox", &|most| store.inbox(&bva, None, most).unwrap().0.len()),
        ("audit", &|most| store.audit_entries(&admin, &AuditFilter::default(), most).unwrap().len()),
        ("people", &|most| store.search_people(&admin, "new", "", most).unwrap().0.len()),
        ("holders", &|most| store.current_holders(&bva, &stats(), "", None, most).unwrap().0.len()),
        ("campaign", &|most| {
            store.campaign_items(&bva, &campaign, &ItemFilter::default(), most).unwrap().0.len()
        }),
        ("users", &|most| {
            store.users_of(&Actor::Application(stats()), &stats(), None, None, most).unwrap().0.len()
        }),
    ];
    // The least of a few, because the pool tests a connection that has rested.
    let cost = |read: &dyn Fn() -> usize, rows: usize| {
        let once = |_| {
            let before = store.statements();
            assert_eq!(read(), rows);
            store.statements() - before
        };
        (0..5).map(once).min().unwrap()
    };
    for (name, list) in lists {
        assert_eq!(cost(&|| list(2), 2), cost(&|| list(12), 12), "{name}");
    }
    let flags = || store.flags(&admin).unwrap().len();
    let for_twelve = cost(&flags, 12);
    (12..20).for_each(join);
    assert!(for_twelve > 0 && cost(&flags, 20) == for_twelve);
}

fn entries_about_someone_are_the_same_before_and_after_chaining(it: &Fixture) {
    let request = it.approved(None);
    it.sign_in_to("stats");
    let about = |id: &str, most| {
        let filter = AuditFilter { about: Some(id.to_owned()), ..Default::default() };
        let entries = it.store.audit_entries(&Actor::Operator, &filter, most).unwrap();
        Vec::from_iter(entries.into_iter().map(|entry| entry.action))
    };
    let all = || {
        [("fed-ann", 99), ("fed-ann", 2), ("fed-bva", 99), (request.as_str(), 99), ("stats", 99)]
            .map(|(id, most)| about(id, most))
    };
    let unchained = all();
    let as_approver = "application.created";
    assert_eq!(unchained[2], ["request.decided", as_approver, as_approver, as_approver, "person.created"]);
    assert!(unchained[0].contains(&"request.submitted".to_owned()));
    it.store.seal_audit_log(&Unsigned).unwrap();
    assert_eq!(all(), unchained);
}

fn a_decision_passes_the_requests_that_wait_for_the_engine(it: &Fixture) {
    let ids = ["User", "R&D"].map(|role| it.request("stats", &[role]));
    it.decide("bva", &ids[1], Verdict::Approve).unwrap();
    let waiting =
        |lane| Vec::from_iter(it.store.undelivered(lane, 9).unwrap().into_iter().map(|entry| entry.process));
    let processes = ids.map(|id| ProcessKind::Approval.of(&id));
    assert_eq!(
        (&waiting(Lane::Prompt)[..], &waiting(Lane::Background)[..]),
        (&processes[1..], &processes[..])
    );
}
