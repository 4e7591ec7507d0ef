//! What comes in from outside: catalogs, directories and tables.

mod catalog;
mod directory;
mod table;

pub use self::catalog::Mode;
pub use self::directory::Search;
pub use self::table::Oversight;
pub(crate) use self::table::upload::KEPT_FOR;
