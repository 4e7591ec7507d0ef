//! A case for the Change Request Board.

use serde::{Deserialize, Serialize};

use crate::access::request::decision::Verdict;
use crate::access::request::progress::{OpenStage, Progress};
use crate::address::{Endpoint, WebAddress};
use crate::role_names::review::Rules;
use crate::text::Name;
use crate::{ApplicationId, ChangeId, ClientId, Named, PersonId, Refusal, RoleName, Roles, Timestamp, text};

pub const MOST_OPEN: i64 = 20;
const MOST_CONTRIBUTIONS: usize = 200;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Proposal {
    NewValue {
        name: RoleName,
        description: String,
    },
    Retire {
        name: RoleName,
    },
    Onboard {
        id: ApplicationId,
        name: Name,
        client: ClientId,
        url: Option<WebAddress>,
        redirect_uris: Vec<Endpoint>,
        roles: Roles,
    },
}

impl Proposal {
    /// What it is about. Only one case about a subject is open at a time.
    pub fn subject(&self) -> String {
        match self {
            Self::NewValue { name, .. } | Self::Retire { name } => subject_of(name),
            Self::Onboard { id, .. } => subject_of_onboarding(id),
        }
    }
}

pub fn subject_of(value: &RoleName) -> String {
    format!("value:{value}")
}

pub fn subject_of_onboarding(id: &ApplicationId) -> String {
    format!("application:{}", id.as_str().to_lowercase())
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Proposer {
    Person(Named<PersonId>),
    Application(Named<ApplicationId>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::EnumString, strum::IntoStaticStr)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum State {
    Open,
    /// The quorum is reached; the workflow has yet to make the change.
    Carried,
    Approved,
    Rejected,
    Withdrawn,
    Expired,
    /// It was approved, but by then the change could no longer be made.
    Void,
}

/// A vote, or with no verdict a remark.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Contribution {
    pub by: Named<PersonId>,
    pub verdict: Option<Verdict>,
    pub comment: String,
    pub at: Timestamp,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct ChangeRequest {
    pub id: ChangeId,
    pub proposal: Proposal,
    pub use_case: String,
    pub proposer: Proposer,
    pub rules: Rules,
    pub state: State,
    pub created_at: Timestamp,
    pub settled_at: Option<Timestamp>,
    pub contributions: Vec<Contribution>,
    /// Today's board, less the proposer.
    pub voters: Vec<Named<PersonId>>,
}

impl ChangeRequest {
    pub fn is_by(&self, person: &PersonId) -> bool {
        matches!(&self.proposer, Proposer::Person(own) if own.id == *person)
    }

    pub fn expires_at(&self) -> Timestamp {
        self.created_at + self.rules.expire_after
    }

    pub fn count(&self, verdict: Verdict) -> usize {
        self.contributions.iter().filter(|own| own.verdict == Some(verdict)).count()
    }

    fn has_voted(&self, person: &PersonId) -> bool {
        self.contributions.iter().any(|own| own.verdict.is_some() && own.by.id == *person)
    }

    fn yet_to_vote(&self) -> impl Iterator<Item = &Named<PersonId>> {
        self.voters.iter().filter(|voter| !self.has_voted(&voter.id))
    }

    pub fn awaited(&self) -> impl Iterator<Item = &Named<PersonId>> {
        self.yet_to_vote().filter(|_| self.state == State::Open)
    }

    pub fn awaits(&self, person: &PersonId) -> bool {
        self.awaited().any(|voter| voter.id == *person)
    }

    /// Someone who voted and then left the board still counts among the voters.
    pub fn quorum(&self) -> usize {
        let voters = self.yet_to_vote().count() + self.count(Verdict::Approve) + self.count(Verdict::Deny);
        self.rules.quorum.unwrap_or(voters / 2 + 1)
    }

    /// A case passes with its quorum, and fails when a vote against puts that out of reach or matches it.
    pub fn contribute(
        &mut self,
        by: Named<PersonId>,
        verdict: Option<Verdict>,
        comment: &str,
        now: Timestamp,
    ) -> Result<(), Refusal> {
        self.require_open()?;
        let comment = text::paragraph("comment", comment)?;
        match verdict {
            Some(_) if self.is_by(&by.id) => return Err(Refusal::OwnProposal),
            Some(_) if self.has_voted(&by.id) => return Err(Refusal::AlreadyVoted),
            Some(_) if !self.awaits(&by.id) => return Err(Refusal::NotAllowed),
            None if comment.is_empty() => return Err(Refusal::Missing { field: "comment" }),
            None if self.contributions.len() >= MOST_CONTRIBUTIONS => {
                return Err(Refusal::TooManyValues { most: MOST_CONTRIBUTIONS });
            }
            _ => {}
        }
        self.contributions.push(Contribution { by, verdict, comment, at: now });
        let (quorum, in_favour) = (self.quorum(), self.count(Verdict::Approve));
        let is_lost = self.count(Verdict::Deny) >= quorum || in_favour + self.yet_to_vote().count() < quorum;
        match verdict {
            Some(_) if in_favour >= quorum => self.settle(State::Carried, now),
            Some(Verdict::Deny) if is_lost => self.settle(State::Rejected, now),
            _ => Ok(()),
        }
    }

    pub fn settle(&mut self, state: State, now: Timestamp) -> Result<(), Refusal> {
        self.require_open().map(|()| (self.state, self.settled_at) = (state, Some(now)))
    }

    fn require_open(&self) -> Result<(), Refusal> {
        if self.state == State::Open { Ok(()) } else { Err(Refusal::CaseSettled) }
    }

    pub fn progress(&self) -> Progress {
        match self.state {
            State::Open => Progress::Waiting(OpenStage {
                escalates_at: None,
                notes: Vec::new(),
                number: 0,
                awaited: self.awaited().map(|voter| voter.id.clone()).collect(),
                started_at: self.created_at,
                remind_after: self.rules.remind_after,
                expires_at: self.expires_at(),
            }),
            State::Carried => Progress::Approved,
            _ => Progress::Closed,
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn only_a_quorum_of_other_members_carries_a_case(
            size in 0..6usize,
            quorum in prop::option::of(1..5usize),
            votes in prop::collection::vec((0..7usize, any::<bool>()), 0..20),
        ) {
            let member = |number: usize| Named { id: number.to_string().parse().unwrap(), name: String::new() };
            let mut case = ChangeRequest {
                id: "c".parse().unwrap(),
                proposal: Proposal::Retire { name: "A".parse().unwrap() },
                use_case: String::new(),
                proposer: Proposer::Person(member(0)),
                rules: Rules { quorum, ..Rules::default() },
                state: State::Open,
                created_at: 0.into(),
                settled_at: None,
                contributions: vec![],
                voters: (1..=size).map(member).collect(),
            };
            let mut in_favour = std::collections::BTreeSet::new();
            for (who, approves) in votes {
                let counted = case.contribute(member(who), Some(if approves { Verdict::Approve } else { Verdict::Deny }), "", 0.into()).is_ok();
                prop_assert!(!counted || (1..=size).contains(&who));
                prop_assert!(!(counted && approves) || in_favour.insert(who));
            }
            prop_assert_eq!(case.state == State::Carried, in_favour.len() >= quorum.unwrap_or(size / 2 + 1));
        }
    }
}
