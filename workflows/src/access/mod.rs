//! Requests, grants and access reviews.

pub mod approval;
pub mod auto_role;
pub mod campaign;
pub mod digest;
pub mod end_date;
pub mod end_warning;
pub mod relogin;
pub mod rules;
