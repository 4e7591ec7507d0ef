//! Clients, applications, themes, providers and secrets.

pub(crate) mod application;
pub(crate) mod cached;
pub(crate) mod master_list;
pub(crate) mod save;
pub(crate) mod secret;
pub(crate) mod upstream;
