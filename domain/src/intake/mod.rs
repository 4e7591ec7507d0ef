//! What comes in from outside, and spans several areas.

pub mod sync;
pub mod table;
