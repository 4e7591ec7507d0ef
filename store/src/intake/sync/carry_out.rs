//! Carries out a plan, a short write at a time. Each looks again at what it changes.

use std::collections::{BTreeSet, HashSet};
use std::time::{Duration, Instant};

use diesel::prelude::*;
use placet_domain::intake::sync::loss::Part;
use placet_domain::intake::sync::reading::Reading;
use placet_domain::intake::sync::run::{Kind, Note};
use placet_domain::people::group::Group;
use placet_domain::people::leaver::Origin;
use placet_domain::people::person::Person;
use placet_domain::{Actor, DirectoryId, GroupId, PersonId, Refusal};
use serde_json::json;

use super::groups::Stored;
use super::names::Release;
use super::step::Step;
use super::{Claim, SyncPlan};
use crate::access::Affected;
use crate::db::schema::people;
use crate::db::transaction::Tx;
use crate::people::GroupLink;
use crate::{Error, Result, Store};

/// Disabling someone is much work, and others wait for a batch.
pub(super) const CHANGES_AT_ONCE: usize = 50;
/// So many have the rules applied in the same write.
pub(super) const NEWCOMERS_AT_ONCE: usize = 250;
pub(super) const MEMBERS_AT_ONCE: usize = 250;
/// A write takes on no further batch after this long.
const LONGEST_WRITE: Duration = Duration::from_millis(40);

const BY: &Actor = &Actor::System;

#[derive(Debug)]
pub(super) enum Batch {
    EndedHolds(Vec<(PersonId, Part)>),
    NewHolds(Vec<(PersonId, Part)>),
    /// How many people those are of.
    Held(usize),
    Changes(Vec<Step>),
    Releases(Vec<Release>),
    Newcomers(Vec<Step>),
    Group(Option<Stored>, Group, GroupLink),
    Additions(GroupId, Vec<usize>),
    Removals(GroupId, BTreeSet<PersonId>),
    GroupSettled(GroupId, GroupLink),
    GroupGone(GroupId),
}

/// What one write has done. The plan hears of it only after the commit.
#[derive(Default)]
struct Done {
    batches: usize,
    created: HashSet<usize>,
    refused: Vec<(Option<Kind>, Note)>,
    /// For newcomers whose manager came after them.
    again: Vec<Step>,
}

struct Writer<'a, 'c> {
    tx: &'a mut Tx<'c>,
    directory: &'a DirectoryId,
    reading: &'a Reading,
    uncreated: &'a HashSet<usize>,
    done: Done,
    has_changed_approvers: bool,
}

impl Store {
    /// One write. Says whether there is more.
    pub fn carry_on_sync(&self, claim: &Claim, reading: &Reading, plan: &mut SyncPlan) -> Result<bool> {
        if plan.batches.is_empty() {
            return Ok(false);
        }
        let (done, began) = self.write(|tx| {
            tx.act_on(claim)?;
            let began = Instant::now();
            let mut writer = Writer {
                tx,
                directory: &claim.directory.id,
                reading,
                uncreated: &plan.uncreated,
                done: Done::default(),
                has_changed_approvers: false,
            };
            for batch in &plan.batches {
                writer.write(batch)?;
                writer.tx.follow_rules()?;
                writer.done.batches += 1;
                if began.elapsed() > LONGEST_WRITE {
                    break;
                }
            }
            if writer.has_changed_approvers {
                writer.tx.reassign(BY, Affected::All)?;
            }
            Ok((writer.done, began))
        })?;
        plan.batches.drain(..done.batches);
        done.created.iter().for_each(|own| _ = plan.uncreated.remove(own));
        done.refused.into_iter().for_each(|(kind, fault)| plan.report.retract(kind, fault));
        plan.batches.extend(done.again.chunks(CHANGES_AT_ONCE).map(|own| Batch::Changes(own.to_vec())));
        if !plan.batches.is_empty() {
            // Half of an import's pause, since this mostly runs in the service itself.
            self.let_others_write(began.elapsed() / 2);
        }
        Ok(!plan.batches.is_empty())
    }
}

