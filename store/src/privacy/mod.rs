//! A person's rights to a copy of their data and to its erasure.

pub(crate) mod erase;
mod export;
