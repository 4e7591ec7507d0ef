//! The master list, the board and renames.

mod change_request;
mod master_list;
mod rename;

pub use self::change_request::ChangeFilter;
pub use self::rename::Preview;
