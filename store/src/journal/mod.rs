//! The audit log, the outbox, and the record of mails and webhooks.

pub(crate) mod audit;
pub(crate) mod mail;
pub(crate) mod outbox;
pub(crate) mod webhook;
