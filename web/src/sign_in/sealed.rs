//! Values that travel through a browser, which can neither read nor change them.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{App, Failure, Result};

impl App {
    pub(crate) fn seal(&self, purpose: &str, value: &impl Serialize) -> Result<String> {
        Ok(self.keys.master.seal(purpose, &serde_json::to_vec(value).map_err(Failure::internal)?)?)
    }

    pub(crate) fn unseal<T: DeserializeOwned>(&self, purpose: &str, sealed: &str) -> Option<T> {
        serde_json::from_slice(&self.keys.master.open(purpose, sealed).ok()?).ok()
    }
}
