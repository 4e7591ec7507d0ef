//! A request for roles, from submission to the sign-in that carries them.

pub mod approvers;
pub mod background;
pub mod decision;
pub mod entry;
pub mod note;
pub mod progress;
mod receipt;
pub mod submission;
#[cfg(test)]
mod tests;
pub mod timeline;

use serde::{Deserialize, Serialize};

use self::approvers::{Assignment, StandIn};
use self::decision::{Decision, Verdict};
use self::note::Note;
use crate::access::grant::{Retraction, Source};
use crate::catalog::policy::{Answer, Policy};
use crate::journal::process::{Process, ProcessKind};
use crate::{ApplicationId, ClientId, Named, PersonId, Refusal, RequestId, Roles, Timestamp};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::EnumString, strum::IntoStaticStr)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum State {
    Pending,
    /// Settled in the requester's favour; the workflow has yet to write the grants.
    Approved,
    Granted,
    Denied,
    Withdrawn,
    Expired,
}

/// Which roles, and until when.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Terms {
    pub roles: Roles,
    pub valid_until: Option<Timestamp>,
}

impl State {
    /// Neither granted yet, nor over.
    pub const OPEN: [Self; 2] = [Self::Pending, Self::Approved];
}

impl Terms {
    pub fn have_ended(&self, now: Timestamp) -> bool {
        self.valid_until.is_some_and(|end| end < now)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct AccessRequest {
    pub id: RequestId,
    pub person: Named<PersonId>,
    pub application: Named<ApplicationId>,
    pub client: Named<ClientId>,
    /// Whether the application sent it, rather than the person.
    pub by_application: bool,
    /// The manager or BVA who asked for the person.
    pub requested_by: Option<PersonId>,
    pub source: Source,
    /// No roles here means that the approver is to choose.
    pub asked: Terms,
    /// What is asked for, as the approvals so far have shaped it.
    pub terms: Terms,
    /// The roles hold from the approval, but not before this.
    pub starts_at: Option<Timestamp>,
    pub justification: String,
    pub answers: Vec<Answer>,
    /// The look of its page and its mails.
    pub theme: Option<crate::ThemeId>,
    /// The policy as it stood at submission.
    pub policy: Policy,
    pub state: State,
    /// Counted from 0.
    pub stage: usize,
    pub stage_started_at: Timestamp,
    pub created_at: Timestamp,
    pub settled_at: Option<Timestamp>,
    pub granted_at: Option<Timestamp>,
    pub effective_at: Option<Timestamp>,
    pub revoked_at: Option<Timestamp>,
}

impl AccessRequest {
    pub fn expires_at(&self) -> Timestamp {
        self.created_at + self.policy.expire_after
    }

    /// When its period begins if it is approved at that time.
    pub fn start(&self, approved_at: Timestamp) -> Timestamp {
        self.starts_at.map_or(approved_at, |start| start.max(approved_at))
    }

    /// The longest period runs from the approval, not from the request.
    pub fn end_if_approved(&self, at: Timestamp) -> Option<Timestamp> {
        let latest = self.policy.max_duration.map(|longest| self.start(at) + longest);
        self.terms.valid_until.into_iter().chain(latest).min()
    }

    /// The person, and whoever asked for them.
    pub fn requesters(&self) -> impl Iterator<Item = &PersonId> {
        [&self.person.id].into_iter().chain(&self.requested_by)
    }

    /// Those of its roles that have to be switched on before a sign-in carries them.
    pub fn on_demand_roles(&self) -> Roles {
        &self.terms.roles & &self.policy.on_demand_roles()
    }

    /// Whether all of its roles have to be switched on before a sign-in carries them.
    pub fn is_on_demand(&self) -> bool {
        !self.terms.roles.is_empty() && self.terms.roles.is_subset(&self.policy.on_demand_roles())
    }

    pub fn awaits_sign_in(&self) -> bool {
        self.state == State::Granted
            && self.effective_at.is_none()
            && self.revoked_at.is_none()
            && !self.is_on_demand()
    }

    pub fn is_revocable(&self) -> bool {
        matches!(self.state, State::Approved | State::Granted) && self.revoked_at.is_none()
    }

    /// The process that leads this request to its outcome.
    pub fn process(&self) -> Process {
        match self.source {
            Source::Approval => ProcessKind::Approval.of(&self.id),
            _ => ProcessKind::AutoRole.of(&self.id),
        }
    }

    fn settle(&mut self, state: State, now: Timestamp) {
        self.state = state;
        self.settled_at = Some(now);
        if state == State::Approved {
            self.terms.valid_until = self.end_if_approved(now);
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Revocation {
    pub by: Named<PersonId>,
    pub reason: String,
}

/// A request with everyone who had a say in it.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Case {
    pub request: AccessRequest,
    pub assignments: Vec<Assignment>,
    /// Oldest first.
    pub decisions: Vec<Decision>,
    pub notes: Vec<Note>,
    pub stand_ins: Vec<StandIn>,
    /// Who asked, if it was for someone else.
    pub submitter: Option<Named<PersonId>>,
    /// Of the whole request.
    pub revocation: Option<Revocation>,
    /// Of its roles one by one, by a BVA or in a review.
    pub retractions: Vec<Retraction>,
    /// The approvers in today's policy. Beside administrators and the holder, only they can revoke.
    pub current_approvers: Vec<PersonId>,
}

impl Case {
    pub fn new(request: AccessRequest) -> Self {
        Self {
            request,
            assignments: Vec::new(),
            decisions: Vec::new(),
            notes: Vec::new(),
            stand_ins: Vec::new(),
            submitter: None,
            revocation: None,
            retractions: Vec::new(),
            current_approvers: Vec::new(),
        }
    }

    /// What whoever comes too late is told. `Ok` while the request is pending.
    pub fn require_pending(&self) -> Result<(), Refusal> {
        let names = |verdict: Verdict| {
            let deciders = self.decisions.iter().filter(|decision| decision.verdict == verdict);
            deciders.map(|decision| decision.by.name.as_str()).collect::<Vec<_>>().join(", ")
        };
        Err(match self.request.state {
            State::Pending => return Ok(()),
            _ if self.request.source == Source::AutoRole => Refusal::AlreadyAutomatic,
            State::Approved | State::Granted => Refusal::AlreadyApproved { by: names(Verdict::Approve) },
            State::Denied => Refusal::AlreadyDenied { by: names(Verdict::Deny) },
            State::Withdrawn => Refusal::AlreadyWithdrawn,
            State::Expired => Refusal::AlreadyExpired,
        })
    }

    pub fn withdraw(&mut self, now: Timestamp) -> Result<(), Refusal> {
        self.require_pending().map(|()| self.request.settle(State::Withdrawn, now))
    }

    pub fn expire(&mut self, now: Timestamp) -> Result<(), Refusal> {
        self.require_pending().map(|()| self.request.settle(State::Expired, now))
    }

    /// Whether this call granted it: only an approved request is granted, and only once.
    pub fn grant(&mut self, now: Timestamp) -> bool {
        let approved = self.request.state == State::Approved;
        if approved {
            self.request.state = State::Granted;
            self.request.granted_at = Some(now);
        }
        approved
    }

    /// For a requester who has been disabled. Says whether anything was left to end.
    pub fn end(&mut self, now: Timestamp) -> bool {
        let runs = self.request.is_revocable() && !self.request.terms.have_ended(now);
        if runs {
            self.request.terms.valid_until = Some(Timestamp::from(now.millis() - 1));
        }
        runs || self.withdraw(now).is_ok()
    }

    pub fn revoke(&mut self, revocation: Revocation, now: Timestamp) -> Result<(), Refusal> {
        if !self.request.is_revocable() {
            return Err(Refusal::NothingToRevoke);
        }
        self.request.revoked_at = Some(now);
        self.revocation = Some(revocation);
        Ok(())
    }
}
