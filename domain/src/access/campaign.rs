//! Access reviews: a campaign in which an application's BVAs keep or revoke each of its grants.

use serde::Serialize;

use crate::access::grant::Holder;
use crate::access::request::progress::OpenStage;
pub use crate::catalog::review_plan::{Plan, Verdict};
use crate::journal::process::{Process, ProcessKind};
use crate::{ApplicationId, CampaignId, Named, PersonId, Refusal, Span, Timestamp};

/// An open review keeps the next one of its clients from starting.
pub const LONGEST: Span = Span::days(366);

impl Plan {
    /// For a review that is started by hand. The catalog can allow a longer one.
    pub fn check_deadline(&self, due_at: Timestamp, now: Timestamp) -> Result<(), Refusal> {
        // A date means the end of its day.
        let latest = (now + LONGEST).max(now + self.lasts + Span::days(1));
        if due_at <= now {
            Err(Refusal::EndHasPassed { at: due_at })
        } else if due_at > latest {
            Err(Refusal::PeriodTooLong { at: latest })
        } else {
            Ok(())
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Campaign {
    pub id: CampaignId,
    pub application: Named<ApplicationId>,
    /// `None` for a scheduled one.
    pub started_by: Option<PersonId>,
    pub started_at: Timestamp,
    pub due_at: Timestamp,
    pub remind_after: Span,
    pub unanswered: Verdict,
    pub by_managers: bool,
    pub closed_at: Option<Timestamp>,
    /// Set for one application's part of a mover's review.
    pub move_id: Option<CampaignId>,
}

impl Campaign {
    /// The parts of a mover's review share one workflow, and so one mail.
    pub fn process(&self) -> Process {
        ProcessKind::Campaign.of(self.move_id.as_ref().unwrap_or(&self.id))
    }

    pub fn takes_verdicts(&self, now: Timestamp) -> bool {
        self.closed_at.is_none() && now < self.due_at
    }

    pub fn waiting_for(&self, reviewers: Vec<PersonId>) -> OpenStage {
        OpenStage {
            awaited: reviewers,
            started_at: self.started_at,
            remind_after: self.remind_after,
            expires_at: self.due_at,
            number: 0,
            escalates_at: None,
            notes: Vec::new(),
        }
    }
}

#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Serialize,
    strum::EnumString,
    strum::IntoStaticStr,
    strum::VariantArray,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Outcome {
    Kept,
    KeptUnanswered,
    Revoked,
    RevokedUnanswered,
    /// The grant ended in another way before anyone reviewed it.
    Gone,
    Open,
}

impl Outcome {
    /// What is stored as open is gone once its grant has ended.
    #[must_use]
    pub fn given_end(self, has_ended: bool) -> Self {
        if self == Self::Open && has_ended { Self::Gone } else { self }
    }
}

impl Verdict {
    pub fn outcome(self, answered: bool) -> Outcome {
        match (self, answered) {
            (Self::Keep, true) => Outcome::Kept,
            (Self::Keep, false) => Outcome::KeptUnanswered,
            (Self::Revoke, true) => Outcome::Revoked,
            (Self::Revoke, false) => Outcome::RevokedUnanswered,
        }
    }
}

/// How many grants have each outcome.
pub type Tally = std::collections::BTreeMap<Outcome, i64>;

/// One grant under review.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Item {
    /// Its place in the campaign, which lists people by name.
    pub position: i64,
    #[serde(flatten)]
    pub holder: Holder,
    pub outcome: Outcome,
    pub decided_by: Option<Named<PersonId>>,
    pub decided_at: Option<Timestamp>,
    pub comment: String,
    /// Why it deserves a look, while it waits for one.
    pub marks: Vec<crate::access::colleagues::Mark>,
}
