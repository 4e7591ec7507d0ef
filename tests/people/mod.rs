//! Where people come from.

pub mod erasure;
mod first_run;
mod helpdesk;
pub mod scim;
