//! Clients, applications, themes, providers and secrets.

mod application;
mod bundle;
mod cached;
mod directory;
mod guards;
mod master_list;
mod save;
mod secret;
mod upstream;
mod upstream_metadata;
