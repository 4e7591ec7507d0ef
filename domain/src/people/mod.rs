//! People and groups.

pub mod condition;
pub mod directory;
pub mod group;
pub mod leaver;
pub mod link;
pub mod person;
pub mod profile;
