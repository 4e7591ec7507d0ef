//! What happens in several areas at once when a person or a grant changes.

mod announce;
mod created_user;
mod end_date;
mod person;

pub(crate) use self::announce::{announce, finish};
