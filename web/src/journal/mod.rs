//! The audit log, as auditors read it.

pub mod audit;
