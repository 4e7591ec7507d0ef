//! What happens in several areas at once when a person joins, changes or leaves.

mod created_user;
mod person;
