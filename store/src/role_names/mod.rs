//! The master list, the board and renames.

pub(crate) mod change_request;
pub(crate) mod master_list;
pub(crate) mod rename;
