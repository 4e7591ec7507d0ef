//! The auditor's pages.

use placet_domain::access::grant::Holding;
use placet_domain::journal::audit::Entry;
use placet_domain::journal::sentence::Sentence;
use placet_domain::{ApplicationId, Named};
use serde::Serialize;

#[derive(Debug, Default, Serialize)]
pub struct AuditLog {
    pub about: String,
    pub action: String,
    pub from: String,
    pub until: String,
    /// The search, for the export links.
    pub query: String,
    pub entries: Vec<Entry>,
    pub sentences: Vec<Sentence>,
    pub application: String,
    pub applications: Vec<Named<ApplicationId>>,
    /// How the actions of each kind begin, and the end of its message `events-…`.
    pub kinds: Vec<(&'static str, String)>,
    /// Whether `action` is none of them.
    pub is_own_kind: bool,
    pub older: Option<String>,
}

#[derive(Debug, Default, Serialize)]
pub struct Holders {
    pub applications: Vec<Named<ApplicationId>>,
    pub application: String,
    pub role: String,
    pub day: String,
    pub was_asked: bool,
    pub holdings: Vec<Holding>,
}

super::templates!(AuditLog => "audit-log", Holders => "holders");
