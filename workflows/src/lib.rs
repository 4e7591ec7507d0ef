//! Temporal workflows, one module per business process, and the worker and relay that drive them.
//!
//! A workflow is told only which case it is about. The one signal, `changed`, means "look at the
//! store again", so a lost, late or repeated signal does no harm, and a workflow that is started
//! anew carries on where the stored facts stand.

pub mod account_mail;
pub mod approval;
pub mod auto_role;
pub mod campaign;
pub mod change_request;
pub mod end_warning;
mod engine;
pub mod logout;
pub mod mail_retry;
mod pace;
mod post;
mod relay;
pub mod relogin;
pub mod rename;
pub mod review;
mod shift;
mod steps;
pub mod webhook;
pub mod worker;

pub use engine::{Engine, EngineAddress, EngineTls};
