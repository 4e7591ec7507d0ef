//! Keeping role names tidy: their review, the board and renames.

pub mod approvals;
pub mod change_request;
pub mod rename;
pub mod review;
pub mod schedule;
