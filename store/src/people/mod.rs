//! People, groups and memberships.

pub(crate) mod group;
pub(crate) mod person;
