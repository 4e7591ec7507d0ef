//! The audit log, mails and webhooks.

pub mod audit;
pub mod forgery;
pub mod mail;
mod mail_servers;
pub mod webhooks;
