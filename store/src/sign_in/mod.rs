//! Means, sessions, tokens, claims, the PEP, logout and keys.

pub(crate) mod account;
pub(crate) mod app_session;
pub(crate) mod attempt;
pub(crate) mod authorization;
pub(crate) mod claims;
pub(crate) mod explain;
pub(crate) mod forget;
pub(crate) mod identity;
pub(crate) mod logout;
pub(crate) mod pep;
pub(crate) mod rehearsal;
pub(crate) mod second_factor;
pub(crate) mod session;
pub(crate) mod setup;
pub(crate) mod signing_key;
pub(crate) mod throttle;
pub(crate) mod used_ids;
