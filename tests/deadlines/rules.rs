//! The workflows that apply the rules, and follow people's moves and end dates.

use placet_store::Mode;

use super::*;
use crate::store::access::rules::person;

#[test]
fn a_role_that_a_conflict_held_back_comes_within_an_hour_of_its_end() {
    let time = Skipping::start();
    let it = &time.fixture;
    let apart = "conflicts = [['User', 'R&D']]\nail_lookup";
    it.apply(&include_str!("../fixtures/catalog.toml").replacen("ail_lookup", apart, 1), Mode::Apply)
        .unwrap();
    it.approved(Some(Span::hours(2)));
    let rule = "[[rules]]\nid = 'r'\nwhen = 'username eq ann'\nclient = 'BIT'\ngrants = [{ application = 'stats', roles = ['R&D'] }]";
    it.apply(rule, Mode::Apply).unwrap();
    time.skip(Span::minutes(90));
    assert_eq!(it.roles_of("ann"), "User");
    // The store's clock follows each skip, so it takes one more for the workflow to find the end passed.
    [100, 61].into_iter().for_each(|minutes| time.skip(Span::minutes(minutes)));
    assert_eq!(it.roles_of("ann"), "R&D");
    time.finish(ProcessKind::Rules.of(&"all"), "rules");
}

#[test]
fn a_sign_in_ends_when_a_role_is_no_longer_kept() {
    let (time, application) = (Skipping::start(), Stub::start());
    let it = &time.fixture;
    it.use_back_channel(&application.url);
    let rule = |name| {
        let entry = "[[rules]]\nid = 'r'\nclient = 'BIT'\nkeep_for = '1h'\ngrants = [{ application = 'stats', roles = ['User'] }]";
        it.apply(&format!("{entry}\nwhen = 'username eq {name}'"), Mode::Apply).unwrap();
        time.skip(Span::minutes(1));
    };
    rule("ann");
    it.sign_in_to("stats");
    rule("lead");
    time.skip(Span::minutes(55));
    assert_eq!(application.calls().len(), 0);
    time.skip(Span::minutes(6));
    until("the logout", || application.calls().len() == 1);
}

#[test]
fn an_end_date_disables_whoever_still_has_it_and_tells_their_applications() {
    let (time, application) = (Skipping::start(), Stub::start());
    let it = &time.fixture;
    it.use_back_channel(&application.url);
    let end = it.store.now() + Span::hours(1);
    let set_end = |name, end| it.apply(&person(name, &format!("end_date = '{end}'")), Mode::Apply).unwrap();
    for (name, end) in [("ann", end), ("lead", end), ("lead", end + Span::days(9))] {
        set_end(name, end);
    }
    it.sign_in_to("stats");
    time.skip(Span::minutes(55));
    assert_eq!(application.calls().len(), 0);
    time.skip(Span::minutes(6));
    until("the logout", || application.calls().len() == 1);
    let is_active = |id: &str| it.store.person(&id.parse().unwrap()).unwrap().active;
    assert_eq!([is_active("fed-ann"), is_active("fed-lead")], [false, true]);
    time.finish(ProcessKind::EndDate.of(&end), "end-date");
}
