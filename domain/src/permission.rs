//! Answers "may this actor do this?", given what the store has looked up.

use std::fmt;

use crate::access::request::Case;
use crate::catalog::application::Application;
use crate::people::person::{Person, PlatformRole};
use crate::role_names::change_request::{ChangeRequest, Proposal, Proposer};
use crate::role_names::rename::Rename;
use crate::{ApplicationId, Named, PersonId, Refusal};

#[expect(clippy::large_enum_variant, reason = "there is one for each call, and most are people")]
#[derive(Clone, Debug, PartialEq)]
pub enum Actor {
    /// A person at Placet's own pages, or behind a token with the scope `governance`.
    Person(Person),
    /// An ordinary application with a user token: the person's own affairs in that application only.
    Delegate { person: PersonId, application: ApplicationId },
    /// An application with a technical token.
    Application(ApplicationId),
    /// Whoever runs the `placet` command.
    Operator,
    /// A workflow.
    System,
}

pub enum Action<'a> {
    Request {
        person: &'a PersonId,
        application: &'a ApplicationId,
    },
    /// Ask for someone else, given the BVAs of the policy.
    RequestFor {
        person: &'a Person,
        bvas: &'a [PersonId],
    },
    /// See, review and revoke the grants that these people answer for.
    Steward(&'a [PersonId]),
    /// Take a role from someone, given who answers for it.
    TakeRole {
        person: &'a Person,
        stewards: &'a [PersonId],
    },
    /// Learn why someone holds what they do, given who answers for it.
    Explain {
        person: &'a Person,
        stewards: &'a [PersonId],
    },
    /// Name a deputy, or take a copy of all that is stored about someone.
    ActFor(&'a PersonId),
    View(&'a Case),
    /// Withdraw it, answer a question on it, or nudge its approvers.
    ActAsRequester(&'a Case),
    Decide(&'a Case),
    Revoke(&'a Case),
    ReadGrants(&'a PersonId),
    ManageSignIns(&'a PersonId),
    /// Read the flags, all of the board's cases and all renames.
    Oversee,
    /// Do the data quality lead's work.
    Review,
    /// On a case of the board.
    Vote,
    Propose(&'a Proposal),
    WithdrawProposal(&'a ChangeRequest),
    ViewRename(&'a Rename),
    /// Take any step of a rename. Whose turn it is, the rename itself knows.
    Follow(&'a Rename),
    Own(&'a Application),
    /// Read the audit log, every request and who held what.
    Audit,
    /// Find people, and see their roles, requests, sign-ins and mails.
    Assist,
    /// Send someone a reset link, or end their sign-ins.
    Rescue(&'a Person),
    Administer,
    RunProcess,
}

/// Which requests an actor's list may hold.
#[derive(Debug, PartialEq)]
pub enum Reach<'a> {
    All,
    /// Their own, those that they made for others, and those that they were asked to decide.
    Involving(&'a PersonId),
    Within {
        application: &'a ApplicationId,
        person: Option<&'a PersonId>,
    },
}

impl Actor {
    pub fn may(&self, action: Action<'_>) -> bool {
        match action {
            Action::Request { person, application } => self.speaks_for(person, application),
            Action::RequestFor { person, bvas } => {
                self.is_among(&person.manager) || self.may(Action::Steward(bvas))
            }
            Action::Steward(stewards) => self.is_among(stewards) || self.may(Action::Administer),
            Action::TakeRole { person, stewards } => {
                self.is_among([&person.id]) || self.may(Action::RequestFor { person, bvas: stewards })
            }
            Action::Explain { person, stewards } => {
                self.is_among([&person.id])
                    || self.may(Action::RequestFor { person, bvas: stewards })
                    || self.may(Action::Audit)
                    || self.may(Action::Assist)
            }
            Action::ActFor(person) => self.is_among([person]) || self.may(Action::Administer),
            Action::ActAsRequester(case) => {
                self.speaks_for(&case.request.person.id, &case.request.application.id)
                    || self.is_among(&case.request.requested_by)
            }
            Action::View(case) => {
                let was_granted = case.request.is_revocable() || case.request.revoked_at.is_some();
                self.may(Action::ActAsRequester(case))
                    || self.may(Action::Decide(case))
                    || self.may(Action::Audit)
                    || self.may(Action::Assist)
                    || was_granted && self.may(Action::Revoke(case))
                    || *self == Self::System
            }
            Action::Decide(case) => matches!(self, Self::Person(person)
                if person.id != case.request.person.id && case.was_asked(&person.id)),
            // People can give their own access back.
            Action::Revoke(case) => {
                self.is_among(case.current_approvers.iter().chain([&case.request.person.id]))
                    || self.may(Action::Administer)
            }
            Action::Audit => self.is(PlatformRole::Auditor) || self.may(Action::Administer),
            Action::Assist => self.is(PlatformRole::Helpdesk) || self.may(Action::Administer),
            Action::Rescue(person) => {
                self.is(PlatformRole::Helpdesk) && person.platform_roles.iter().all(|role| self.is(*role))
                    || self.may(Action::Administer)
            }
            Action::ReadGrants(holder) => matches!(self, Self::Person(person) if person.id == *holder),
            Action::Administer => {
                matches!(self, Self::Person(person) if person.is_admin()) || *self == Self::Operator
            }
            Action::ManageSignIns(whose) => {
                self.may(Action::ReadGrants(whose)) || self.may(Action::Administer) || *self == Self::System
            }
            Action::Review => self.is(PlatformRole::DataQualityLead) || self.may(Action::Administer),
            Action::Oversee => {
                self.is(PlatformRole::Board) || self.may(Action::Review) || *self == Self::System
            }
            Action::Vote => self.is(PlatformRole::Board),
            Action::Propose(Proposal::NewValue { .. }) => {
                matches!(self, Self::Person(_) | Self::Application(_))
            }
            Action::Propose(Proposal::Onboard { .. }) => matches!(self, Self::Person(_)),
            Action::Propose(Proposal::Retire { .. }) => {
                matches!(self, Self::Person(_)) && self.may(Action::Oversee)
            }
            Action::WithdrawProposal(case) => match &case.proposer {
                Proposer::Person(proposer) => self.is_among([&proposer.id]),
                Proposer::Application(proposer) => self.require_to_be(&proposer.id).is_ok(),
            },
            Action::Follow(rename) => {
                self.may(Action::Review)
                    || self.is_among(rename.parties.owners.iter().map(|owner| &owner.id))
                    || matches!(self, Self::Person(person) if rename.has_approver(&person.id))
            }
            Action::ViewRename(rename) => {
                self.may(Action::Follow(rename))
                    || self.may(Action::Oversee)
                    || self.require_to_be(&rename.application.id).is_ok()
            }
            Action::Own(application) => self.is_among(&application.owners) || self.may(Action::Administer),
            Action::RunProcess => *self == Self::System,
        }
    }

    /// Refuses an action on a request that the actor may not even see as if the request did not exist.
    pub fn require(&self, action: Action<'_>) -> Result<(), Refusal> {
        let hidden = match action {
            Action::View(case)
            | Action::ActAsRequester(case)
            | Action::Decide(case)
            | Action::Revoke(case) => !self.may(Action::View(case)),
            Action::ViewRename(rename) | Action::Follow(rename) => !self.may(Action::ViewRename(rename)),
            _ => false,
        };
        match action {
            _ if hidden => Err(Refusal::UnknownRequest),
            Action::Decide(case) if self.person() == Some(&case.request.person.id) => {
                Err(Refusal::OwnRequest)
            }
            action => self.may(action).then_some(()).ok_or(Refusal::NotAllowed),
        }
    }

    pub fn reach(&self) -> Reach<'_> {
        match self {
            Self::Person(person) if !person.is_admin() => Reach::Involving(&person.id),
            Self::Person(_) | Self::Operator | Self::System => Reach::All,
            Self::Delegate { person, application } => Reach::Within { application, person: Some(person) },
            Self::Application(application) => Reach::Within { application, person: None },
        }
    }

    pub fn person(&self) -> Option<&PersonId> {
        match self {
            Self::Person(Person { id, .. }) | Self::Delegate { person: id, .. } => Some(id),
            Self::Application(_) | Self::Operator | Self::System => None,
        }
    }

    /// For what only a person can do, and no application on their behalf.
    pub fn in_person(&self) -> Result<Named<PersonId>, Refusal> {
        if let Self::Person(person) = self { Ok(person.named()) } else { Err(Refusal::NotAllowed) }
    }

    /// For what an application does in its own name.
    pub fn technical(&self) -> Result<&ApplicationId, Refusal> {
        if let Self::Application(id) = self { Ok(id) } else { Err(Refusal::TechnicalTokenNeeded) }
    }

    pub fn require_to_be(&self, application: &ApplicationId) -> Result<(), Refusal> {
        if self.technical()? == application { Ok(()) } else { Err(Refusal::NotAllowed) }
    }

    fn is(&self, role: PlatformRole) -> bool {
        matches!(self, Self::Person(person) if person.is(role))
    }

    fn is_among<'a>(&self, people: impl IntoIterator<Item = &'a PersonId>) -> bool {
        matches!(self, Self::Person(person) if people.into_iter().any(|id| *id == person.id))
    }

    fn speaks_for(&self, whom: &PersonId, at: &ApplicationId) -> bool {
        match self {
            Self::Person(person) => person.id == *whom,
            Self::Delegate { person, application } => person == whom && application == at,
            Self::Application(application) => application == at,
            Self::Operator | Self::System => false,
        }
    }
}

/// As the audit log names the actor.
impl fmt::Display for Actor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Person(person) => write!(f, "person:{}", person.id),
            Self::Delegate { person, application } => {
                write!(f, "application:{application} for person:{person}")
            }
            Self::Application(application) => write!(f, "application:{application}"),
            Self::Operator => f.write_str("operator"),
            Self::System => f.write_str("system"),
        }
    }
}
