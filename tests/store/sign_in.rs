use placet_domain::Span;

use super::*;

on_both!(
    sessions_and_codes_expire,
    a_code_is_redeemed_once_in_a_race,
    wrong_passwords_pause_a_name_ever_longer
);

fn sessions_and_codes_expire(it: &Fixture) {
    let (session, token) = it.session();
    let code = it.code(&session, "stats");
    it.clock.advance(Span::seconds(61));
    assert!(it.store.redeem(&code, |_| true).unwrap().is_none());
    it.clock.advance(Span::hours(11));
    assert!(it.store.session(&token).unwrap().is_some());
    it.clock.advance(Span::hours(1));
    assert_eq!(it.store.session(&token).unwrap(), None);
}

fn a_code_is_redeemed_once_in_a_race(it: &Fixture) {
    let code = it.code(&it.session().0, "stats");
    let redeemed: Vec<_> =
        race(8, |_| it.store.redeem(&code, |_| true).unwrap()).into_iter().flatten().collect();
    assert_eq!(redeemed.len(), 1);
    assert!(it.store.authorized(&redeemed[0].id).unwrap().is_none(), "the second use revokes the first");
}

fn wrong_passwords_pause_a_name_ever_longer(it: &Fixture) {
    let paused_after = |seconds| {
        it.clock.advance(Span::seconds(seconds));
        it.store.password_paused_until("ann").unwrap().is_some()
    };
    race(5, |_| it.store.count_wrong_password("ann", None).unwrap());
    assert!(paused_after(20) && !paused_after(11));
    it.store.count_wrong_password("ann", None).unwrap();
    assert!(paused_after(50) && !paused_after(11));
    it.session();
    it.store.count_wrong_password("ann", None).unwrap();
    assert!(!paused_after(0));
}
