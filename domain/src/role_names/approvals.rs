//! What a rename onto a guarded role needs: in each client, the approvals that a request for that role would.

use crate::{ClientId, Level, Named, PersonId};

/// One client's way through its policy. Where a stage asks for the manager, there is one for each manager.
#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    pub client: ClientId,
    /// Of the holders that it speaks for, where the policy asks for theirs.
    pub manager: Option<PersonId>,
    pub stages: Vec<Seats>,
    /// They join in this order while a stage is short of approvers.
    pub reserves: Vec<Vec<Named<PersonId>>>,
    pub level: Level,
}

/// A stage, with those of its approvers who may count.
#[derive(Clone, Debug, PartialEq)]
pub struct Seats {
    pub approvers: Vec<Named<PersonId>>,
    pub quorum: usize,
}

impl Route {
    /// Who is asked next, or `None` if every stage has its quorum. `approvals` are in the order of their giving,
    /// and each counts only if it was that person's turn. Nobody counts twice.
    pub fn asked(&self, approvals: &[&PersonId]) -> Option<Vec<&Named<PersonId>>> {
        let (mut counted, mut approvals) = (Vec::<&PersonId>::new(), approvals.iter());
        for stage in &self.stages {
            for missing in (1..=stage.quorum).rev() {
                let mut asked = Vec::new();
                for (rank, people) in [&stage.approvers].into_iter().chain(&self.reserves).enumerate() {
                    if rank == 0 || asked.len() < missing {
                        let free =
                            people.iter().filter(|own| !counted.contains(&&own.id) && !asked.contains(own));
                        asked.extend(Vec::from_iter(free));
                    }
                }
                match approvals.find(|id| asked.iter().any(|own| own.id == ***id)) {
                    Some(id) => counted.push(id),
                    None => return Some(asked),
                }
            }
        }
        None
    }

    pub fn names(&self, person: &PersonId) -> bool {
        self.stages.iter().flat_map(|stage| &stage.approvers).any(|own| own.id == *person)
    }
}
