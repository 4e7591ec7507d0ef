//! Who holds which role, and how they come by it: grants, requests, reviews and absences.

pub mod absence;
pub mod activation;
pub mod ail;
pub mod bundle;
pub mod campaign;
pub mod colleagues;
pub mod eligibility;
pub mod evidence;
pub mod explanation;
pub mod gate;
pub mod grant;
pub mod mover;
pub mod request;
pub mod rule;
pub mod suggestion;
