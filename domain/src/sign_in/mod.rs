//! Signing in, and what applications are told.

pub mod app_session;
pub mod claims;
pub mod dossier;
pub mod guards;
pub mod identity;
pub mod link;
pub mod means_change;
pub mod passkey;
pub mod password;
pub mod session;
pub mod signing_key;

#[doc(hidden)]
pub use self::session::{ActiveSignIn, Failures, SESSION_LIFETIME, Session, device};
