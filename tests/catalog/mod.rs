//! The console, themes and languages.

pub mod console;
pub mod languages;
