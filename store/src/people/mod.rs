//! People, groups and memberships.

mod digest;
mod directory;
mod forget;
mod group;
mod link;
mod membership;
mod person;
mod profile;
mod usage;

pub use self::group::new_group_id;
pub(crate) use self::link::GroupLink;
pub(crate) use self::person::PersonRow;
pub(crate) use self::person::is_within_dates;
pub use self::person::new_federation_id;
