//! The auditor's pages.

use placet_domain::access::evidence::Evidence;
use placet_domain::access::grant::Holding;
use placet_domain::journal::audit::Entry;
use placet_domain::journal::sentence::Sentence;
use placet_domain::{ApplicationId, Named, Refusal};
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
    /// Of all applications, to pick from.
    pub roles: placet_domain::Roles,
    pub day: String,
    pub was_asked: bool,
    pub holdings: Vec<Holding>,
}

#[derive(Debug, Default, Serialize)]
pub struct Report {
    pub applications: Vec<Named<ApplicationId>>,
    pub application: String,
    pub from: String,
    pub until: String,
    /// For the link to the file.
    pub query: String,
    pub evidence: Option<Evidence>,
    /// Of the holdings, changes and leavers, and whether the page shows only the first of them.
    pub counts: [usize; 3],
    pub is_cut: bool,
    pub refusal: Option<Refusal>,
}

/// The page in the ZIP file, which has every row.
#[derive(Debug, Serialize)]
pub struct ReportFile {
    pub evidence: Evidence,
}

super::templates!(Report => "report", ReportFile => "report-file", AuditLog => "audit-log", Holders => "holders");
