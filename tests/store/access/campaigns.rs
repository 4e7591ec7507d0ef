//! Access reviews.

use placet_domain::access::campaign::{Campaign, Outcome};
use placet_domain::catalog::review_plan::Verdict;
use placet_domain::{CampaignId, Span};
use placet_store::{ItemFilter, Selection};

use super::*;

on_both!(
    bvas_keep_and_revoke_but_not_their_own,
    a_bva_reviews_only_their_own_client,
    racing_reviewers_give_one_verdict,
    a_revocation_takes_an_extension_along,
    a_new_request_passes_the_mails_about_revocations,
);

impl Fixture {
    pub fn campaign(&self, by: &str, unanswered: Verdict) -> placet_store::Result<Campaign> {
        let id = self.store.start_campaign(
            &self.actor(by),
            &"stats".parse().unwrap(),
            self.store.now() + Span::days(14),
            unanswered,
        )?;
        self.store.campaign(&self.actor(by), &id)
    }

    pub fn review(
        &self,
        by: &str,
        id: &CampaignId,
        positions: &[i64],
        verdict: Verdict,
    ) -> placet_store::Result<usize> {
        self.store.give_verdicts(&self.actor(by), id, &Selection::Positions(positions, verdict), "")
    }

    pub fn tally(&self, campaign: &Campaign) -> Vec<(Outcome, i64)> {
        Vec::from_iter(self.store.campaign_tally(&Actor::Operator, campaign).unwrap())
    }
}

fn bvas_keep_and_revoke_but_not_their_own(it: &Fixture) {
    for (name, roles) in [("bva", "User"), ("lead", "Gone,User"), ("ann", "Editor,User")] {
        it.add(name, roles).unwrap();
    }
    it.sign_in_to("stats");
    assert_eq!(refusal(it.campaign("lead", Verdict::Keep)), Refusal::NotAllowed);
    let campaign = it.campaign("bva", Verdict::Revoke).unwrap();
    assert!(matches!(refusal(it.campaign("bva2", Verdict::Keep)), Refusal::CampaignOpen { .. }));
    let items = |search: &str| {
        it.store
            .campaign_items(
                &it.actor("bva"),
                &campaign,
                &ItemFilter { search: search.into(), ..Default::default() },
                9,
            )
            .unwrap()
            .0
    };
    assert_eq!(
        Vec::from_iter(items("").iter().map(|own| own.holder.last_sign_in.is_some())),
        [false, false, false, true, true]
    );
    assert_eq!([items("ZOË").len(), items("editor").len(), items("%").len()], [2, 1, 0]);

    assert_eq!(refusal(it.review("bva", &campaign.id, &[1, 4], Verdict::Keep)), Refusal::OwnAccess);
    assert_eq!(refusal(it.review("lead", &campaign.id, &[4], Verdict::Keep)), Refusal::NotAllowed);
    assert_eq!(it.review("bva", &campaign.id, &[4], Verdict::Revoke).unwrap(), 1);
    assert_eq!(it.held("ann"), "User");
    it.write("lead", placet_domain::access::ail::Write::Replace(role::parse_csv("User").unwrap())).unwrap();
    assert_eq!(
        it.store.give_verdicts(&it.actor("bva"), &campaign.id, &Selection::KeepMatching(""), "").unwrap(),
        2
    );
    assert_eq!(
        it.tally(&campaign),
        [(Outcome::Kept, 2), (Outcome::Revoked, 1), (Outcome::Gone, 1), (Outcome::Open, 1)]
    );
    assert_eq!(
        it.store.campaign_progress(&Actor::System, &campaign.id).unwrap().unwrap().awaited,
        ["fed-bva2".parse().unwrap()]
    );

    it.clock.advance(Span::days(15));
    assert_eq!(refusal(it.review("bva2", &campaign.id, &[1], Verdict::Keep)), Refusal::CampaignOver);
    for _ in 0..2 {
        it.store.settle_unanswered(&Actor::System, &campaign.id).unwrap();
        assert_eq!(it.store.campaign_progress(&Actor::System, &campaign.id).unwrap(), None);
    }
    assert_eq!((it.held("bva"), it.held("lead")), (String::new(), "User".into()));
    assert_eq!(it.tally(&campaign)[2], (Outcome::RevokedUnanswered, 1));
}

fn a_bva_reviews_only_their_own_client(it: &Fixture) {
    let policies = "{ client = 'BIT', stages = [{ approvers = ['bva'] }] }, { client = 'BFS', stages = [{ approvers = ['bva2'] }] }";
    it.apply(
        &format!("[[applications]]\nid = 'stats'\nname = 'S'\nroles = ['User']\npolicies = [{policies}]"),
        Mode::Apply,
    )
    .unwrap();
    let (stats, write) = (
        Actor::Application("stats".parse().unwrap()),
        placet_domain::access::ail::Write::Replace(role::parse_csv("User").unwrap()),
    );
    for (person, client) in [("fed-bva", "BIT"), ("fed-ann", "BFS")] {
        it.store.write_ail(&stats, &person.parse().unwrap(), client.parse().ok().as_ref(), &write).unwrap();
    }
    let campaign = it.campaign("admin", Verdict::Keep).unwrap();
    let reviewers = it.store.campaign_progress(&Actor::System, &campaign.id).unwrap().unwrap().awaited;
    assert_eq!(json!(reviewers), json!(["fed-admin", "fed-bva2"]));
    assert_eq!(
        it.store.campaign_items(&it.actor("bva"), &campaign, &Default::default(), 9).unwrap().0.len(),
        1
    );
    assert_eq!(
        it.store.current_holders(&it.actor("bva"), &campaign.application.id, "", None, 9).unwrap().0.len(),
        1
    );
    assert_eq!(
        (it.review("bva", &campaign.id, &[2], Verdict::Revoke).unwrap(), it.held("ann")),
        (0, "User".into())
    );
}

fn racing_reviewers_give_one_verdict(it: &Fixture) {
    it.add("ann", "User").unwrap();
    let campaign = it.campaign("bva", Verdict::Keep).unwrap();
    let counted = race(2, |number| {
        it.review(["bva", "bva2"][number], &campaign.id, &[1], [Verdict::Keep, Verdict::Revoke][number])
            .unwrap()
    });
    assert_eq!((counted[0] + counted[1], it.held("ann").is_empty()), (1, counted[1] == 1));
}

fn a_revocation_takes_an_extension_along(it: &Fixture) {
    it.approved(Some(Span::days(30)));
    let campaign = it.campaign("bva", Verdict::Keep).unwrap();
    it.approved(Some(Span::days(300)));
    it.add("ann", "Other").unwrap();
    it.review("bva", &campaign.id, &[1], Verdict::Revoke).unwrap();
    assert_eq!(it.held("ann"), "Other");
}

fn a_new_request_passes_the_mails_about_revocations(it: &Fixture) {
    use placet_domain::journal::process::{Lane, ProcessKind};

    for name in ["ann", "lead", "bva2"] {
        it.add(name, "User").unwrap();
    }
    it.review("bva", &it.campaign("bva", Verdict::Keep).unwrap().id, &[1, 2, 3], Verdict::Revoke).unwrap();
    it.request("stats", &["R&D"]);
    let next = it.store.undelivered(Lane::Background, 2).unwrap();
    assert_eq!(
        Vec::from_iter(next.iter().map(|own| own.process.kind)),
        [ProcessKind::Approval, ProcessKind::MailRetry]
    );
}
