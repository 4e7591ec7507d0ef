//! A secret in a catalog or in the configuration.

use std::fmt;
use std::path::PathBuf;

use serde::Deserialize;

/// A secret, or where to find it.
#[derive(Clone, PartialEq, Deserialize)]
#[serde(untagged, deny_unknown_fields)]
#[serde(expecting = "expected a text in quotes, { env = \"NAME\" } or { file = \"PATH\" }")]
pub enum Secret {
    Text(String),
    Env { env: String },
    File { file: PathBuf },
}

impl fmt::Debug for Secret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Secret")
    }
}
