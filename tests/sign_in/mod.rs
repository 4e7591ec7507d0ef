//! Signing in to Placet and, through it, to applications.

pub mod credentials;
pub mod keys;
pub mod logout;
pub mod means;
pub mod oidc;
pub mod oidc_tokens;
pub mod password;
pub mod pep;
pub mod saml;
