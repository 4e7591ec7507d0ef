//! Signing in to Placet and out of it.

pub mod active;
pub mod password;
pub mod setup;
pub mod sign_out;

use crate::{App, Failure, Result};

impl App {
    /// Runs work that hashes a password, when a core is free for it.
    async fn with_hashing<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let _turn = self.hashing.acquire().await.map_err(Failure::internal)?;
        tokio::task::block_in_place(work)
    }
}
