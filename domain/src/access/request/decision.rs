//! An approver's decision, and the tally that it moves.

use serde::{Deserialize, Serialize};

use super::submission::{check_end, require_offered};
use super::{AccessRequest, Case, State, Terms};
use crate::catalog::application::Application;
use crate::catalog::policy::Policy;
use crate::{Level, Named, PersonId, Refusal, Roles, Timestamp, text};

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::EnumString, strum::IntoStaticStr,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Verdict {
    Approve,
    Deny,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum EndChoice {
    #[default]
    Unchanged,
    NoEnd,
    Until(Timestamp),
}

/// What an approver sends.
#[derive(Clone, Debug, PartialEq)]
pub struct Ballot {
    pub verdict: Verdict,
    /// `None` keeps the roles as they stand.
    pub roles: Option<Roles>,
    pub end: EndChoice,
    /// Of the sign-in that it comes from.
    pub level: Level,
    pub comment: String,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Decision {
    pub stage: usize,
    pub by: Named<PersonId>,
    /// The absent approver, if a deputy decided.
    pub on_behalf_of: Option<Named<PersonId>>,
    pub verdict: Verdict,
    /// What was approved; empty for a denial.
    pub terms: Terms,
    pub comment: String,
    pub level: Level,
    /// The `amr` of the sign-in. Empty for a decision that 0.1.0 recorded.
    pub methods: Vec<String>,
    pub at: Timestamp,
}

impl AccessRequest {
    /// The application's roles, less any that was not asked for and now needs a stage which this request lacks.
    pub fn without_newly_sensitive(&self, today: &Application) -> Roles {
        let is_sensitive =
            |policy: &Policy, role| policy.stages.iter().any(|stage| stage.for_roles.contains(role));
        let is_newly_sensitive = |role| {
            today.policy(&self.client.id).is_some_and(|policy| is_sensitive(policy, role))
                && !is_sensitive(&self.policy, role)
        };
        today
            .roles
            .iter()
            .filter(|role| self.terms.roles.contains(*role) || !is_newly_sensitive(*role))
            .cloned()
            .collect()
    }
}

impl Case {
    /// The roles that the next approval can pick. After the first, approvals only narrow, so that
    /// every approver has agreed to every role that is granted.
    pub fn grantable(&self, application_roles: &Roles) -> Roles {
        if self.decisions.is_empty() {
            application_roles.clone()
        } else {
            self.request.terms.roles.intersection(application_roles).cloned().collect()
        }
    }

    /// Counts the ballot: one denial ends the request, and a quorum ends the stage.
    pub fn decide(
        &mut self,
        by: Named<PersonId>,
        ballot: &Ballot,
        application_roles: &Roles,
        now: Timestamp,
    ) -> Result<(), Refusal> {
        self.require_pending()?;
        if now >= self.request.expires_at() {
            return Err(Refusal::AlreadyExpired);
        }
        let seat = self.seat_of(&by.id).ok_or(Refusal::NotYourTurn)?.clone();
        ballot.level.require(self.request.policy.approver_assurance)?;
        let comment = text::paragraph("comment", &ballot.comment)?;
        let terms = match ballot.verdict {
            Verdict::Approve => self.approved_terms(ballot, application_roles, now)?,
            Verdict::Deny => Terms::default(),
        };
        let stage = self.request.stage;
        self.decisions.push(Decision {
            stage,
            on_behalf_of: Some(seat).filter(|seat| seat.id != by.id),
            by,
            verdict: ballot.verdict,
            terms: terms.clone(),
            comment,
            level: ballot.level,
            methods: Vec::new(),
            at: now,
        });
        match ballot.verdict {
            Verdict::Deny => self.request.settle(State::Denied, now),
            Verdict::Approve => {
                self.request.terms = terms;
                self.advance_on_quorum(now);
            }
        }
        Ok(())
    }

    fn approved_terms(
        &self,
        ballot: &Ballot,
        application_roles: &Roles,
        now: Timestamp,
    ) -> Result<Terms, Refusal> {
        let standing = &self.request.terms;
        let roles = ballot.roles.clone().unwrap_or_else(|| standing.roles.clone());
        if roles.is_empty() {
            return Err(Refusal::NoRoleChosen);
        }
        require_offered(&roles, &self.grantable(application_roles))?;

        let valid_until = match ballot.end {
            EndChoice::Unchanged => standing.valid_until,
            EndChoice::NoEnd => None,
            EndChoice::Until(end) => Some(end),
        };
        check_end(valid_until, &self.request.policy, self.request.start(now), now)?;
        match self.latest_end(now) {
            Some(at) if valid_until.is_none_or(|end| end > at) => Err(Refusal::EndTooLate { at }),
            _ => Ok(Terms { roles, valid_until }),
        }
    }

    /// The end that earlier approvers have agreed to. Once it has passed, a period of the same length can begin anew.
    fn latest_end(&self, now: Timestamp) -> Option<Timestamp> {
        let end = self.request.terms.valid_until?;
        let setting = self.decisions.iter().find(|own| own.terms.valid_until == Some(end))?;
        let length = end.millis() - self.request.start(setting.at).millis();
        Some(if end > now { end } else { (self.request.start(now).millis() + length).into() })
    }

    fn advance_on_quorum(&mut self, now: Timestamp) {
        if self.approvals_missing() > 0 {
            return;
        }
        let next = self.stages_ahead().next();
        match next {
            Some(stage) => (self.request.stage, self.request.stage_started_at) = (stage, now),
            None => self.request.settle(State::Approved, now),
        }
    }
}
