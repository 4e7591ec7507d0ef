//! The integration suite. Run it with `ops/test`, which provides PostgreSQL and the peers.
#![allow(clippy::unwrap_used)]

mod harness;

mod access;
mod areas;
mod catalog;
mod deadlines;
mod faults;
mod fuzz;
mod intake;
mod interop;
mod journal;
mod operations;
mod people;
mod permissions;
mod role_names;
mod sign_in;
mod store;
