//! The weekly review, the board's cases and renames.

pub mod change_request;
pub mod rename;
pub mod review;
