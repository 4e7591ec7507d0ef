//! A person's start date and end date.

use placet_domain::Span;

use super::rules::{FINANCE, person, rule};
use super::*;

on_both!(
    someone_who_has_yet_to_begin_is_not_asked,
    access_begins_and_ends_with_no_worker,
    a_date_that_has_passed_disables_and_keeps_one_administrator
);

fn sign_in(it: &Fixture) -> placet_store::Result<()> {
    let token_hash = &secret::token().unwrap();
    let arrival = Arrival {
        token_hash,
        user_agent: "",
        current: None,
        assurance: &Assurance::password(),
        identities: &[],
    };
    it.store.sign_in(&"fed-ann".parse().unwrap(), &arrival)
}

fn access_begins_and_ends_with_no_worker(it: &Fixture) {
    let (start, end) = (it.store.now() + Span::days(1), it.store.now() + Span::days(1) + Span::hours(2));
    let (_, early) = it.session();
    it.apply(&rule(FINANCE, "['User']", ""), Mode::Apply).unwrap();
    let entry = person(
        "ann",
        &format!("attributes.department = 'Finance'\nstart_date = '{start}'\nend_date = {end}"),
    );
    it.apply(&entry, Mode::Apply).unwrap();
    let stats = Actor::Application("stats".parse().unwrap());
    let told = || {
        let listed = it.store.users_of(&stats, &"stats".parse().unwrap(), None, None, 9).unwrap().0.remove(0);
        [it.store.look_up_ail(&stats, &listed.person.id, None).unwrap().ail_programs, listed.ail_programs]
    };
    assert_eq!(
        (refusal(sign_in(it)), told()),
        (Refusal::NotStarted { at: start }, ["", ""].map(String::from))
    );
    assert!(it.store.session(&early).unwrap().is_none());

    it.clock.advance(Span::hours(25));
    let (session, token) = it.session();
    assert_eq!(session.expires_at, end);
    let issued = it.redeem(&it.code(&session, "stats")).unwrap();
    assert_eq!((issued.claims.roles.len(), told()), (1, ["User", "User"].map(String::from)));

    it.clock.advance(Span::hours(2));
    assert!(it.store.session(&token).unwrap().is_none());
    assert_eq!((refusal(sign_in(it)), told()), (Refusal::Disabled, ["", ""].map(String::from)));
    assert!(it.store.disable_past_end_date(&Actor::System, end).unwrap());
    assert!(!it.store.disable_past_end_date(&Actor::System, end).unwrap());

    // A file can be old, so a later date in one is not enough.
    let changes = it.apply(&person("ann", "active = true\nend_date = ''"), Mode::Apply).unwrap();
    assert!(changes[0].starts_with("leave user ann disabled"), "{changes:?}");
}

fn a_date_that_has_passed_disables_and_keeps_one_administrator(it: &Fixture) {
    it.approved(None);
    let fault = |name, more| refusal(it.apply(&person(name, more), Mode::Apply)).to_string();
    assert_has(&fault("ann", "end_date = '31.3.2031'"), "31.3.2031");
    assert_has(
        &fault("ann", "start_date = 2131-01-02\nend_date = 2131-01-01"),
        &Refusal::EndBeforeStart.to_string(),
    );
    assert_has(&fault("admin", "end_date = 2131-01-01"), "one administrator must have access now");
    it.apply(&person("ann", "active = true\nend_date = 2001-01-01"), Mode::Apply).unwrap();
    assert!(it.actions(&"fed-ann").contains(&"person.access-ended".to_owned()));
    let exported = it.store.export_catalog(&Actor::Operator).unwrap().users.remove(1);
    assert_eq!((exported.active, exported.end_date.as_deref()), (Some(false), Some("2001-01-01")));
}

fn someone_who_has_yet_to_begin_is_not_asked(it: &Fixture) {
    it.apply(&person("bva", "start_date = 2131-01-01"), Mode::Apply).unwrap();
    let case = it.case(&it.request("stats", &["User"]));
    assert_eq!(Vec::from_iter(case.awaited().map(|own| own.id.as_str())), ["fed-bva2"]);
}
