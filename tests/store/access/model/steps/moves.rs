//! The review after a change of team, and an end date.

use placet_domain::catalog::review_plan::Verdict;
use placet_domain::people::leaver::Allowance;
use placet_store::Selection;

use super::*;

impl World<'_> {
    /// Gives a verdict in the latest, or lets its deadline pass.
    pub(super) fn review_move(&mut self) -> Outcome {
        let store = &self.it.store;
        let moved = store.moves_in(&Actor::Operator, &self.application, 1)?.pop().ok_or_else(nothing)?;
        let (campaign, mover) = (&moved.campaigns[0], self.name(&moved.person.id).unwrap());
        store.campaign_progress(&Actor::System, &moved.id)?.ok_or_else(nothing)?;
        if !campaign.takes_verdicts(store.now()) {
            return store.settle_unanswered(&Actor::System, &moved.id).map(|()| Done::taking());
        }
        let actor = self.actor_among(&[mover, "bob", "cat", "admin"]);
        let verdict = self.pick(&[Verdict::Keep, Verdict::Revoke]);
        let count = store.give_verdicts(&actor, &campaign.id, &Selection::Positions(&[1], verdict), "")?;
        assert!(count == 0 || self.name_of(&actor) != mover, "{mover} has reviewed themselves");
        Ok(if verdict == Verdict::Revoke { Done::taking() } else { Done::default() })
    }

    /// They are brought back at once, with nothing but what the rule gives.
    pub(super) fn pass_end_date(&mut self) -> Outcome {
        let (it, name) = (self.it, self.pick(&PEOPLE[..3]));
        if self.ledger.disabled.contains(name) {
            return Err(nothing());
        }
        self.tell(name.to_owned());
        let (entry, end) = (self.person_entry(name, true), it.store.now() + Span::hours(1));
        it.apply(&format!("{entry}end_date = '{end}'"), Mode::Apply)?;
        it.clock.advance(Span::hours(2));
        assert_eq!(it.store.grants(&self.as_person(name), &self.id(name))?, []);
        while it.store.disable_past_end_date(&Actor::System, end)? {}
        assert_eq!(it.store.held_grants(&self.as_person(name), &self.id(name))?, []);
        let (back, allowance) = (
            toml::from_str(&format!("{entry}end_date = ''")).unwrap(),
            Allowance { revive: true, ..Default::default() },
        );
        it.store.apply_within(&Actor::Operator, &back, &Default::default(), Mode::Apply, allowance)?;
        Ok(Done { is_clock: true, has_changed_rule: true, ..Done::taking() })
    }
}
