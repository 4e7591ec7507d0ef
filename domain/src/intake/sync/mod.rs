//! Reading an LDAP directory: what it says, how that differs from what Placet has, and when to look again.

pub mod account;
pub mod loss;
mod nesting;
pub mod reading;
pub mod run;
pub mod schedule;
