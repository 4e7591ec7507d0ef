//! A person's rights to a copy of their data and to its erasure.

mod erase;
mod export;

pub(crate) use self::erase::MailFiles;
