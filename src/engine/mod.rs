//! The embedded engine: the Temporal CLI's server as a supervised child.

pub mod binary;
mod damage;
pub mod supervisor;
