//! What comes in from outside: catalogs, directories and tables.

mod catalog;
mod scim;
mod sync;
mod table;

pub use self::catalog::Mode;
pub use self::scim::Search;
pub use self::sync::{Claim, NextSync, SyncPlan};
pub use self::table::Oversight;
pub(crate) use self::table::upload::KEPT_FOR;
