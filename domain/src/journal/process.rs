//! The business processes that workflows run.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The outbox has two, so that what somebody waits for passes a backlog.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lane {
    Prompt,
    Background,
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
    Deserialize,
    strum::EnumString,
    strum::IntoStaticStr,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum ProcessKind {
    Approval,
    AutoRole,
    Relogin,
    Logout,
    AccountMail,
    Review,
    ChangeRequest,
    Rename,
    EndWarning,
    Campaign,
    CampaignSchedule,
    Webhook,
    MailRetry,
    Import,
    Digest,
    ProviderMetadata,
    Rules,
    EndDate,
    Sync,
}

/// One case of a process. Written out, it is the workflow id.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Process {
    pub kind: ProcessKind,
    /// The business key, such as a request's id.
    pub subject: String,
}

impl ProcessKind {
    pub fn of(self, subject: &impl fmt::Display) -> Process {
        Process { kind: self, subject: subject.to_string() }
    }
}

impl fmt::Display for Process {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", <&str>::from(self.kind), self.subject)
    }
}

/// How this process finds the workflow engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum EngineState {
    Starting,
    Up,
    Down,
    /// This process serves the web only; a worker elsewhere talks to the engine.
    Elsewhere,
}
