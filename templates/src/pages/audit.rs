//! The auditor's pages.

use placet_domain::access::grant::Holding;
use placet_domain::journal::audit::Entry;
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
