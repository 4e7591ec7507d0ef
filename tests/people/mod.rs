//! Where people come from.

pub mod erasure;
pub mod scim;
