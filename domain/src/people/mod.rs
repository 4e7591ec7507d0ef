//! People and groups.

pub mod directory;
pub mod group;
pub mod leaver;
pub mod person;
