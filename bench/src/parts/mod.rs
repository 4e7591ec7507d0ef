//! One module for each kind of work.

pub mod approvals;
pub mod burst;
pub mod imports;
pub mod oidc;
pub mod pages;
pub mod password;
pub mod reads;
pub mod rules;
pub mod saml;
pub mod start;
pub mod sync;
