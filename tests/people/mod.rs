//! Where people come from.

pub mod scim;
