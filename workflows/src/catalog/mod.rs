//! The workflows that keep the catalog up to date.

pub mod provider_metadata;
