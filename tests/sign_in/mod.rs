//! Signing in to Placet and, through it, to applications.

mod audiences;
mod claims;
pub mod credentials;
mod device;
mod habits;
pub mod keys;
pub mod logout;
pub mod means;
mod offline;
pub mod oidc;
pub mod oidc_tokens;
pub mod password;
pub mod pep;
mod pushed;
pub mod saml;
mod saml_logout;
