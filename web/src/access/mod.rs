//! Asking for roles, deciding, and seeing and reviewing who holds them.

pub mod absence;
pub mod activation;
pub mod catalogue;
pub mod grant;
pub mod home;
pub mod inbox;
pub mod lists;
pub mod request;
pub mod team;
