//! A grant's period, its explanation, and what is left when people and applications go.

use placet_domain::Span;
use placet_domain::access::request::State;
use placet_domain::access::request::timeline::Standing;

use super::lifecycle::{APART, BY_BVA};
use super::*;

on_both!(
    a_grant_holds_from_its_start_to_its_end_with_no_worker,
    an_automatic_role_can_be_extended_once_its_end_is_near,
    a_role_is_revoked_whichever_grants_give_it,
    each_role_has_its_reason,
    a_decision_can_be_read_after_role_and_application_are_gone,
    an_erased_person_leaves_facts_and_no_details,
    only_a_grant_that_follows_without_a_gap_spares_the_warning,
    a_search_for_a_role_ignores_the_case_of_any_letter,
);

impl Fixture {
    pub fn held(&self, name: &str) -> String {
        let actor = self.actor(name);
        role::join(
            &self
                .store
                .grants(&actor, actor.person().unwrap())
                .unwrap()
                .into_iter()
                .map(|own| own.role)
                .collect(),
            ",",
        )
    }

    pub fn granted(&self, submission: &Submission) -> RequestId {
        let id = self
            .store
            .submit(&Actor::Application(submission.application.clone()), submission, None)
            .unwrap()
            .id;
        self.approve_as("bva", &id);
        self.store.grant(&Actor::System, &id).unwrap();
        id
    }

    fn revoke_role(&self, by: &str, role: &str) -> placet_store::Result<()> {
        let place = (&"stats".parse().unwrap(), &"BIT".parse().unwrap());
        self.store.revoke_role(
            &self.actor(by),
            &"fed-ann".parse().unwrap(),
            place,
            &role.parse().unwrap(),
            "Moved to Bern",
        )
    }

    fn reasons(&self, viewer: &str) -> placet_store::Result<String> {
        let place = (&"stats".parse().unwrap(), &"BIT".parse().unwrap());
        let roles = self.store.explain(&self.actor(viewer), &"fed-ann".parse().unwrap(), place)?.roles;
        Ok(Vec::from_iter(
            roles.iter().map(|own| format!("{} {}", own.role, json!(own)["reason"].as_str().unwrap())),
        )
        .join(", "))
    }
}

fn a_grant_holds_from_its_start_to_its_end_with_no_worker(it: &Fixture) {
    it.payments(APART, &format!("max_duration = '10d', {BY_BVA}")).unwrap();
    let mut submission = Submission {
        starts_at: Some(it.store.now() + Span::days(20)),
        ..it.submission("ann", "stats", &["Payer"])
    };
    submission.terms.valid_until = Some(it.store.now() + Span::days(5));
    assert_eq!(refusal(it.store.submit(&it.actor("ann"), &submission, None)), Refusal::EndBeforeStart);
    submission.terms.valid_until = None;
    let id = it.granted(&submission);
    assert_eq!(
        (it.sign_in_to("stats").roles.len(), it.case(&id).request.standing(it.store.now())),
        (0, Standing::Scheduled)
    );
    assert!(matches!(refusal(it.ask("ann", &["Checker"])), Refusal::RolesConflict { .. }));
    for (days, held) in [(19, ""), (2, "Payer"), (8, "Payer"), (2, "")] {
        it.clock.advance(Span::days(days));
        assert_eq!(it.sign_in_to("stats").ail_programs, held);
    }
}

fn an_automatic_role_can_be_extended_once_its_end_is_near(it: &Fixture) {
    it.payments("[]", "auto_roles = ['User'], max_duration = '30d'").unwrap();
    it.store.grant(&Actor::System, &it.ask("ann", &[]).unwrap()).unwrap();
    it.clock.advance(Span::days(22));
    assert_eq!(refusal(it.ask("ann", &[])), Refusal::AlreadyHeld);
    it.clock.advance(Span::days(2));
    it.store.grant(&Actor::System, &it.ask("ann", &[]).unwrap()).unwrap();
    assert_eq!(refusal(it.ask("ann", &[])), Refusal::AlreadyHeld);
    it.clock.advance(Span::days(20));
    assert_eq!(it.held("ann"), "User");
}

fn a_role_is_revoked_whichever_grants_give_it(it: &Fixture) {
    it.use_back_channel("https://stats.example.org/notice");
    it.add("ann", "User,Written").unwrap();
    let mut submission = it.submission("ann", "stats", &["R&D", "Power User"]);
    submission.terms.valid_until = Some(it.store.now() + Span::days(9));
    it.granted(&submission);
    let id = it.granted(&it.submission("ann", "stats", &["R&D", "Power User"]));
    let sign_in = it.redeem(&it.code(&it.session().0, "stats")).unwrap().app_session;

    assert_eq!(refusal(it.revoke_role("lead", "R&D")), Refusal::NotAllowed);
    ["R&D", "Written"].into_iter().for_each(|role| it.revoke_role("bva", role).unwrap());
    assert_eq!((it.held("ann"), it.case(&id).request.revoked_at), ("Power User,User".into(), None));
    assert_eq!(it.case(&id).timeline().last().unwrap().note, "Moved to Bern");
    assert!(it.store.app_session(&sign_in).unwrap().unwrap().ended_at.is_some());
    it.revoke_role("ann", "Power User").unwrap();
    assert_eq!(it.case(&id).request.standing(it.store.now()), Standing::Revoked);
    assert_eq!(refusal(it.revoke_role("bva", "R&D")), Refusal::NothingToRevoke);
}

