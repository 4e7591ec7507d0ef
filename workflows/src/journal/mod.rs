//! Mails and webhooks that have yet to arrive.

pub mod mail_retry;
pub mod webhook;
