//! A person's rights to a copy of their data and to its erasure.

mod erase;
mod export;
