//! Renames: proposing them, and the steps that people take.

mod parties;
mod preview;
mod rewrite;
mod row;

use diesel::prelude::*;
use placet_domain::journal::process::ProcessKind;
use placet_domain::people::person::PlatformRole;
use placet_domain::permission::Action;
use placet_domain::role_names::rename::{Event, EventKind, Parties, Rename, State, Step, in_future};
use placet_domain::role_names::review::Rules;
use placet_domain::{Actor, ApplicationId, Level, Refusal, RenameId, RoleName, Timestamp, text};

pub use self::preview::Preview;
use crate::db::query::new_id;
use crate::db::schema::renames;
use crate::db::transaction::{Hold, Tx};
use crate::{Result, Store};

impl Tx<'_> {
    /// Call it with the application's roles held.
    fn check_names(&mut self, rename: &Rename) -> Result<()> {
        let list = self.master_list()?;
        if !list.approves(&rename.new) {
            return Err(Refusal::NotOnList {
                value: rename.new.to_string(),
                suggestions: list.suggested_names(&rename.new),
            }
            .into());
        }
        // Chains of running renames could not be rolled back one by one.
        let others = renames::table
            .filter(renames::application_id.eq(rename.application.id.as_str()))
            .filter(renames::id.ne(rename.id.as_str()))
            .filter(renames::state.eq_any(State::UNDER_WAY.map(<&str>::from)))
            .select((renames::old_name, renames::new_name));
        let (definition, renamings) = self.definition_and_renamings(&rename.application.id)?;
        let is_offered = |name: &RoleName| {
            definition
                .roles
                .iter()
                .chain(&definition.approval_only)
                .any(|own| renamings.settled(own) == *name)
        };
        for (old, new) in others.load::<(String, String)>(self.conn)? {
            let (old, new): (RoleName, RoleName) = (old.parse()?, new.parse()?);
            // Two names that become one would share each other's rules, unasked.
            let converges = new == rename.new && (is_offered(&old) || is_offered(&rename.old));
            if converges || old == rename.old || old == rename.new || new == rename.old {
                return Err(Refusal::CaseOpen.into());
            }
        }
        if rename.old == rename.new {
            return Err(Refusal::CaseOpen.into());
        }
        let both = [rename.old.clone(), rename.new.clone()].into();
        let application = renamings.applied_to(definition, self.now);
        application.check_conflicts(&both)?;

        let mut unapproved = application.auto_roles();
        for stored in self.stored_rules()? {
            let listed = stored.versions().flat_map(|own| own.roles_in(&application.id));
            unapproved.extend(listed.map(|role| renamings.current(&role, self.now)));
        }
        match [(&rename.old, &rename.new), (&rename.new, &rename.old)]
            .into_iter()
            .find(|(one, other)| unapproved.contains(*one) && application.guards(other))
        {
            Some((automatic, guarded)) => {
                Err(Refusal::ApprovalOnly { value: automatic.to_string(), role: guarded.to_string() }.into())
            }
            None => Ok(()),
        }
    }

    /// Reads it under its application's lock, and saves it if `work` changed it.
    fn change_rename<T>(
        &mut self,
        actor: &Actor,
        id: &RenameId,
        work: impl FnOnce(&mut Self, &mut Rename) -> Result<T>,
    ) -> Result<T> {
        let application = self.rename(id)?.application.id;
        self.hold_roles(&application, Hold::Alone)?;
        let before = self.rename(id)?;
        let mut rename = before.clone();
        let outcome = work(self, &mut rename)?;
        if rename != before {
            self.save_rename(actor, Some(&before), &rename)?;
        }
        Ok(outcome)
    }
}

impl Store {
    /// Settles a conflict: proposes `new` to each application that uses `old` and has not been asked yet.
    pub fn propose_renames(
        &self,
        actor: &Actor,
        (old, new): (&RoleName, &RoleName),
        only: Option<&ApplicationId>,
        note: &str,
        rules: Rules,
    ) -> Result<Vec<RenameId>> {
        self.propose_renames_for(actor, (old, new), only, note, rules, None)
    }

