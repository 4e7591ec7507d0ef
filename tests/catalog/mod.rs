//! The console, themes and languages.

pub mod console;
mod guided;
pub mod languages;
