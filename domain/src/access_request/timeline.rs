//! A request as people are shown it: one word for where it stands, and what has happened so far.

use serde::Serialize;

use super::decision::Verdict;
use super::{AccessRequest, Case, State};
use crate::grant::Source;
use crate::{Roles, Timestamp};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Standing {
    Pending,
    Recorded,
    SignInAgain,
    InEffect,
    Ended,
    Revoked,
    Denied,
    Withdrawn,
    Expired,
}

impl AccessRequest {
    pub fn standing(&self, now: Timestamp) -> Standing {
        match self.state {
            _ if self.revoked_at.is_some() => Standing::Revoked,
            State::Pending => Standing::Pending,
            State::Approved => Standing::Recorded,
            State::Granted if self.terms.have_ended(now) => Standing::Ended,
            State::Granted if self.effective_at.is_some() => Standing::InEffect,
            State::Granted => Standing::SignInAgain,
            State::Denied => Standing::Denied,
            State::Withdrawn => Standing::Withdrawn,
            State::Expired => Standing::Expired,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum EventKind {
    Requested,
    Approved,
    Denied,
    Withdrawn,
    Expired,
    Granted,
    GrantedAutomatically,
    InEffect,
    Revoked,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Event {
    pub kind: EventKind,
    pub at: Timestamp,
    /// Empty where nobody in particular acted.
    pub by: String,
    pub roles: Roles,
    pub note: String,
}

impl Case {
    /// Oldest first.
    pub fn timeline(&self) -> Vec<Event> {
        let request = &self.request;
        let plain =
            |kind, at| Event { kind, at, by: String::new(), roles: Roles::new(), note: String::new() };
        let submitter = if request.by_application { &request.application.name } else { &request.person.name };

        let mut events = vec![Event {
            by: submitter.clone(),
            roles: request.asked.roles.clone(),
            ..plain(EventKind::Requested, request.created_at)
        }];
        events.extend(self.decisions.iter().map(|decision| Event {
            kind: if decision.verdict == Verdict::Approve { EventKind::Approved } else { EventKind::Denied },
            at: decision.at,
            by: decision.by.name.clone(),
            roles: decision.terms.roles.clone(),
            note: decision.comment.clone(),
        }));
        events.extend(request.settled_at.and_then(|at| match request.state {
            State::Withdrawn => Some(plain(EventKind::Withdrawn, at)),
            State::Expired => Some(plain(EventKind::Expired, at)),
            _ => None,
        }));
        let granted = match request.source {
            Source::Approval => EventKind::Granted,
            Source::AutoRole | Source::Application => EventKind::GrantedAutomatically,
        };
        events.extend(request.granted_at.map(|at| plain(granted, at)));
        events.extend(request.effective_at.map(|at| plain(EventKind::InEffect, at)));
        events.extend(request.revoked_at.zip(self.revocation.as_ref()).map(|(at, revocation)| Event {
            by: revocation.by.name.clone(),
            note: revocation.reason.clone(),
            ..plain(EventKind::Revoked, at)
        }));
        events
    }
}
