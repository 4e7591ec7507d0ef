//! Works out what a read changes, with reads alone.

use std::cell::OnceCell;
use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};

use placet_domain::PersonId;
use placet_domain::catalog::directory::Directory;
use placet_domain::intake::sync::account::Account;
use placet_domain::intake::sync::loss::{Limits, Losses};
use placet_domain::intake::sync::reading::{Key, Reading};
use placet_domain::intake::sync::run::{Kind, Note, Order, Report};
use placet_domain::people::link::{Link, Standing};
use placet_domain::people::person::Person;

use super::CHUNK;
use super::carry_out::{Batch, CHANGES_AT_ONCE, NEWCOMERS_AT_ONCE};
use super::step::{Exceptions, Step};
use crate::db::transaction::Tx;
use crate::{Result, Store};

#[derive(Debug)]
pub struct SyncPlan {
    pub report: Report,
    /// Whether something is newly lost because an entry is missing: from the people, from a group or as a manager.
    pub rests_on_absence: bool,
    pub has_new_holds: bool,
    pub(super) batches: VecDeque<Batch>,
    /// The subjects who are yet to be created, and so cannot be anyone's manager or a member.
    pub(super) uncreated: HashSet<usize>,
}

pub(super) struct Planner<'a, 'c> {
    pub tx: &'a mut Tx<'c>,
    pub directory: &'a Directory,
    pub reading: &'a mut Reading,
    pub plan: SyncPlan,
    pub exceptions: HashMap<usize, Exceptions>,
    pub limits: Limits,
    /// The losses that were waiting before this run, and those that will be after it.
    pub waited: Losses,
    pub held: Losses,
    /// Of all but the newcomers.
    by_person: OnceCell<HashMap<Key, usize>>,
}

impl Store {
    /// It can be asked again after more has been read.
    pub fn plan_sync(
        &self,
        directory: &Directory,
        reading: &mut Reading,
        order: Order,
        report: Report,
    ) -> Result<SyncPlan> {
        for subject in &mut reading.subjects {
            subject.is_held = false;
            subject.person.take_if(|_| subject.known.is_none());
        }
        self.snapshot(|tx| {
            let known = reading.subjects.iter().flat_map(|own| &own.known);
            let limits = Limits {
                most: directory.max_losses,
                order,
                active_accounts: known.filter(|own| own.standing == Standing::Active).count(),
                recent_leavers: tx.recent_leavers(&directory.id)?,
            };
            let plan = SyncPlan {
                report,
                rests_on_absence: false,
                has_new_holds: false,
                batches: VecDeque::new(),
                uncreated: HashSet::new(),
            };
            let waited = tx.holds(&directory.id)?;
            Planner {
                tx,
                directory,
                reading,
                plan,
                exceptions: HashMap::new(),
                limits,
                waited,
                held: Losses::new(),
                by_person: OnceCell::new(),
            }
            .plan()
        })
    }
}

impl Planner<'_, '_> {
    fn plan(mut self) -> Result<SyncPlan> {
        self.note_faults();
        if self.directory.adopts {
            self.adopt()?;
        }
        let mut losses = self.hold_leavers()?;
        let releases = self.settle_names()?;
        let newcomers = self.order_newcomers()?;
        let groups = self.compare_groups(&mut losses)?;
        let held = self.hold_others(losses)?;

        let (leavers, others) = self.changes()?;
        let newcomers = newcomers
            .chunks(NEWCOMERS_AT_ONCE)
            .map(|own| own.iter().map(|index| self.newcomer(*index)).collect());
        let newcomers = newcomers.collect::<Result<Vec<_>>>()?;
        let batches = &mut self.plan.batches;
        batches.extend(leavers.chunks(CHANGES_AT_ONCE).map(|own| Batch::Changes(own.to_vec())));
        batches.extend(releases.chunks(CHANGES_AT_ONCE).map(|own| Batch::Releases(own.to_vec())));
        batches.extend(newcomers.into_iter().map(Batch::Newcomers));
        batches.extend(others.chunks(CHANGES_AT_ONCE).map(|own| Batch::Changes(own.to_vec())));
        self.plan_groups(groups, &held);
        Ok(self.plan)
    }