    /// With a time for the cut-over, which the owners can take or change.
    pub fn propose_renames_for(
        &self,
        actor: &Actor,
        (old, new): (&RoleName, &RoleName),
        only: Option<&ApplicationId>,
        note: &str,
        rules: Rules,
        cutover_at: Option<Timestamp>,
    ) -> Result<Vec<RenameId>> {
        actor.require(Action::Review)?;
        let (by, note) = (Some(actor.in_person()?), text::paragraph("note", note)?);
        self.write(|tx| {
            let cutover_at = cutover_at.map(|at| in_future(at, tx.now)).transpose()?;
            tx.lock_installation()?;
            if tx.master_list()?.approves(old) {
                return Err(Refusal::AlreadyListed { value: old.to_string() }.into());
            }
            let mut uses = tx.uses(|value| value == old)?.remove(old).unwrap_or_default();
            uses.retain(|own| own.rename.is_none() && only.is_none_or(|only| own.application.id == *only));
            let (mut ids, mut obstacle) = (Vec::new(), Refusal::NothingToRename { value: old.to_string() });
            for own in uses {
                tx.hold_roles(&own.application.id, Hold::Alone)?;
                let rename = Rename {
                    id: new_id().parse()?,
                    application: own.application,
                    old: old.clone(),
                    new: new.clone(),
                    rules,
                    state: State::Proposed,
                    cutover_at,
                    events: vec![Event {
                        kind: EventKind::Proposed,
                        by: by.clone(),
                        note: note.clone(),
                        at: tx.now,
                    }],
                    parties: Parties::default(),
                };
                match tx.check_names(&rename) {
                    // The others go ahead, and the value stays flagged for this application.
                    Err(crate::Error::Refused(refusal)) => {
                        obstacle = refusal;
                        continue;
                    }
                    checked => checked?,
                }
                tx.save_rename(actor, None, &rename)?;
                tx.wake(&ProcessKind::Rename.of(&rename.id))?;
                ids.push(rename.id);
            }
            if ids.is_empty() { Err(obstacle.into()) } else { Ok(ids) }
        })
    }

    /// Those in which it is this person's turn.
    pub fn renames_awaiting(&self, person: &placet_domain::PersonId) -> Result<Vec<Rename>> {
        self.snapshot(|tx| {
            let negotiated = State::UNDER_WAY.into_iter().filter(|state| state.is_negotiated());
            let open = renames::table.filter(renames::state.eq_any(negotiated.map(<&str>::from)));
            let ids: Vec<String> = open.order(renames::id).select(renames::id).load(tx.conn)?;
            let mut all = ids.iter().map(|id| tx.rename(&id.parse()?)).collect::<Result<Vec<_>>>()?;
            all.retain(|rename| rename.awaits(person));
            Ok(all)
        })
    }

    /// As from a sign-in of the usual level.
    pub fn take_rename_step(&self, actor: &Actor, id: &RenameId, step: &Step, note: &str) -> Result<()> {
        self.take_rename_step_at(actor, Level::default(), id, step, note)
    }

    /// `level` is that of the actor's sign-in.
    pub fn take_rename_step_at(
        &self,
        actor: &Actor,
        level: Level,
        id: &RenameId,
        step: &Step,
        note: &str,
    ) -> Result<()> {
        let note = text::paragraph("note", note)?;
        self.write(|tx| {
            let note = note.clone();
            tx.change_rename(actor, id, |tx, rename| {
                actor.require(Action::Follow(rename))?;
                let by = tx.active_person(&actor.in_person()?.id)?;
                // Each part falls to these roles where nobody else has it.
                if by.is_admin() || by.is(PlatformRole::DataQualityLead) {
                    level.require(tx.guards()?.admin_level())?;
                }
                let by = by.named();
                if matches!(step, Step::Agree { .. }) {
                    rename.require_level(&by.id, level)?;
                }
                rename.take(step, by, note, tx.now)?;
                if matches!(step, Step::Agree { .. } | Step::Counter { .. }) {
                    tx.check_names(rename)
                } else {
                    Ok(())
                }
            })?;
            if matches!(step, Step::Agree { .. }) {
                let application = tx.rename(id)?.application.id;
                tx.require_separation_of_all(&application)?;
            }
            tx.wake(&ProcessKind::Rename.of(id))
        })
    }

    pub fn rename(&self, actor: &Actor, id: &RenameId) -> Result<Rename> {
        let rename = self.snapshot(|tx| tx.rename(id))?;
        actor.require(Action::ViewRename(&rename))?;
        Ok(rename)
    }

    /// Newest first: all that are under way, and the latest of the others.
    pub fn renames(&self, actor: &Actor) -> Result<Vec<Rename>> {
        self.snapshot(|tx| {
            let under_way = renames::state.eq_any(State::UNDER_WAY.map(<&str>::from));
            let newest = renames::table.order(renames::id.desc()).select(renames::id);
            let mut ids: Vec<String> = newest.filter(under_way.clone()).load(tx.conn)?;
            ids.extend(newest.filter(diesel::dsl::not(under_way)).limit(50).load::<String>(tx.conn)?);
            let mut all = ids.iter().map(|id| tx.rename(&id.parse()?)).collect::<Result<Vec<_>>>()?;
            all.retain(|rename| actor.may(Action::ViewRename(rename)));
            Ok(all)
        })
    }
}
