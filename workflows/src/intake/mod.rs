//! Taking in tables and directories.

pub mod import;
pub mod sync;
