use placet_domain::Span;
use placet_domain::sign_in::app_session::Notice;
use placet_domain::sign_in::signing_key::{KeyKind, Phase, SealedKey};

use super::*;

on_both!(
    an_application_is_told_even_after_the_sign_in_at_placet_has_lapsed,
    a_refresh_token_can_be_repeated_for_a_moment_only,
    a_revocation_ends_only_the_sign_ins_that_carry_the_role,
    a_sign_out_and_a_sign_in_at_once_leave_no_application_untold,
    a_key_is_published_before_and_after_its_turn,
    sessions_and_codes_expire,
    a_code_is_redeemed_once_in_a_race,
    a_new_password_wins_over_what_was_under_way,
    pruning_takes_only_what_is_of_no_more_use,
    wrong_passwords_pause_a_name_ever_longer
);

fn a_new_password_wins_over_what_was_under_way(it: &Fixture) {
    let (thief, owner) = (it.session().0, it.session().0);
    it.store.change_password(&owner, "new hash").unwrap();
    assert_eq!(refusal(it.store.change_password(&thief, "other hash")), Refusal::SignInEnded);
    let assurance = &Assurance::password();
    let arrival = Arrival { token_hash: "late", user_agent: "", current: None, assurance, identities: &[] };
    let sign_in = |verified| it.store.sign_in_by_password(&owner.person.id, verified, &arrival);
    assert_eq!(
        (refusal(sign_in("old hash")), it.store.session("late").unwrap()),
        (Refusal::WrongPassword, None)
    );
    sign_in("new hash").unwrap();
}

fn pruning_takes_only_what_is_of_no_more_use(it: &Fixture) {
    let request = it.approved(None);
    let sign_in = it.redeem(&it.code(&it.session().0, "stats")).unwrap().app_session;
    let waiting = it.undelivered();
    it.store.mark_delivered(&[waiting[0].id]).unwrap();
    let prune_after = |span| (it.clock.advance(span), it.store.prune(&Actor::System).unwrap()).1;
    assert_eq!([Span::hours(11), Span::days(2), Span::days(28)].map(prune_after), [0, 2, 0]);
    assert!(it.store.app_session(&sign_in).unwrap().is_some());
    assert_eq!((prune_after(Span::days(3)), it.store.app_session(&sign_in).unwrap()), (1, None));
    assert_eq!(it.undelivered(), waiting[1..]);
    assert_eq!(
        (it.sign_in_to("stats").roles, it.actions(&request).is_empty()),
        (role::parse_csv("User").unwrap(), false)
    );
}

fn sessions_and_codes_expire(it: &Fixture) {
    let (session, token) = it.session();
    let code = it.code(&session, "stats");
    it.clock.advance(Span::seconds(61));
    assert!(it.redeem(&code).is_none());
    it.clock.advance(Span::hours(11));
    assert!(it.store.session(&token).unwrap().is_some());
    it.clock.advance(Span::hours(1));
    assert_eq!(it.store.session(&token).unwrap(), None);
}

fn a_code_is_redeemed_once_in_a_race(it: &Fixture) {
    let code = it.code(&it.session().0, "stats");
    let redeemed: Vec<_> = race(8, |_| it.redeem(&code)).into_iter().flatten().collect();
    assert_eq!(redeemed.len(), 1);
    assert!(
        it.store.authorized(&redeemed[0].authorized.id).unwrap().is_none(),
        "the second use revokes the first"
    );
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
    it.store.forget_wrong_passwords("ann").unwrap();
    it.store.count_wrong_password("ann", None).unwrap();
    assert!(!paused_after(0));
}

fn a_refresh_token_can_be_repeated_for_a_moment_only(it: &Fixture) {
    let code = it.code(&it.session().0, "stats");
    let first = it.redeem(&code).unwrap();
    let refresh =
        |token: &str, next| it.store.refresh(&first.authorized.application.id, token, next).unwrap();
    assert_eq!(race(8, |_| refresh(&format!("r{code}"), "second")).into_iter().flatten().count(), 8);
    it.clock.advance(Span::seconds(11));
    assert!(refresh("second", "third").is_some());
    assert!(refresh(&format!("r{code}"), "second").is_none());
    assert!(refresh("third", "fourth").is_none());

    let soon = it.store.now() + Span::minutes(1);
    assert_eq!(
        race(8, |_| it.store.use_once("jti", soon).unwrap()).into_iter().filter(|first| *first).count(),
        1
    );
}

