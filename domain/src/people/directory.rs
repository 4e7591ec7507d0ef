//! People and groups as a directory provisions them.

use crate::Timestamp;
use crate::people::group::Group;
use crate::people::person::Person;

#[derive(Clone, Debug, PartialEq)]
pub struct DirectoryUser {
    pub person: Person,
    pub external_id: Option<String>,
    /// The resource as the directory last wrote it, so that it reads back what it wrote.
    pub entry: Option<serde_json::Value>,
    pub created_at: Timestamp,
}

#[derive(Clone, Debug, PartialEq)]
pub struct DirectoryGroup {
    pub group: Group,
    pub external_id: Option<String>,
}

/// Part of a filter that an index can answer.
#[derive(Clone, Debug, PartialEq)]
pub enum Lookup {
    Id(String),
    ExternalId(String),
    /// A username, or a group's name.
    Name(String),
}
