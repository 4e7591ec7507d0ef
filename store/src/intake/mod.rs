//! What comes in from outside: catalogs, directories and tables.

pub(crate) mod catalog;
pub(crate) mod directory;
pub(crate) mod table;