    fn note_faults(&mut self) {
        // An entry can have been read twice.
        let mut noted = HashSet::new();
        for (dn, fault) in
            self.reading.faults.iter().filter(|(dn, fault)| noted.insert((dn, fault.to_string())))
        {
            self.plan.report.add(Note::fault(dn, None, fault.clone()));
        }
    }

    pub fn subject_of(&self, person: &PersonId) -> Option<usize> {
        let index = || {
            let all = self
                .reading
                .subjects
                .iter()
                .enumerate()
                .filter(|(index, _)| !self.plan.uncreated.contains(index));
            all.filter_map(|(index, own)| Some((Key::of(own.person.as_ref()?.as_str()), index))).collect()
        };
        self.by_person.get_or_init(index).get(&Key::of(person.as_str())).copied()
    }

    /// The subjects whose accounts have changed, the active ones first: where two want the same, those get it.
    pub fn changed(&self) -> Result<Vec<usize>> {
        let (mut active, mut others) = (Vec::new(), Vec::new());
        for (index, packed) in self
            .reading
            .subjects
            .iter()
            .enumerate()
            .filter_map(|(index, own)| Some((index, own.changed.as_ref()?)))
        {
            if packed.unpack()?.is_active() { &mut active } else { &mut others }.push(index);
        }
        Ok([active, others].concat())
    }

    pub fn accounts(&self, subjects: &[usize]) -> Result<Vec<(usize, Account)>> {
        let packed = subjects
            .iter()
            .filter_map(|index| Some((*index, self.reading.subjects[*index].changed.as_ref()?)));
        packed.map(|(index, own)| Ok((index, own.unpack()?))).collect()
    }

    /// As it will be after this run.
    pub fn is_active(&self, index: usize) -> Result<bool> {
        let subject = &self.reading.subjects[index];
        Ok(match &subject.changed {
            _ if subject.is_held => true,
            Some(packed) => packed.unpack()?.is_active(),
            None => {
                !self.reading.has_vanished(subject)
                    && subject.known.as_ref().is_some_and(|own| own.standing == Standing::Active)
            }
        })
    }

    /// As the store has them.
    pub fn stored(
        &mut self,
        subjects: &[usize],
    ) -> Result<(BTreeMap<PersonId, Person>, BTreeMap<PersonId, Link>)> {
        let ids = Vec::from_iter(
            subjects.iter().filter_map(|own| Some(self.reading.subjects[*own].person.as_ref()?.as_str())),
        );
        Ok((self.tx.people_by_id(&ids)?, self.tx.person_links(&ids)?))
    }

    fn adopt(&mut self) -> Result<()> {
        let (mut unknown, mut adopted) = (self.changed()?, HashSet::new());
        unknown.retain(|own| self.reading.subjects[*own].known.is_none());
        for chunk in unknown.chunks(CHUNK) {
            let accounts = self.accounts(chunk)?;
            let addresses = Vec::from_iter(
                accounts.iter().filter_map(|(index, own)| Some((*index, own.email.as_ref()?.as_str()))),
            );
            let found =
                self.tx.adoptable_people(&Vec::from_iter(addresses.iter().map(|(_, address)| *address)))?;
            for (index, address) in addresses {
                self.reading.subjects[index].person =
                    found.get(address).filter(|own| adopted.insert((*own).clone())).cloned();
            }
        }
        Ok(())
    }

    fn step(&self, subject: usize) -> Step {
        Step { subject, exceptions: self.exceptions.get(&subject).cloned().unwrap_or_default(), kind: None }
    }

    pub fn manager(&self, subject: usize) -> Option<&PersonId> {
        self.reading.subjects[self.reading.manager_of(subject)?].person.as_ref()
    }

