//! The audit log, mails and webhooks.

pub mod audit;
mod evidence;
pub mod forgery;
pub mod mail;
mod mail_servers;
pub mod webhooks;
