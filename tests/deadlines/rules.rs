//! The workflow that applies the rules.

use placet_store::Mode;

use super::*;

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
