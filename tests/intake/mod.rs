//! Tables that are imported and exported.

pub mod tables;
