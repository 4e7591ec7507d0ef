//! An approver's inbox and absence.

use placet_domain::access::absence::Absence;
use placet_domain::access::campaign::Campaign;
use placet_domain::role_names::change_request::ChangeRequest;
use placet_domain::role_names::rename::Rename;
use placet_domain::{ApplicationId, Named, Refusal, RequestId};
use serde::Serialize;

use super::access_request::Summary;

#[derive(Debug, Default, Serialize)]
pub struct Inbox {
    /// Whether it shows what they have decided, rather than what waits.
    pub decided: bool,
    pub requests: Vec<Summary>,
    pub older: Option<RequestId>,
    pub campaigns: Vec<Campaign>,
    pub moves: Vec<placet_domain::access::mover::Move>,
    pub votes: Vec<ChangeRequest>,
    pub renames: Vec<Rename>,
    pub search: String,
    pub application: String,
    pub applications: Vec<Named<ApplicationId>>,
    pub only_high_risk: bool,
    pub is_filtered: bool,
    /// The filters as a query, and where this page begins.
    pub filters: String,
    pub before: Option<RequestId>,
    pub is_all_selected: bool,
    /// How many of the selected requests were decided just now, and which were not.
    pub done: usize,
    pub undecided: Vec<Undecided>,
    pub refusal: Option<Refusal>,
}

#[derive(Debug, Serialize)]
pub struct Undecided {
    pub request: RequestId,
    pub refusal: Refusal,
}

#[derive(Debug, Default, Serialize)]
pub struct AbsencePage {
    pub absence: Option<Absence>,
    pub can_name_deputy: bool,
    /// The way to the stronger sign-in that naming one needs.
    pub step_up: Option<String>,
    pub wants_digest: bool,
    pub deputy: String,
    pub from: String,
    pub until: String,
    pub refusal: Option<Refusal>,
}

super::templates!(Inbox => "inbox", AbsencePage => "absence");
