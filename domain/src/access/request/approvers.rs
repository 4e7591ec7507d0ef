//! Who is asked to decide, and who may do so in their place.

use serde::Serialize;

use super::{Case, State};
use crate::{Named, PersonId};

/// A person was asked to decide in a stage.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Assignment {
    pub stage: usize,
    pub approver: Named<PersonId>,
}

/// An approver is away now, and has named a deputy.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct StandIn {
    pub absent: Named<PersonId>,
    pub deputy: Named<PersonId>,
}

/// The active people who have the right to decide the current stage today, in the order of being asked.
#[derive(Clone, Debug, Default)]
pub struct Candidates {
    pub listed: Vec<PersonId>,
    pub escalation: Vec<PersonId>,
    pub fallback: Vec<PersonId>,
    pub administrators: Vec<PersonId>,
}

impl Candidates {
    pub fn include(&self, person: &PersonId) -> bool {
        [&self.listed, &self.escalation, &self.fallback, &self.administrators]
            .iter()
            .any(|own| own.contains(person))
    }

    pub fn is_only_administrator(&self, person: &PersonId) -> bool {
        self.administrators.contains(person)
            && [&self.listed, &self.escalation, &self.fallback].iter().all(|own| !own.contains(person))
    }
}

impl Case {
    pub fn was_asked(&self, person: &PersonId) -> bool {
        self.assignments.iter().any(|assignment| assignment.approver.id == *person)
            || self.stand_ins.iter().any(|own| own.deputy.id == *person)
            || !self.can_count(person) && *person != self.request.person.id
    }

    /// Nobody counts for their own request, or twice, be it in person or through a deputy.
    pub fn can_count(&self, person: &PersonId) -> bool {
        let mut counted = self.decisions.iter().flat_map(|own| own.on_behalf_of.iter().chain([&own.by]));
        *person != self.request.person.id && counted.all(|own| own.id != *person)
    }

    /// The approvers whose decision would count now.
    pub fn awaited(&self) -> impl Iterator<Item = &Named<PersonId>> {
        self.assignments
            .iter()
            .filter(|own| self.request.state == State::Pending && own.stage == self.request.stage)
            .map(|assignment| &assignment.approver)
            .filter(|approver| self.can_count(&approver.id))
    }

    /// The deputies who could decide now in an approver's place.
    pub fn awaited_stand_ins(&self) -> impl Iterator<Item = &StandIn> {
        self.stand_ins.iter().filter(|own| self.seat_of(&own.deputy.id) == Some(&own.absent))
    }

    /// The approver as whom this person would decide: themselves, or else someone whose deputy they are.
    pub fn seat_of(&self, person: &PersonId) -> Option<&Named<PersonId>> {
        let stands_in_for = |approver: &&Named<PersonId>| {
            // Or a request could be handed to an absent colleague, in order to decide it in their place.
            let comes_back = self.handovers().any(|(by, to)| {
                *to == approver.id && (by == person || self.request.requesters().any(|own| own == person))
            });
            self.can_count(person)
                && !comes_back
                && self.stand_ins.iter().any(|own| own.absent.id == approver.id && own.deputy.id == *person)
        };
        self.awaited().find(|approver| approver.id == *person).or_else(|| self.awaited().find(stands_in_for))
    }

    pub fn awaits(&self, person: &PersonId) -> bool {
        self.seat_of(person).is_some()
    }

    /// Whom the current stage should wait for. Reserves join while too few are left for the quorum, so a
    /// request is never approved by default. Whoever was asked stays for as long as they have the right.
    pub fn to_ask(&self, candidates: &Candidates) -> Vec<PersonId> {
        let free = |people: &[PersonId]| -> Vec<PersonId> {
            people.iter().filter(|own| self.can_count(own)).cloned().collect()
        };
        let mut asked = std::collections::BTreeSet::from_iter(free(&candidates.listed));
        asked.extend(self.awaited().map(|own| own.id.clone()).filter(|own| candidates.include(own)));
        let reserves = [&candidates.fallback, &candidates.administrators].map(|own| free(own));
        if self.is_escalated() {
            // A reserve that has had its say in this stage has not fallen away.
            let has_served = |people: &[PersonId]| {
                self.decisions.iter().any(|own| {
                    own.stage == self.request.stage
                        && people.contains(&own.on_behalf_of.as_ref().unwrap_or(&own.by).id)
                })
            };
            let mut in_order =
                [&candidates.escalation, &candidates.fallback, &candidates.administrators].into_iter();
            asked.extend(
                in_order
                    .find(|own| !free(own).is_empty() || has_served(own))
                    .map(|own| free(own))
                    .unwrap_or_default(),
            );
        }
        for reserve in &reserves {
            if asked.len() < self.approvals_missing() {
                asked.extend(reserve.iter().cloned());
            }
        }
        Vec::from_iter(asked)
    }

    /// In the current stage.
    pub fn approvals_missing(&self) -> usize {
        let given = self.decisions.iter().filter(|own| own.stage == self.request.stage).count();
        self.request
            .policy
            .stages
            .get(self.request.stage)
            .map_or(1, |stage| stage.quorum)
            .saturating_sub(given)
    }

    /// The stages still to come for the roles as they stand. Approvals only narrow, so none can be added later.
    pub fn stages_ahead(&self) -> impl Iterator<Item = usize> {
        let later = self.request.policy.stages.iter().enumerate().skip(self.request.stage + 1);
        later.filter(|(_, stage)| stage.applies_to(&self.request.terms.roles)).map(|(number, _)| number)
    }

    /// The current stage counted from 1, and how many there are, leaving out those that are skipped.
    pub fn stage_count(&self) -> (usize, usize) {
        let passed =
            (0..self.request.stage).filter(|stage| self.decisions.iter().any(|own| own.stage == *stage));
        let position = passed.count() + 1;
        (position, position + self.stages_ahead().count())
    }
}