fn a_revocation_ends_only_the_sign_ins_that_carry_the_role(it: &Fixture) {
    it.use_back_channel("https://stats.example.org/logout");
    let enter = |application| it.redeem(&it.code(&it.session().0, application)).unwrap().app_session;
    let before = enter("stats");
    let id = it.approved(None);
    let (carrying, elsewhere) = (enter("stats"), enter("forms"));
    it.store.revoke(&it.actor("bva"), &id, "Test").unwrap();
    let notices = [before, carrying, elsewhere].map(|id| it.store.app_session(&id).unwrap().unwrap().notice);
    assert_eq!(notices, [None, Some(Notice::Due), None]);
    assert_eq!(it.store.active_sign_ins(&it.actor("ann"), &"fed-ann".parse().unwrap()).unwrap().len(), 3);
}

fn a_sign_out_and_a_sign_in_at_once_leave_no_application_untold(it: &Fixture) {
    it.use_back_channel("https://stats.example.org/logout");
    for _ in 0..10 {
        let (session, _) = it.session();
        // Whoever wins the race, there is one to tell.
        let earlier = it.redeem(&it.code(&session, "stats"));
        let code = it.code(&session, "stats");
        assert_eq!(refusal(it.store.end_session(&it.actor("bva"), &session.id)), Refusal::NotAllowed);
        let issued = race(2, |number| match number {
            0 => it.redeem(&code),
            _ => it.store.end_session(&it.actor("ann"), &session.id).map(|()| None).unwrap(),
        });
        for issued in issued.into_iter().flatten().chain([earlier.unwrap()]) {
            assert_eq!(it.store.app_session(&issued.app_session).unwrap().unwrap().notice, Some(Notice::Due));
        }
        assert!(it.redeem(&it.code(&session, "stats")).is_none());
    }
}

fn an_application_is_told_even_after_the_sign_in_at_placet_has_lapsed(it: &Fixture) {
    it.use_back_channel("https://stats.example.org/logout");
    let enter = || it.redeem(&it.code(&it.session().0, "stats")).unwrap().app_session;
    let (without_role, id, with_role) = (enter(), it.approved(None), enter());
    let notices = || [&with_role, &without_role].map(|id| it.store.app_session(id).unwrap().unwrap().notice);
    it.clock.advance(Span::days(2));
    it.store.revoke(&it.actor("bva"), &id, "Test").unwrap();
    assert_eq!(notices(), [Some(Notice::Due), None]);
    it.store.end_other_sessions(&it.actor("ann"), &"fed-ann".parse().unwrap(), &it.session().0.id).unwrap();
    assert_eq!(notices(), [Some(Notice::Due); 2]);
}

fn a_key_is_published_before_and_after_its_turn(it: &Fixture) {
    let key = |id: &str, hours| SealedKey {
        id: id.to_owned(),
        kind: KeyKind::Saml,
        sealed: String::new(),
        signs_from: it.store.now() + Span::hours(hours),
    };
    let phases_after = |hours| {
        it.clock.advance(Span::hours(hours));
        let all = it.store.signing_keys().unwrap();
        all.iter().map(|key| key.phase(&all, it.store.now())).collect::<Vec<_>>()
    };
    race(3, |number| it.store.add_first_signing_key(&key(&number.to_string(), 0)).unwrap());
    it.store.rotate_signing_keys(&Actor::Operator, &[key("replaced", 48)]).unwrap();
    it.store.rotate_signing_keys(&Actor::Operator, &[key("next", 24)]).unwrap();
    assert_eq!(phases_after(23), [Phase::Signing, Phase::Next]);
    assert_eq!(phases_after(24), [Phase::Previous, Phase::Signing]);
    assert_eq!(phases_after(1), [Phase::Retired, Phase::Signing]);
}
