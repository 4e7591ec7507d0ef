//! Clients, applications, themes, providers and secrets.

pub(crate) mod application;
pub(crate) mod secret;
pub(crate) mod upstream;
