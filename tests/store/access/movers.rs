//! The review that follows a move.

use placet_domain::Span;
use placet_domain::access::ail::Write;
use placet_domain::access::mover::Move;
use placet_domain::catalog::review_plan::Verdict as Review;
use placet_store::Selection;

use super::rules::{move_to, person, rule};
use super::*;

on_both!(
    a_move_puts_all_but_a_rules_grants_before_the_new_manager,
    without_a_manager_each_client_s_approvers_see_only_their_part,
    only_a_chosen_change_of_a_value_is_a_move,
    an_erased_manager_is_a_change_of_manager,
);

const MOVERS: &str =
    "[movers]\nattributes = ['Department']\nmanager = true\nlasts = '7d'\nunanswered = 'revoke'";

fn write(it: &Fixture, person: &str, (application, client): (&str, &str), role: &str) {
    let (own, write) =
        (Actor::Application(application.parse().unwrap()), Write::Replace(role::parse_all([role]).unwrap()));
    it.store.write_ail(&own, &person.parse().unwrap(), client.parse().ok().as_ref(), &write).unwrap();
}

fn awaiting(it: &Fixture, name: &str) -> Vec<Move> {
    it.store.moves_awaiting(&it.actor(name), "", 9).unwrap()
}

fn asked(it: &Fixture, moved: &Move) -> Option<String> {
    let stage = it.store.campaign_progress(&Actor::System, &moved.id).unwrap()?;
    Some(Vec::from_iter(stage.awaited.iter().map(|id| id.as_str())).join(" "))
}

fn a_move_puts_all_but_a_rules_grants_before_the_new_manager(it: &Fixture) {
    it.apply(&format!("{MOVERS}\n{}", rule("username eq ann", "['R&D']", "")), Mode::Apply).unwrap();
    it.apply(&person("ann", "manager = 'gone'\nattributes.department = 'Finance'"), Mode::Apply).unwrap();
    it.approved(None);
    write(it, "fed-ann", ("forms", "BIT"), "Editor");
    it.apply(&person("ann", "manager = 'lead'\nattributes.department = 'Legal'"), Mode::Apply).unwrap();

    let [moved] = &awaiting(it, "lead")[..] else { panic!() };
    assert_eq!(
        json!(moved.changes),
        json!([{"attribute": "department", "was": "Finance", "now": "Legal"}, {"attribute": null, "was": "Departed Approver", "now": "Team Lead"}])
    );
    assert_eq!((asked(it, moved).as_deref(), awaiting(it, "bva").len()), (Some("fed-lead"), 0));
    assert_eq!(refusal(it.store.moved(&it.actor("ann"), &moved.id)), Refusal::UnknownRequest);
    // It is no obstacle to a review of everyone.
    assert!(!it.store.is_under_review(&it.actor("bva"), &"stats".parse().unwrap()).unwrap());

    let [forms, stats] = &moved.campaigns[..] else { panic!() };
    let kept = it.store.give_verdicts(&it.actor("lead"), &stats.id, &Selection::KeepMatching(""), "");
    assert_eq!(kept.unwrap(), 1);
    // What is still open is not reviewed twice, and goes to whoever is the manager now.
    it.clock.advance(Span::days(6));
    it.apply(&person("ann", "manager = 'admin'"), Mode::Apply).unwrap();
    let prolonged = awaiting(it, "admin").remove(0);
    assert_eq!(
        (prolonged.changes.len(), prolonged.campaigns[0].due_at > forms.due_at + Span::days(5)),
        (3, true)
    );
    assert_eq!(Vec::from_iter(awaiting(it, "admin").iter().map(|own| own.campaigns.len())), [2, 1]);
    let late =
        it.store.give_verdicts(&it.actor("lead"), &forms.id, &Selection::Positions(&[1], Review::Keep), "");
    assert_eq!((refusal(late), asked(it, moved).as_deref()), (Refusal::NotAllowed, Some("fed-admin")));

    it.clock.advance(Span::days(8));
    it.store.settle_unanswered(&Actor::System, &moved.id).unwrap();
    assert_eq!((asked(it, moved), it.roles_of("ann").as_str()), (None, "R&D,User"));
    assert!(
        it.store
            .moved(&Actor::Operator, &moved.id)
            .unwrap()
            .campaigns
            .iter()
            .all(|own| own.closed_at.is_some())
    );
    let evidence =
        it.store.evidence(&Actor::Operator, &forms.application.id, (0.into(), it.store.now())).unwrap();
    assert_eq!(evidence.reviews.len(), 1);

    assert_has(
        &it.store.export_person(&Actor::Operator, &moved.person.id).unwrap()["moves"].to_string(),
        "Finance",
    );
    it.store.erase(&Actor::Operator, &moved.person.id).unwrap();
    assert!(it.store.moved(&Actor::Operator, &moved.id).unwrap().changes.is_empty());
}

