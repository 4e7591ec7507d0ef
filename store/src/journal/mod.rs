//! The audit log, the outbox, and the record of mails and webhooks.

mod audit;
mod mail;
mod outbox;
mod test_mail;
mod webhook;
mod worker;

pub use self::audit::{AuditFilter, CheckpointSigner, Sealing};
pub use self::mail::Sending;
pub use self::outbox::OutboxEntry;
