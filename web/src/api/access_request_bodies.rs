//! What the access-request routes take and give.

use chrono::{DateTime, Utc};
use placet_domain::access::request::{self as access_request, State};
use placet_domain::{RoleName, Timestamp};
use serde::{Deserialize, Deserializer, Serialize};
use utoipa::{IntoParams, ToSchema};

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewAccessRequest {
    /// The person's federation id. A user token can leave it out.
    pub user: Option<String>,
    /// The application's id.
    pub application: String,
    /// Can be left out where the application has one policy.
    pub client: Option<String>,
    /// None asks for the policy's automatic roles, or where it has none leaves the choice to the approver.
    pub roles: Option<Vec<String>>,
    #[schema(max_length = 2000)]
    pub justification: Option<String>,
    /// To the policy's questions, by their id.
    pub answers: Option<std::collections::BTreeMap<String, String>>,
    /// An RFC 3339 time or a date. The roles hold from the approval, but not before this.
    pub valid_from: Option<String>,
    /// An RFC 3339 time, or a date that holds to the end of its day in the configured zone.
    pub valid_until: Option<String>,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewDecision {
    pub decision: Verdict,
    /// Left out, the roles stand as asked. After the first approval they can only be narrowed.
    pub roles: Option<Vec<String>>,
    #[schema(max_length = 2000)]
    pub comment: Option<String>,
    /// A time or a date. Left out, the end stands as asked; null means no end.
    #[serde(default, deserialize_with = "given")]
    #[schema(value_type = Option<String>)]
    pub valid_until: Option<Option<String>>,
}

fn given<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Option<String>>, D::Error> {
    Option::deserialize(deserializer).map(Some)
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Approve,
    Deny,
}

impl From<Verdict> for access_request::decision::Verdict {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Approve => Self::Approve,
            Verdict::Deny => Self::Deny,
        }
    }
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewRevocation {
    #[schema(min_length = 1, max_length = 2000)]
    pub reason: String,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(deny_unknown_fields)]
pub struct ListQuery {
    #[param(inline)]
    pub status: Option<Status>,
    /// A federation id.
    pub user: Option<String>,
    pub application: Option<String>,
    /// The next of the page before.
    pub cursor: Option<String>,
    #[param(minimum = 1, maximum = 200, default = 50)]
    pub limit: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Pending,
    Granted,
    Denied,
    Withdrawn,
    Expired,
}

/// An approved request is `pending` until its roles are written, so `granted` always means that they are held.
const STATUSES: [(State, Status); 6] = [
    (State::Pending, Status::Pending),
    (State::Approved, Status::Pending),
    (State::Granted, Status::Granted),
    (State::Denied, Status::Denied),
    (State::Withdrawn, Status::Withdrawn),
    (State::Expired, Status::Expired),
];

impl Status {
    pub fn states(self) -> Vec<State> {
        STATUSES.into_iter().filter(|(_, status)| *status == self).map(|(state, _)| state).collect()
    }

    fn of(state: State) -> Self {
        STATUSES.into_iter().find(|(own, _)| *own == state).map_or(Self::Pending, |(_, status)| status)
    }
}

#[derive(Serialize, ToSchema)]
pub struct AccessRequest {
    id: String,
    status: Status,
    /// The person's federation id.
    user: String,
    application: String,
    client: String,
    /// As asked for, or as approved.
    roles: Vec<String>,
    justification: String,
    answers: std::collections::BTreeMap<String, String>,
    /// The federation id of the manager or BVA who asked for the person.
    requested_by: Option<String>,
    valid_from: Option<DateTime<Utc>>,
    valid_until: Option<DateTime<Utc>>,
    created_at: DateTime<Utc>,
    /// When it expires if nobody has decided.
    expires_at: DateTime<Utc>,
    /// When its outcome was fixed. Set on a pending request, it means that the approval is recorded and the roles will follow.
    settled_at: Option<DateTime<Utc>>,
    /// When a sign-in first carried the roles.
    effective_at: Option<DateTime<Utc>>,
    /// When its roles were taken back.
    revoked_at: Option<DateTime<Utc>>,
}

impl From<access_request::AccessRequest> for AccessRequest {
    fn from(request: access_request::AccessRequest) -> Self {
        Self {
            id: request.id.to_string(),
            status: Status::of(request.state),
            user: request.person.id.to_string(),
            application: request.application.id.to_string(),
            client: request.client.id.to_string(),
            roles: request.terms.roles.iter().map(RoleName::to_string).collect(),
            valid_until: request.terms.valid_until.map(Timestamp::utc),
            created_at: request.created_at.utc(),
            valid_from: request.starts_at.map(Timestamp::utc),
            requested_by: request.requested_by.as_ref().map(ToString::to_string),
            answers: request.answers.iter().map(|own| (own.id.to_string(), own.text.clone())).collect(),
            expires_at: request.expires_at().utc(),
            settled_at: request.settled_at.map(Timestamp::utc),
            effective_at: request.effective_at.map(Timestamp::utc),
            revoked_at: request.revoked_at.map(Timestamp::utc),
            justification: request.justification,
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct AccessRequestList {
    pub items: Vec<AccessRequest>,
    /// The cursor of the next page, or null on the last.
    pub next: Option<String>,
}
