//! Temporal workflows, one module per business process, and the worker and relay that drive them.
//!
//! A workflow is told only which case it is about. The one signal, `changed`, means "look at the
//! store again", so a lost, late or repeated signal does no harm, and a workflow that is started
//! anew carries on where the stored facts stand.

pub mod access;
mod backpressure;
mod catalog;
mod engine;
pub mod intake;
pub mod journal;
mod mails;
mod relay;
mod released;
pub mod role_names;
pub mod sign_in;
mod step_limit;
mod steps;
pub mod worker;

pub use engine::{Engine, EngineAddress, EngineTls};
#[doc(hidden)]
pub use released::*;
