//! Signing in to Placet and out of it.

pub mod active;
pub mod link;
pub mod password;
pub mod setup;
pub mod sign_out;

use crate::{App, Failure, Result};

impl App {
    async fn hash_new_password(&self, password: &str) -> Result<String> {
        placet_domain::person::check_password(password)?;
        self.with_hashing(|| Ok(placet_federation::password::hash(password)?)).await
    }
    /// Runs work that hashes a password, when a core is free for it.
    async fn with_hashing<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let _turn = self.hashing.acquire().await.map_err(Failure::internal)?;
        tokio::task::block_in_place(work)
    }
}
