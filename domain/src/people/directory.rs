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
    /// Whether the entry names a manager whom the directory has yet to send.
    pub awaits_manager: bool,
    pub created_at: Timestamp,
    pub modified_at: Timestamp,
}

#[derive(Clone, Debug, PartialEq)]
pub struct DirectoryGroup {
    pub group: Group,
    pub external_id: Option<String>,
    /// `None` for one that is about to be saved, or that 0.1.0 saved last.
    pub created_at: Option<Timestamp>,
    pub modified_at: Option<Timestamp>,
}

/// Part of a filter that an index can answer.
#[derive(Clone, Debug, PartialEq)]
pub enum Lookup {
    Id(String),
    ExternalId(String),
    /// A username, or a group's name.
    Name(String),
}
