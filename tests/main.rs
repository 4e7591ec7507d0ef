//! The integration suite. Run it with `ops/test`, which provides PostgreSQL and the peers.
#![allow(clippy::unwrap_used)]

mod harness;

mod access_request;
mod ail;
mod api;
mod audit;
mod commands;
mod console;
mod deadlines;
mod demo;
mod faults;
mod field_cases;
mod fuzz;
mod governance;
mod interop;
mod keys;
mod languages;
mod logout;
mod mail;
mod means;
mod oidc;
mod oidc_tokens;
mod operations;
mod pep;
mod permissions;
mod resilience;
mod role_names;
mod saml;
mod scim;
mod sign_in;
mod store;
mod tables;
mod webhooks;
