//! What a read would take from people, and which of that waits.

use placet_domain::PersonId;
use placet_domain::intake::sync::loss::{self, Limits, Losses, Part};
use placet_domain::people::link::Standing;

use super::CHUNK;
use super::carry_out::Batch;
use super::plan::Planner;
use crate::Result;

const HOLDS_AT_ONCE: usize = 1000;

impl Planner<'_, '_> {
    /// Marks the subjects whose leaving waits. Gives the addresses and attributes that the others would lose.
    pub fn hold_leavers(&mut self) -> Result<Losses> {
        let (mut leavers, mut fields, mut changed) = (Losses::new(), Losses::new(), Vec::new());
        for (index, subject) in self.reading.subjects.iter().enumerate() {
            let Some(person) = &subject.person else { continue };
            if subject.changed.is_some() {
                changed.push(index);
            } else if self.reading.has_vanished(subject)
                && subject.known.as_ref().is_some_and(|own| own.standing == Standing::Active)
            {
                leavers.insert((person.clone(), Part::Account(Standing::Vanished)));
            }
        }
        for chunk in changed.chunks(CHUNK) {
            let (people, links) = self.stored(chunk)?;
            for (index, account) in self.accounts(chunk)? {
                let found = self.reading.subjects[index].person.as_ref().and_then(|id| people.get(id));
                let Some(id) = found.filter(|own| own.active).map(|own| &own.id) else { continue };
                if !account.is_active() {
                    leavers.insert((id.clone(), Part::Account(account.standing)));
                } else if let Some(link) = links.get(id) {
                    fields.extend(
                        account.dropped(&link.owns).map(|field| (id.clone(), Part::Field(field.clone()))),
                    );
                }
            }
        }
        self.held = self.waited.iter().filter(|own| !self.was_read(own)).cloned().collect();
        self.hold(&leavers, self.limits);
        let waiting = self.held.iter().filter(|(_, part)| matches!(part, Part::Account(_)));
        for subject in Vec::from_iter(waiting.filter_map(|(person, _)| self.subject_of(person))) {
            self.reading.subjects[subject].is_held = true;
        }
        Ok(fields)
    }

    /// A read of changes says nothing about the rest, which goes on waiting.
    fn was_read(&self, (person, part): &(PersonId, Part)) -> bool {
        match part {
            _ if self.plan.report.outcome.is_full => true,
            Part::Account(Standing::Vanished) => self.reading.is_complete,
            Part::Group(_) | Part::GroupName(_) => self.reading.groups.is_some(),
            _ => self.subject_of(person).is_some_and(|own| self.reading.subjects[own].is_seen),
        }
    }

    fn hold(&mut self, losses: &Losses, limits: Limits) {
        let is_absence = |part: &Part| {
            matches!(part, Part::Account(Standing::Vanished) | Part::Group(_)) || *part == manager()
        };
        self.plan.rests_on_absence |= losses.difference(&self.waited).any(|(_, part)| is_absence(part));
        self.held.append(&mut limits.hold(losses, &self.waited));
    }

    /// It is no loss of its own if the manager has vanished.
    fn lost_managers(&self, losses: &mut Losses) -> Result<()> {
        for (index, subject) in
            self.reading.subjects.iter().enumerate().filter(|(_, own)| own.is_seen && !own.is_held)
        {
            let (Some(person), Some(was)) =
                (&subject.person, subject.known.as_ref().and_then(|own| own.manager.as_ref()))
            else {
                continue;
            };
            let is_there = |own: usize| !self.reading.has_vanished(&self.reading.subjects[own]);
            if self.manager(index).is_none()
                && self.subject_of(was).is_some_and(is_there)
                && self.is_active(index)?
            {
                losses.insert((person.clone(), manager()));
            }
        }
        Ok(())
    }

    /// Gives all that waits, and plans to record that.
    pub fn hold_others(&mut self, mut losses: Losses) -> Result<Losses> {
        self.lost_managers(&mut losses)?;
        // An answer with no groups at all is more likely a lost permission than the truth.
        let is_empty =
            self.directory.groups.is_some() && self.reading.groups.as_ref().is_some_and(Vec::is_empty);
        let is_suspect = is_empty && losses.iter().any(|(_, part)| matches!(part, Part::Group(_)));
        self.hold(
            &losses,
            Limits { most: if is_suspect { Some(0) } else { self.limits.most }, ..self.limits },
        );

        let held = std::mem::take(&mut self.held);
        for (person, part) in &held {
            if let (Part::Field(field), Some(subject)) = (part, self.subject_of(person)) {
                self.exceptions.entry(subject).or_default().kept.push(field.clone());
            }
        }
        let (new, ended) = (
            Vec::from_iter(held.difference(&self.waited).cloned()),
            Vec::from_iter(self.waited.difference(&held).cloned()),
        );
        let is_full = self.plan.report.outcome.is_full;
        let told = held.iter().filter(|own| is_full || !self.waited.contains(own));
        self.tx.describe_holds(told, |note| self.plan.report.add(note))?;
        self.plan.has_new_holds = !new.is_empty();
        let batches = &mut self.plan.batches;
        batches.extend(ended.chunks(HOLDS_AT_ONCE).map(|own| Batch::EndedHolds(own.to_vec())));
        batches.extend(new.chunks(HOLDS_AT_ONCE).map(|own| Batch::NewHolds(own.to_vec())));
        batches.extend((!new.is_empty()).then(|| Batch::Held(loss::count_people(&new))));
        Ok(held)
    }
}

fn manager() -> Part {
    Part::Field("manager".to_owned())
}
