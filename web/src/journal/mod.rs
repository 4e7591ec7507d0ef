//! The audit log, as auditors read it.

pub mod audit;
pub mod evidence;
pub mod report;
