//! What has happened and what is on its way: the audit log, processes, mails and webhook deliveries.

pub mod audit;
pub mod changes;
pub mod delivery;
pub mod index;
pub mod mail;
pub mod process;
pub mod sentence;
