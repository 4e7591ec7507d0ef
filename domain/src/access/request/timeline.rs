//! A request as people are shown it: one word for where it stands, and what has happened so far.

use serde::Serialize;

use super::decision::Verdict;
use super::note::NoteKind;
use super::{AccessRequest, Case, State};
use crate::access::grant::Source;
use crate::{Named, PersonId, Roles, Timestamp};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Standing {
    Pending,
    Recorded,
    Scheduled,
    SignInAgain,
    OnDemand,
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
            State::Granted if now < self.start(now) => Standing::Scheduled,
            State::Granted if self.is_on_demand() => Standing::OnDemand,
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
    Question,
    Answer,
    Nudge,
    Escalation,
    Handover,
    RevokedInReview,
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
    /// Empty unless a deputy acted.
    pub on_behalf_of: String,
    /// Empty unless it was handed over.
    pub to: String,
    pub roles: Roles,
    pub note: String,
}

impl Case {
    /// Oldest first.
    pub fn timeline(&self) -> Vec<Event> {
        let request = &self.request;
        let plain = |kind, at| Event {
            kind,
            at,
            by: String::new(),
            on_behalf_of: String::new(),
            to: String::new(),
            roles: Roles::new(),
            note: String::new(),
        };
        let submitter = if request.by_application {
            &request.application.name
        } else {
            &self.submitter.as_ref().unwrap_or(&request.person).name
        };
        let name = |person: &Option<Named<PersonId>>| {
            person.as_ref().map(|own| own.name.clone()).unwrap_or_default()
        };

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
            on_behalf_of: name(&decision.on_behalf_of),
            to: String::new(),
            note: decision.comment.clone(),
        }));
        events.extend(self.notes.iter().map(|note| {
            let kind = match note.kind {
                NoteKind::Question => EventKind::Question,
                NoteKind::Answer => EventKind::Answer,
                NoteKind::Nudge => EventKind::Nudge,
                NoteKind::Escalation => EventKind::Escalation,
                NoteKind::Handover => EventKind::Handover,
            };
            Event { by: name(&note.by), to: name(&note.to), note: note.text.clone(), ..plain(kind, note.at) }
        }));
        events[1..].sort_by_key(|event| event.at);
        events.extend(request.settled_at.and_then(|at| match request.state {
            State::Withdrawn => Some(plain(EventKind::Withdrawn, at)),
            State::Expired => Some(plain(EventKind::Expired, at)),
            _ => None,
        }));
        let granted = match request.source {
            Source::Approval => EventKind::Granted,
            _ => EventKind::GrantedAutomatically,
        };
        events.extend(request.granted_at.map(|at| plain(granted, at)));
        events.extend(request.effective_at.map(|at| plain(EventKind::InEffect, at)));
        events.extend(self.retractions.iter().map(|own| Event {
            by: name(&own.by),
            roles: [own.role.clone()].into(),
            note: own.reason.clone(),
            ..plain(if own.by.is_some() { EventKind::Revoked } else { EventKind::RevokedInReview }, own.at)
        }));
        events.extend(request.revoked_at.zip(self.revocation.as_ref()).map(|(at, revocation)| Event {
            by: revocation.by.name.clone(),
            note: revocation.reason.clone(),
            ..plain(EventKind::Revoked, at)
        }));
        events
    }
}
