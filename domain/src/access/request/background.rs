//! What helps a person to ask, and an approver to decide.

use serde::Serialize;

use super::timeline::Event;
use crate::access::colleagues::Colleagues;
use crate::catalog::role_entry::Risk;
use crate::{Named, PersonId, RoleName, Roles, Span};

/// What to expect of a request that has yet to be made.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Forecast {
    pub stages: Vec<Deciders>,
    /// The median of the latest decisions, once there are a few.
    pub usually: Option<Span>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Deciders {
    /// The first few. With none, the reserves decide.
    pub people: Vec<Named<PersonId>>,
    pub others: usize,
    pub quorum: usize,
    pub for_roles: Roles,
}

/// What an approver is shown beside the request itself.
#[derive(Clone, Debug, Serialize)]
pub struct Background {
    pub department: Option<String>,
    pub job: Option<String>,
    pub manager: Option<Named<PersonId>>,
    /// The latest of this person's, in the same application and client.
    pub denials: Vec<Event>,
    pub roles: Vec<AskedRole>,
}

#[derive(Clone, Debug, Serialize)]
pub struct AskedRole {
    pub name: RoleName,
    pub risk: Option<Risk>,
    /// `None` for someone without a department.
    pub colleagues: Option<Colleagues>,
}
