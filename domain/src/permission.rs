//! The one place that answers "may this actor do this?".

use std::fmt;

use crate::access_request::Case;
use crate::person::Person;
use crate::{ApplicationId, PersonId, Refusal};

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
    Request { person: &'a PersonId, application: &'a ApplicationId },
    View(&'a Case),
    Withdraw(&'a Case),
    Decide(&'a Case),
    Revoke(&'a Case),
    ReadGrants(&'a PersonId),
    ManageSignIns(&'a PersonId),
    Administer,
    RunProcess,
}

/// Which requests an actor's list may hold.
#[derive(Debug, PartialEq)]
pub enum Reach<'a> {
    All,
    /// Their own, and those that they were asked to decide.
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
            Action::Withdraw(case) => self.speaks_for(&case.request.person.id, &case.request.application.id),
            Action::View(case) => {
                self.may(Action::Withdraw(case)) || self.may(Action::Revoke(case)) || *self == Self::System
            }
            Action::Decide(case) => matches!(self, Self::Person(person)
                if person.id != case.request.person.id && case.was_asked(&person.id)),
            Action::Revoke(case) => self.may(Action::Decide(case)) || self.may(Action::Administer),
            Action::ReadGrants(holder) => matches!(self, Self::Person(person) if person.id == *holder),
            Action::Administer => {
                matches!(self, Self::Person(person) if person.is_admin()) || *self == Self::Operator
            }
            Action::ManageSignIns(whose) => {
                self.may(Action::ReadGrants(whose)) || self.may(Action::Administer) || *self == Self::System
            }
            Action::RunProcess => *self == Self::System,
        }
    }

    /// Refuses an action on a request that the actor may not even see as if the request did not exist.
    pub fn require(&self, action: Action<'_>) -> Result<(), Refusal> {
        let hidden = match action {
            Action::View(case) | Action::Withdraw(case) | Action::Decide(case) | Action::Revoke(case) => {
                !self.may(Action::View(case))
            }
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
