//! Renames, from the proposal to the last batch.

use placet_domain::role_names::rename::{Progress, Rename, State, Step};
use placet_domain::role_names::review::Rules;

use super::super::ledger::{self, Agreement};
use super::super::settings::{GUARDED, SHIFTING};
use super::*;

const TARGETS: [&str; 6] = [GUARDED, GUARDED, GUARDED, SHIFTING, "Payer", "ALLOW"];

impl World<'_> {
    pub(super) fn propose_rename(&mut self) -> Outcome {
        let mut unlisted = vec!["Chief", "Boss", "Head"];
        unlisted.retain(|name| self.seen.live.values().any(|own| own.role.as_str() == *name));
        let (old, new) = (self.dice.choice(unlisted).ok_or_else(nothing)?, self.pick(&TARGETS));
        self.tell(format!("{old} to {new}"));
        let (actor, names) = (self.actor_among(&["lead"]), (&old.parse().unwrap(), &new.parse().unwrap()));
        let rules = Rules { rollback_window: Span::days(3), ..Rules::default() };
        let id = self.it.store.propose_renames(&actor, names, Some(&self.application), "", rules)?.remove(0);
        self.ledger.renames.push(ledger::Rename {
            id,
            old,
            new,
            negotiators: Vec::new(),
            approvers: None,
            agreed: None,
        });
        Ok(Done::default())
    }

    /// One that is under way, with its place in the ledger.
    fn running_rename(&mut self, is_negotiated: bool) -> placet_store::Result<(usize, Rename)> {
        let all =
            self.ledger.renames.iter().map(|own| self.it.store.rename(&Actor::System, &own.id).unwrap());
        let fits = |own: &Rename| {
            State::UNDER_WAY.contains(&own.state) && own.state.is_negotiated() == is_negotiated
        };
        let fitting = Vec::from_iter(all.enumerate().filter(|(_, own)| fits(own)));
        let (number, rename) = self.dice.choice(fitting).ok_or_else(nothing)?;
        self.tell(format!("{} to {}, {:?}", rename.old, rename.new, rename.state));
        Ok((number, rename))
    }

    pub(super) fn follow_rename(&mut self) -> Outcome {
        let is_negotiated = !self.one_in(8);
        let (number, rename) = self.running_rename(is_negotiated)?;
        let eager = rename.events.iter().flat_map(|own| &own.by).filter(|_| self.one_in(4));
        let likely = Vec::from_iter(rename.awaited().iter().chain(eager).map(|own| own.id.clone()));
        let actor = self.actor_among(&Vec::from_iter(likely.iter().filter_map(|id| self.name(id))));
        let (by, other, cutover_at) =
            (self.name_of(&actor), self.pick(&TARGETS), self.it.store.now() + Span::days(3));
        let step = match (is_negotiated, self.dice.u8(..12)) {
            (true, 0) | (false, ..8) => Step::Stop,
            (false, _) => Step::Finish,
            (true, 1 | 2) => Step::Counter { name: other.parse().unwrap(), cutover_at },
            (true, _) => Step::Agree { cutover_at: Some(cutover_at) },
        };
        self.tell(format!("{step:?}"));
        self.it.store.take_rename_step(&actor, &rename.id, &step, "")?;

        let is_agreed = self.it.rename_state(&rename.id) == State::Agreed;
        let (ledger, live) = (&mut self.ledger, self.seen.live.values());
        let own = &mut ledger.renames[number];
        match (step, &mut own.approvers) {
            (Step::Counter { .. }, _) => (own.new, own.negotiators) = (other, vec![by]),
            (Step::Agree { .. }, Some(approvers)) => approvers.push(by),
            (Step::Agree { .. }, None) => {
                own.negotiators.push(by);
                own.approvers = Some(Vec::new());
            }
            _ => {}
        }
        if is_agreed {
            own.agreed = Some(Agreement {
                settings: ledger.settings.clone(),
                grants: live
                    .filter(|held| held.role.as_str() == own.old)
                    .map(|held| held.grant.clone())
                    .collect(),
                requests: ledger.requests.iter().map(|request| request.id.clone()).collect(),
            });
        }
        Ok(Done::default())
    }

    /// What the workflow would do next, if its time has come.
    pub(super) fn work_on_rename(&mut self) -> Outcome {
        let ((_, rename), actor) = (self.running_rename(false)?, self.actor(Some(Actor::System)));
        let (store, now) = (&self.it.store, self.it.store.now());
        match rename.progress() {
            Progress::CutOver { at, .. } if at <= now => store.rewrite_grants(&actor, &rename.id)?,
            Progress::Retire { at } if at <= now => store.retire_old_name(&actor, &rename.id)?,
            Progress::Restore => store.restore_grants(&actor, &rename.id)?,
            _ => return Err(nothing()),
        }
        Ok(Done::default())
    }
}
