//! What the workflows are told about a request. These types are part of recorded histories: ids
//! and times only, and old forms must keep loading.

use serde::{Deserialize, Serialize};

use super::{AccessRequest, Case, State};
use crate::access::grant::Source;
use crate::journal::mail::{Letter, Occasion};
use crate::{PersonId, Span, Timestamp};

/// Bounds the mails that an approver gets, and the length of the history.
pub const MOST_REMINDERS: i64 = 10;
/// Of a larger group, the others find the request in their inbox.
pub const MOST_MAILED: usize = 200;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Progress {
    Waiting(OpenStage),
    Approved,
    Closed,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OpenStage {
    pub number: usize,
    pub awaited: Vec<PersonId>,
    pub started_at: Timestamp,
    pub remind_after: Span,
    pub expires_at: Timestamp,
    #[serde(default)]
    pub escalates_at: Option<Timestamp>,
    /// Who is to be mailed the note at which position.
    #[serde(default)]
    pub notes: Vec<(PersonId, usize)>,
}

impl OpenStage {
    /// How many reminders have fallen due. After an outage only the latest is sent.
    pub fn round(&self, now: Timestamp) -> i64 {
        (1..=MOST_REMINDERS).rev().find(|round| self.reminder_at(*round) <= now).unwrap_or(0)
    }

    pub fn is_overdue(&self, now: Timestamp) -> bool {
        self.escalates_at.is_some_and(|at| at <= now)
    }

    /// The next reminder, the escalation or the expiry, whichever comes first.
    pub fn next_deadline(&self, now: Timestamp) -> Timestamp {
        let reminder = Some(self.round(now) + 1)
            .filter(|round| *round <= MOST_REMINDERS)
            .map(|round| self.reminder_at(round));
        reminder.into_iter().chain(self.escalates_at).fold(self.expires_at, Timestamp::min)
    }

    fn reminder_at(&self, round: i64) -> Timestamp {
        self.started_at + self.remind_after.times(round)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AwaitedSignIn {
    pub person: PersonId,
    /// `None` after AutoRole, which mails nobody.
    pub remind_at: Option<Timestamp>,
    pub give_up_at: Timestamp,
}

impl Case {
    pub(super) fn to_mail(&self) -> Vec<PersonId> {
        let deputies = self.awaited_stand_ins().map(|own| &own.deputy);
        self.awaited().chain(deputies).map(|own| own.id.clone()).take(MOST_MAILED).collect()
    }
    pub fn progress(&self) -> Progress {
        match self.request.state {
            State::Pending => Progress::Waiting(OpenStage {
                number: self.request.stage,
                awaited: self.to_mail(),
                escalates_at: self.escalates_at(),
                notes: self.note_recipients(),
                started_at: self.request.stage_started_at,
                remind_after: self.request.policy.remind_after,
                expires_at: self.request.expires_at(),
            }),
            State::Approved => Progress::Approved,
            State::Granted | State::Denied | State::Withdrawn | State::Expired => Progress::Closed,
        }
    }
}

impl AccessRequest {
    pub fn awaited_sign_in(&self) -> Option<AwaitedSignIn> {
        let granted_at = self.start(self.granted_at.filter(|_| self.awaits_sign_in())?);
        let deadline = granted_at + self.policy.relogin_expire_after;
        let give_up_at = self.terms.valid_until.map_or(deadline, |end| end.min(deadline));
        let remind_at = Some(granted_at + self.policy.relogin_remind_after)
            .filter(|at| self.source == Source::Approval && *at < give_up_at);
        Some(AwaitedSignIn { person: self.person.id.clone(), remind_at, give_up_at })
    }
}

impl Letter {
    /// Whether it still has something to say: events can overtake a mail that is being retried.
    pub fn is_due(&self, case: &Case) -> bool {
        match self.occasion {
            Occasion::Decide { stage, .. } => stage == case.request.stage && case.awaits(&self.to),
            Occasion::Outcome => {
                matches!(case.request.state, State::Granted | State::Denied | State::Expired)
                    && case.request.revoked_at.is_none()
            }
            Occasion::SignInAgain => case.request.awaits_sign_in(),
            Occasion::Note { position } => {
                case.require_pending().is_ok()
                    && case.note_recipients().contains(&(self.to.clone(), position))
            }
            Occasion::Agreed
            | Occasion::EndsSoon
            | Occasion::Revoked
            | Occasion::Digest
            | Occasion::MeansChanged => false,
        }
    }
}
