//! Where people come from.

pub mod scim;
pub mod suggest;
