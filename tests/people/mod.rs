//! Where people come from.

pub mod erasure;
mod first_run;
pub mod scim;
