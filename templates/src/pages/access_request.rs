//! Asking for access, deciding, and looking at what came of it.

use placet_domain::access::grant::Grant;
use placet_domain::access::request::approvers::StandIn;
use placet_domain::access::request::background::{Background, Forecast};
use placet_domain::access::request::decision::Verdict;
use placet_domain::access::request::timeline::{Event, Standing};
use placet_domain::access::request::{AccessRequest, Case};
use placet_domain::catalog::application::Application;
use placet_domain::catalog::master_list::MasterList;
use placet_domain::catalog::policy::Question;
use placet_domain::catalog::role_entry::{Risk, RoleEntry};
use placet_domain::people::person::Person;
use placet_domain::{
    ApplicationId, BundleRequestId, ClientId, Named, PersonId, Refusal, RequestId, RoleName, Roles, Span,
    Timestamp,
};
use serde::Serialize;

#[doc(hidden)]
pub use super::home::{Holding, MyAccess};

#[derive(Debug, Serialize)]
pub struct RoleBox {
    pub name: RoleName,
    pub checked: bool,
    pub description: String,
    pub risk: Option<Risk>,
}

impl RoleBox {
    pub fn all(offered: Roles, checked: &Roles) -> Vec<Self> {
        let bare =
            |name| Self { checked: checked.contains(&name), name, description: String::new(), risk: None };
        offered.into_iter().map(bare).collect()
    }

    /// With what the application says of each role, or else the master list.
    pub fn described(
        offered: Roles,
        checked: &Roles,
        application: &Application,
        list: &MasterList,
    ) -> Vec<Self> {
        let describe = |own: Self| {
            let RoleEntry { description, risk, .. } = application.role(&own.name);
            let listed = list.approved().find(|entry| description.is_empty() && entry.name == own.name);
            Self { description: listed.map_or(description, |entry| entry.description.clone()), risk, ..own }
        };
        Self::all(offered, checked).into_iter().map(describe).collect()
    }
}

/// A request with the word for where it stands.
#[derive(Debug, Serialize)]
pub struct Summary {
    #[serde(flatten)]
    pub request: AccessRequest,
    pub standing: Standing,
    pub expires_at: Timestamp,
    /// The end that an approval now would set, if the policy cuts the period short.
    pub capped_at: Option<Timestamp>,
    pub is_high_risk: bool,
    /// Those of its roles that have to be switched on.
    pub on_demand: Roles,
    /// Where it is a part of a bundle: that request, by the bundle's name.
    pub bundle: Option<Named<BundleRequestId>>,
    /// The other parts, where a list shows them as one.
    pub other_parts: Vec<Self>,
}

impl Summary {
    pub fn new(request: AccessRequest, now: Timestamp) -> Self {
        let standing = request.standing(now);
        let capped_at = request
            .end_if_approved(now)
            .filter(|end| standing == Standing::Pending && Some(*end) != request.terms.valid_until);
        let on_demand = request.on_demand_roles();
        Self {
            on_demand,
            bundle: None,
            other_parts: Vec::new(),
            standing,
            expires_at: request.expires_at(),
            capped_at,
            is_high_risk: false,
            request,
        }
    }
}

#[derive(Debug, Serialize)]
pub struct RequestForm {
    pub action: String,
    pub application: Named<ApplicationId>,
    pub client: Named<ClientId>,
    pub held: Vec<Grant>,
    pub open: Vec<Summary>,
    pub automatic: Roles,
    pub roles: Vec<RoleBox>,
    pub max_duration: Option<Span>,
    pub conflicts: Vec<Roles>,
    /// Roles that a further stage decides.
    pub sensitive: Roles,
    pub on_demand: Roles,
    /// Whether the viewer holds a role on demand here.
    pub can_switch_on: bool,
    pub questions: Vec<QuestionField>,
    pub description: String,
    pub forecast: Forecast,
    pub needs_justification: bool,
    /// If it has yet to be asked for.
    pub coarse_role: Option<RoleName>,
    /// Whom it is for, if not for the viewer.
    pub beneficiary: Option<Person>,
    pub can_ask_for_others: bool,
    pub can_grant: bool,
    pub valid_from: String,
    pub justification: String,
    pub valid_until: String,
    pub return_to: Option<String>,
    pub refusal: Option<Refusal>,
}

#[derive(Debug, Serialize)]
pub struct QuestionField {
    #[serde(flatten)]
    pub question: Question,
    pub answer: String,
}

#[derive(Debug, Serialize)]
pub struct Closing {
    pub request: Summary,
    /// The part that the policy grants at once, where another part needs approval.
    pub automatic: Option<Summary>,
    pub awaited: Vec<Named<PersonId>>,
    pub return_to: Option<String>,
}

#[derive(Debug, Serialize)]
pub struct RequestPage {
    pub request: Summary,
    pub requester: Person,
    pub background: Option<Background>,
    /// Those of the inbox that the viewer came from, as a query.
    pub filters: String,
    pub held: Vec<Grant>,
    /// Revoked roles that another grant goes on giving.
    pub still_held: Vec<Grant>,
    pub timeline: Vec<Event>,
    pub awaited: Vec<Named<PersonId>>,
    pub stand_ins: Vec<StandIn>,
    pub approvals_missing: usize,
    pub escalates_at: Option<Timestamp>,
    pub has_open_question: bool,
    /// `None` if the approvers can be nudged now.
    pub next_nudge: Option<Timestamp>,
    /// A question or an answer that was refused.
    pub draft: String,
    /// Counted from 1.
    pub stage: usize,
    pub stages: usize,
    /// How it was settled, for someone who came to decide it.
    pub too_late: Option<Refusal>,
    pub refusal: Option<Refusal>,
    pub ballot: Option<BallotForm>,
    pub is_own: bool,
    pub can_withdraw: bool,
    pub can_hand_over: bool,
    pub can_revoke: bool,
    pub has_receipt: bool,
}

impl RequestPage {
    /// The page as someone sees it who can do nothing there.
    pub fn new(case: &Case, requester: Person, held: Vec<Grant>, now: Timestamp) -> Self {
        Self {
            request: Summary::new(case.request.clone(), now),
            requester,
            background: None,
            filters: String::new(),
            still_held: held
                .iter()
                .filter(|grant| {
                    case.request.revoked_at.is_some() && case.request.terms.roles.contains(&grant.role)
                })
                .cloned()
                .collect(),
            held,
            timeline: case.timeline(),
            awaited: case.awaited().cloned().collect(),
            stand_ins: case.awaited_stand_ins().cloned().collect(),
            approvals_missing: case.approvals_missing(),
            escalates_at: case.escalates_at(),
            has_open_question: case.has_open_question(),
            next_nudge: case.next_nudge(now),
            draft: String::new(),
            stage: case.stage_count().0,
            stages: case.stage_count().1,
            too_late: None,
            refusal: None,
            ballot: None,
            is_own: false,
            can_withdraw: false,
            can_hand_over: false,
            can_revoke: false,
            has_receipt: !case.decisions.is_empty(),
        }
    }
}

#[derive(Debug, Serialize)]
pub struct BallotForm {
    /// The choice that the mailed link made ready.
    pub ready: Option<Verdict>,
    pub on_behalf_of: Option<Named<PersonId>>,
    pub roles: Vec<RoleBox>,
    pub valid_until: String,
    pub comment: String,
}

#[derive(Debug, Serialize)]
pub struct MyRequests {
    pub requests: Vec<Summary>,
    pub older: Option<RequestId>,
}

super::templates!(
    RequestForm => "request-form",
    Closing => "closing",
    RequestPage => "request",
    MyRequests => "my-requests",

);
