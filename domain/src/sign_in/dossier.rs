//! What the helpdesk sees of a person, and why an application would turn them away.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::access::grant::Grant;
use crate::access::request::AccessRequest;
use crate::catalog::application::Application;
use crate::journal::mail::MailRecord;
use crate::people::person::Person;
use crate::sign_in::identity::Credentials;
use crate::sign_in::session::ActiveSignIn;
use crate::{Level, Named, PersonId, RoleName, Timestamp, UpstreamId};

#[derive(Debug, Serialize)]
pub struct Dossier {
    pub person: Person,
    pub manager: Option<Named<PersonId>>,
    pub credentials: Credentials,
    pub grants: Vec<Grant>,
    /// The latest, as are the mails.
    pub requests: Vec<AccessRequest>,
    pub sign_ins: Vec<ActiveSignIn>,
    pub mails: Vec<MailRecord>,
    /// When it was read.
    pub at: Timestamp,
}

#[derive(Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Obstacle {
    Disabled,
    NoWayIn,
    TooWeak {
        needed: Level,
        best: Level,
    },
    NotStarted {
        at: Timestamp,
    },
    /// A role on demand.
    SwitchedOff {
        role: RoleName,
    },
    /// The application's coarse role.
    LacksRole {
        role: RoleName,
    },
    /// Placet lets them through, and the application may not.
    NoRoles,
    /// Granted, and not yet carried by a sign-in.
    SignInAgain,
}

impl Dossier {
    /// `means` are the ways in beside the password, each with the most that it gives.
    pub fn obstacles(&self, application: &Application, means: &[(UpstreamId, Level)]) -> Vec<Obstacle> {
        if !self.person.active || self.person.has_ended(self.at) {
            return vec![Obstacle::Disabled];
        }
        if let Some(at) = self.person.start_date.filter(|at| *at > self.at) {
            return vec![Obstacle::NotStarted { at }];
        }
        let needed = application.min_assurance;
        let mut found = Vec::from_iter(match self.credentials.best_level(means) {
            None => Some(Obstacle::NoWayIn),
            Some(best) => (best < needed).then_some(Obstacle::TooWeak { needed, best }),
        });
        let own = self.grants.iter().filter(|grant| grant.application.id == application.id);
        let held = BTreeSet::from_iter(own.clone().map(|grant| &grant.role));
        let is_off =
            |role: &&&RoleName| own.clone().filter(|grant| grant.role == ***role).all(Grant::is_switched_off);
        found.extend(held.iter().filter(is_off).map(|role| Obstacle::SwitchedOff { role: (*role).clone() }));
        match &application.coarse_role {
            Some(role) if !held.contains(role) => found.push(Obstacle::LacksRole { role: role.clone() }),
            _ if held.is_empty() => found.push(Obstacle::NoRoles),
            _ => {}
        }
        let is_untold = |own: &AccessRequest| own.application.id == application.id && own.awaits_sign_in();
        found.extend(
            (!held.is_empty() && self.requests.iter().any(is_untold)).then_some(Obstacle::SignInAgain),
        );
        found
    }
}
