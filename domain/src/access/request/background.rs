//! What helps a person to ask, and an approver to decide.

use serde::Serialize;

use crate::{Named, PersonId, Roles, Span};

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
