//! The integration suite. Run it with `ops/test`, which provides PostgreSQL and the peers.
#![allow(clippy::unwrap_used)]

mod harness;

mod access_request;
mod api;
mod commands;
mod deadlines;
mod demo;
mod field_cases;
mod mail;
mod oidc;
mod permissions;
mod resilience;
mod sign_in;
mod store;