fn each_role_has_its_reason(it: &Fixture) {
    it.payments(APART, &format!("max_duration = '10d', {BY_BVA}")).unwrap();
    let is = |expected: &str| assert_eq!(it.reasons("ann").unwrap(), expected);
    is("Checker on-approval, Payer on-approval, User on-approval");
    it.granted(&it.submission("ann", "stats", &["Payer"]));
    let id = it.ask("ann", &["User"]).unwrap();
    is("Payer held, Checker conflict, User waiting");
    it.decide("bva", &id, Verdict::Deny).unwrap();
    it.add("ann", "Written").unwrap();
    it.revoke_role("bva", "Written").unwrap();
    it.clock.advance(Span::days(11));
    is("Checker on-approval, Payer ended, User denied, Written revoked");
    assert_eq!((it.reasons("bva").is_ok(), refusal(it.reasons("lead"))), (true, Refusal::NoSuchUser));
}

/// No workflow has run here, so there is no history to lean on.
fn a_decision_can_be_read_after_role_and_application_are_gone(it: &Fixture) {
    let (id, open) = (it.granted(&it.submission("ann", "stats", &["R&D"])), it.request("stats", &["User"]));
    it.payments("[]", BY_BVA).unwrap();
    let token = it.redeem(&it.code(&it.session().0, "stats")).unwrap().authorized.id;
    it.apply("[[applications]]\nid = 'stats'\nname = 'Gone'\nretired = true", Mode::Apply).unwrap();
    assert!(it.store.authorized(&token).unwrap().is_none());
    assert_eq!((it.held("ann"), it.case(&open).request.state), (String::new(), State::Withdrawn));
    assert!(it.store.applications().unwrap().iter().all(|own| own.id.as_str() != "stats"));
    for reader in ["ann", "bva", "admin"] {
        let case = it.store.case(&it.actor(reader), &id).unwrap();
        let (asked, decided) = (&case.timeline()[0], &case.decisions[0]);
        assert_eq!(
            (asked.roles.len(), case.request.person.name.as_str(), decided.by.name.as_str()),
            (1, "Zoë O'Brien", "First Approver")
        );
        assert_eq!(
            (case.request.justification.as_str(), case.request.standing(it.store.now())),
            ("For the quarterly figures", Standing::Revoked)
        );
    }
}

fn an_erased_person_leaves_facts_and_no_details(it: &Fixture) {
    let (ann, admin) = ("fed-ann".parse().unwrap(), it.actor("admin"));
    it.team(&["ann"]);
    let id = it.granted(&it.submission("ann", "stats", &["R&D", "User"]));
    it.sign_in_to("stats");
    it.revoke_role("bva", "User").unwrap();
    it.store
        .ask_requester(&it.actor("bva"), &it.request("stats", &["Power User"]), "Still in Basel?")
        .unwrap();
    let details = ["Brien", "ann@example.org", "quarterly", "Bern", "Basel", "\"Team\""];
    let export = || it.store.export_person(&admin, &ann).unwrap().to_string();
    details.iter().for_each(|detail| assert_has(&export(), detail));
    assert_eq!(refusal(it.store.export_person(&it.actor("bva"), &ann)), Refusal::NotAllowed);

    assert_eq!(refusal(it.store.erase(&it.actor("bva"), &ann)), Refusal::NotAllowed);
    assert_eq!(refusal(it.store.erase(&admin, admin.person().unwrap())), Refusal::LastAdministrator);
    it.store.erase(&admin, &ann).unwrap();
    assert_eq!(details.iter().find(|detail| export().contains(**detail)), None);
    assert_eq!(
        (it.held("ann"), it.case(&id).decisions[0].by.name.as_str()),
        (String::new(), "First Approver")
    );
    assert_has(
        &refusal(it.apply(include_str!("../../fixtures/catalog.toml"), Mode::Apply)).to_string(),
        "has been erased",
    );
}

fn only_a_grant_that_follows_without_a_gap_spares_the_warning(it: &Fixture) {
    let (ann, end) = (
        "fed-ann".parse().unwrap(),
        it.case(&it.approved(Some(Span::days(30)))).request.terms.valid_until.unwrap(),
    );
    let first = it.store.grants(&it.actor("ann"), &ann).unwrap().remove(0).id;
    for (gap, is_warned) in [(Span::days(5), true), (Span::seconds(1), false)] {
        let later = Submission { starts_at: Some(end + gap), ..it.submission("ann", "stats", &["User"]) };
        let id = it.store.submit(&it.actor("ann"), &later, None).unwrap().id;
        it.decide("bva", &id, Verdict::Approve).unwrap();
        it.store.grant(&Actor::System, &id).unwrap();
        assert_eq!(it.store.ending(&Actor::System, &ann, &first).unwrap().is_some(), is_warned);
    }
}

fn a_search_for_a_role_ignores_the_case_of_any_letter(it: &Fixture) {
    it.add("ann", "Économiste").unwrap();
    let (found, _) =
        it.store.current_holders(&Actor::Operator, &"stats".parse().unwrap(), "économiste", None, 9).unwrap();
    assert_eq!(found.len(), 1);
}
