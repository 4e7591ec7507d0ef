//! Protocols, secrets and keys. Knows neither the web framework nor the database.

pub mod catalog;
pub mod keys;
pub mod ldap;
pub mod master_key;
pub mod oidc;
pub mod parameters;
pub mod passkey;
pub mod password;
pub mod proof;
pub mod saml;
pub mod scim;
pub mod secret;
pub mod totp;
pub mod upstream;
pub mod webhook;

use placet_domain::sign_in::signing_key::KeyKind;

/// Placet as the author of tokens and assertions, at one moment.
pub struct Issuer<'a> {
    pub url: &'a str,
    pub keys: keys::KeyRing,
}

pub type Result<T> = std::result::Result<T, Error>;

/// A fault on Placet's side. What a peer did wrong is told in its protocol's own terms instead.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The one exception: what is wrong with a catalog.
    #[error(transparent)]
    Refused(#[from] placet_domain::Refusal),
    #[error("the master key is not the one that sealed the stored secrets")]
    WrongMasterKey,
    #[error("there is no signing key for {0}")]
    NoKey(KeyKind),
    #[error("the signing keys cannot be read: {0}")]
    KeySource(Box<dyn std::error::Error + Send + Sync>),
    #[error("XML failed: {0}")]
    Xml(String),
    #[error("OpenSSL failed: {0}")]
    OpenSsl(#[from] openssl::error::ErrorStack),
    #[error("JOSE failed: {0}")]
    Jose(#[from] josekit::JoseError),
    #[error("JSON failed: {0}")]
    Json(#[from] serde_json::Error),
    #[error("WebAuthn failed: {0}")]
    Passkey(#[from] webauthn_rs_core::error::WebauthnError),
    #[error("password hashing failed: {0}")]
    Password(argon2::password_hash::Error),
}
