//! Asking for roles, deciding, and writing them through the API.

pub mod ail;
pub mod api;
mod bundles;
pub mod field_cases;
mod finding;
pub mod governance;
mod on_demand;
pub mod request;
mod rules;
mod team;