    /// The steps for those who are here already: first those who end up disabled, and then the rest.
    fn changes(&mut self) -> Result<(Vec<Step>, Vec<Step>)> {
        let may_change = |index: &usize| {
            let subject = &self.reading.subjects[*index];
            let has_other_manager = subject.is_seen
                && subject.known.as_ref().is_some_and(|own| {
                    own.standing == Standing::Active && own.manager.as_ref() != self.manager(*index)
                });
            (subject.changed.is_some() || has_other_manager || self.reading.has_vanished(subject))
                && subject.person.is_some()
                && !subject.is_held
                && !self.plan.uncreated.contains(index)
        };
        let (mut leavers, mut others) = (Vec::new(), Vec::new());
        for chunk in Vec::from_iter((0..self.reading.subjects.len()).filter(may_change)).chunks(CHUNK) {
            let (people, links) = self.stored(chunk)?;
            for index in chunk.iter().copied() {
                let subject = &self.reading.subjects[index];
                let Some(before) = subject.person.as_ref().and_then(|id| people.get(id)) else { continue };
                let (mut step, link, manager) =
                    (self.step(index), links.get(&before.id), self.manager(index).cloned());
                // They have been erased during the read.
                if subject.known.is_some() && link.is_none() {
                    continue;
                }
                let after = self.tx.outcome_of(
                    &step,
                    (&self.directory.id, self.reading),
                    Some((before, link)),
                    manager.as_ref(),
                )?;
                let fields = before.differences(&after.person);
                let note = match (before.active, after.person.active) {
                    (true, false) => {
                        Some((Kind::Disabled, vec![<&str>::from(after.link.standing).to_owned()]))
                    }
                    (false, true) => Some((Kind::Returned, Vec::new())),
                    _ if subject.known.is_none() => Some((Kind::Adopted, fields)),
                    _ => (!fields.is_empty()).then_some((Kind::Updated, fields)),
                };
                step.kind = note.as_ref().map(|(kind, _)| *kind);
                note.into_iter().for_each(|(kind, details)| {
                    self.plan.report.add(Note::about(kind, &after.person, details))
                });
                if step.kind.is_some() || link != Some(&after.link) {
                    if after.link.standing == Standing::Active { &mut others } else { &mut leavers }
                        .push(step);
                }
            }
        }
        Ok((leavers, others))
    }

    /// By username, but a manager before their reports, unless they form a circle. Their ids are dealt out in that
    /// order too: a batch then touches a few pages of each index, where it would touch one for every person.
    fn order_newcomers(&mut self) -> Result<Vec<usize>> {
        let (mut unplaced, mut order) = (self.plan.uncreated.clone(), Vec::new());
        let username =
            |index: &usize| Ok((self.accounts(&[*index])?.pop().and_then(|(_, own)| own.username), *index));
        let mut by_name = unplaced.iter().map(username).collect::<Result<Vec<_>>>()?;
        by_name.sort_unstable();
        for (_, first) in by_name {
            let upwards = std::iter::successors(Some(first), |own| self.reading.manager_of(*own));
            order.extend(Vec::from_iter(upwards.take_while(|own| unplaced.remove(own))).into_iter().rev());
        }
        let subjects = &mut self.reading.subjects;
        let mut ids = Vec::from_iter(order.iter().map(|own| subjects[*own].person.take()));
        ids.sort_unstable();
        order.iter().zip(ids).for_each(|(index, id)| subjects[*index].person = id);
        Ok(order)
    }

    fn newcomer(&mut self, index: usize) -> Result<Step> {
        let step = Step { kind: Some(Kind::Added), ..self.step(index) };
        let new = self.tx.outcome_of(&step, (&self.directory.id, self.reading), None, None)?;
        self.plan.report.add(Note::about(Kind::Added, &new.person, Vec::new()));
        Ok(step)
    }
}
