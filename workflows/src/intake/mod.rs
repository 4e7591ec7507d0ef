//! Taking in tables.

pub mod import;