impl<'a> Writer<'a, '_> {
    fn write(&mut self, batch: &Batch) -> Result<()> {
        let (none, directory) = (BTreeSet::new(), self.directory);
        match batch {
            Batch::EndedHolds(all) => self.tx.end_holds(directory, all),
            Batch::NewHolds(all) => self.tx.add_holds(directory, all),
            Batch::Held(count) => {
                self.tx.audit(BY, "directory.losses-held", directory, json!({ "count": count }))
            }
            Batch::Changes(steps) => {
                let changed = steps.iter().map(|step| self.change(step)).collect::<Result<Vec<_>>>()?;
                self.tx.reassign_after(BY, changed.iter().flatten().map(|(before, after)| (before, after)))
            }
            Batch::Releases(all) => all.iter().try_for_each(|(person, name)| {
                self.tx.lock_person(person)?;
                self.tx.give_up_names(BY, person, |own| own == name)
            }),
            Batch::Newcomers(steps) => self.create(steps),
            Batch::Group(before, group, link) => self.save_group(before.as_ref(), group, link),
            Batch::Additions(group, subjects) => {
                let ids = Vec::from_iter(subjects.iter().filter_map(|own| Some(self.person(*own)?.as_str())));
                let unerased = people::table.filter(people::id.eq_any(ids).and(people::erased_at.is_null()));
                let ids: Vec<String> = unerased.select(people::id).load(self.tx.conn)?;
                self.change_members(
                    group,
                    &ids.iter().map(|id| Ok(id.parse()?)).collect::<Result<_>>()?,
                    &none,
                )
            }
            Batch::Removals(group, people) => self.change_members(group, &none, people),
            Batch::GroupSettled(group, link) => self.tx.link_group(group, Some((directory, link))),
            Batch::GroupGone(group) => {
                self.tx.link_group(group, None).and_then(|()| self.tx.drop_group(BY, group, Some(directory)))
            }
        }
    }

    /// If they have been created.
    fn person(&self, subject: usize) -> Option<&'a PersonId> {
        let exists = !self.uncreated.contains(&subject) || self.done.created.contains(&subject);
        self.reading.subjects[subject].person.as_ref().filter(|_| exists)
    }

    fn manager(&self, step: &Step) -> Option<&'a PersonId> {
        self.person(self.reading.manager_of(step.subject)?)
    }

    fn refuse(&mut self, step: &Step, person: &Person, refusal: Refusal) {
        self.done.refused.push((step.kind, Note::fault(person.username.as_str(), Some(&person.id), refusal)));
    }

    /// Gives the person before and after.
    fn change(&mut self, step: &Step) -> Result<Option<(Person, Person)>> {
        let Some(id) = self.person(step.subject) else { return Ok(None) };
        self.tx.lock_person(id)?;
        let (before, link) = (self.tx.known_person(id)?, self.tx.person_links(&[id.as_str()])?.remove(id));
        let is_adopted = link.as_ref().is_none_or(|own| own.directory != *self.directory);
        if is_adopted
            && !self.tx.adoptable_people(&[before.email.as_str()])?.contains_key(before.email.as_str())
        {
            self.refuse(step, &before, Refusal::ChangedMeanwhile);
            return Ok(None);
        }
        let after = self.tx.outcome_of(
            step,
            (self.directory, self.reading),
            Some((&before, link.as_ref())),
            self.manager(step),
        )?;
        match self.tx.change_person(BY, Some(&before), &after.person) {
            // These come before anything is written.
            Err(Error::Refused(
                refusal @ (Refusal::LastAdministrator | Refusal::NameTaken { .. } | Refusal::EndBeforeStart),
            )) => {
                self.refuse(step, &before, refusal);
                return Ok(None);
            }
            changed => changed?,
        }
        if is_adopted {
            self.tx.audit(BY, "person.adopted", id, json!({ "directory": self.directory }))?;
            // A link to choose a password must not outlive the move of that password to the directory.
            self.tx.void_links(&before)?;
        }
        if after.is_leaver {
            self.tx.note_disabling(Some(&before), id, Origin::Directory)?;
        }
        self.tx.unlink_person(id)?;
        self.tx.add_person_links(vec![(id, after.link)])?;
        Ok(Some((before, after.person)))
    }

    fn create(&mut self, steps: &[Step]) -> Result<()> {
        let all = steps
            .iter()
            .map(|step| self.tx.outcome_of(step, (self.directory, self.reading), None, None))
            .collect::<Result<Vec<_>>>()?;
        let names = |person: &Person| [person.username.to_string(), person.email.to_string()];
        let wanted = Vec::from_iter(all.iter().flat_map(|own| names(&own.person)));
        let (taken, mut new) =
            (self.tx.name_holders(&Vec::from_iter(wanted.iter().map(String::as_str)))?, Vec::new());
        for (step, mut own) in steps.iter().zip(all) {
            if let Some(value) = names(&own.person).into_iter().find(|name| taken.contains_key(name)) {
                self.refuse(step, &own.person, Refusal::NameTaken { value });
                continue;
            }
            let manager = self.manager(step);
            if manager.is_none() && self.reading.manager_of(step.subject).is_some() {
                self.done.again.push(Step { kind: None, ..step.clone() });
            }
            (own.person.manager, own.link.manager) = (manager.cloned(), manager.cloned());
            self.done.created.insert(step.subject);
            new.push(own);
        }
        self.tx.create_people(BY, &Vec::from_iter(new.iter().map(|own| &own.person)))?;
        self.tx.add_person_links(new.iter().map(|own| (&own.person.id, own.link.clone())).collect())
    }

    fn save_group(&mut self, before: Option<&Stored>, group: &Group, link: &GroupLink) -> Result<()> {
        if let Some(before) = before.filter(|own| own.link.is_none()) {
            let action = if before.has_left { "group.returned" } else { "group.adopted" };
            self.tx.audit(BY, action, &group.id, json!({ "directory": self.directory }))?;
        }
        if before.is_none_or(|own| own.name != group.name) {
            self.tx.audit_group_name(BY, before.map(|own| &own.name), group)?;
        }
        self.tx.save_group(BY, group)?;
        self.tx.link_group(&group.id, Some((self.directory, link)))
    }

    fn change_members(
        &mut self,
        group: &GroupId,
        added: &BTreeSet<PersonId>,
        removed: &BTreeSet<PersonId>,
    ) -> Result<()> {
        self.has_changed_approvers = self.has_changed_approvers || !self.tx.approved_by(group)?.is_empty();
        self.tx.change_members(BY, group, added, removed)
    }
}
