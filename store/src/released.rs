//! The names of 0.1.0, which keep working. Placet's own code uses none of them.

use placet_domain::{ApplicationId, Timestamp};

pub use crate::CheckpointSigner as Notary;
use crate::{Result, Store};

#[doc(hidden)]
impl Store {
    pub fn spend(&self, id: &str, expires_at: Timestamp) -> Result<bool> {
        self.use_once(id, expires_at)
    }

    pub fn honours_token(&self, id: &str, application: &ApplicationId) -> Result<bool> {
        Ok(self.credentials_behind(id, application)?.is_some())
    }
}