fn without_a_manager_each_client_s_approvers_see_only_their_part(it: &Fixture) {
    let policy =
        |client, approver| format!("{{ client = '{client}', stages = [{{ approvers = ['{approver}'] }}] }}");
    let entry = format!(
        "[[applications]]\nid = 'stats'\nname = 'S'\nroles = ['User']\npolicies = [{}, {}]",
        policy("BIT", "bva2"),
        policy("BFS", "lead")
    );
    it.apply(&format!("{MOVERS}\n{entry}"), Mode::Apply).unwrap();
    for name in ["ann", "bva2"] {
        move_to(it, name, "Finance");
        write(it, &format!("fed-{name}"), ("stats", "BIT"), "User");
        write(it, &format!("fed-{name}"), ("forms", "BIT"), "Editor");
        move_to(it, name, "Legal");
    }
    let [anns, own] = &awaiting(it, "bva")[..] else { panic!() };
    assert_eq!(
        [anns, own].map(|own| asked(it, own).unwrap()),
        ["fed-bva fed-bva2 fed-gone", "fed-admin fed-bva fed-gone"]
    );
    assert_eq!(Vec::from_iter(anns.campaigns.iter().map(|own| own.application.id.as_str())), ["forms"]);
    assert_eq!(awaiting(it, "bva2").len(), 1);
    assert!(it.store.moves_in(&it.actor("lead"), &"stats".parse().unwrap(), 9).unwrap().is_empty());
    assert_eq!(refusal(it.store.moved(&it.actor("lead"), &anns.id)), Refusal::UnknownRequest);
}

fn only_a_chosen_change_of_a_value_is_a_move(it: &Fixture) {
    it.approved(None);
    let moves_after = |more: &str| {
        it.apply(&person("ann", more), Mode::Apply).unwrap();
        it.store.moves_in(&Actor::Operator, &"stats".parse().unwrap(), 9).unwrap().len()
    };
    ["attributes.department = 'Legal'", "attributes = {}"]
        .iter()
        .for_each(|more| assert_eq!(moves_after(more), 0));
    assert_eq!(
        it.apply(MOVERS, Mode::Apply).unwrap(),
        ["update settings movers: attributes, lasts, manager, unanswered"]
    );
    assert_eq!(moves_after("manager = 'lead'\nattributes = { department = 'Legal', office = 'Bern' }"), 0);
    assert_eq!(moves_after("attributes = { department = 'LEGAL', office = 'Biel' }"), 0);
    assert_eq!(moves_after("attributes = { department = 'Legal', Department = 'Sales' }"), 1);
}

fn an_erased_manager_is_a_change_of_manager(it: &Fixture) {
    it.approved(None);
    it.apply(&format!("{MOVERS}\n{}", person("ann", "manager = 'lead'")), Mode::Apply).unwrap();
    it.store.erase(&Actor::Operator, &"fed-lead".parse().unwrap()).unwrap();
    assert_eq!(awaiting(it, "bva").len(), 1);
}
