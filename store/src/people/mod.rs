//! People, groups and memberships.

pub(crate) mod directory;
pub(crate) mod forget;
pub(crate) mod group;
pub(crate) mod person;
pub(crate) mod usage;
