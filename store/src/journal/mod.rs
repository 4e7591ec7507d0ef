//! The audit log, the outbox, and the record of mails and webhooks.

mod audit;
mod mail;
mod outbox;
mod webhook;

pub use self::audit::{AuditFilter, CheckpointSigner, Sealing};
pub use self::mail::Sending;
pub use self::outbox::OutboxEntry;
