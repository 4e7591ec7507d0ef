//! The catalog: clients, people, themes and applications, and the rules that each entry must meet.

pub mod application;
pub mod claim;
pub mod conflict;
pub mod directory;
mod document;
mod faults;
pub mod master_list;
pub mod on_demand;
pub mod policy;
mod renamed;
pub mod renamings;
pub mod review_plan;
pub mod role_entry;
pub mod rules;
pub mod saml;
pub mod secret;
pub mod theme;
pub mod upstream;
mod warnings;
pub mod webhook;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use serde::{Deserialize, Serialize};

pub use self::secret::Secret;
use crate::catalog::application::Application;
use crate::catalog::theme::Theme;
use crate::intake::table::date::Reading;
pub use crate::people::group::Group;
use crate::people::person::{Email, Language, Person, PlatformRole, Username};
use crate::text::Name;
use crate::{ClientId, PersonId, RoleName, Roles};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Catalog {
    pub sml: Vec<ListedName>,
    pub clients: Vec<Client>,
    pub users: Vec<User>,
    pub groups: Vec<Group>,
    pub themes: Vec<Theme>,
    pub upstreams: Vec<crate::catalog::upstream::Upstream>,
    pub applications: Vec<Application>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rules: Vec<crate::access::rule::Rule>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub bundles: Vec<crate::access::bundle::Bundle>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub directories: Vec<directory::Directory>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub movers: Option<crate::access::mover::Movers>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Client {
    pub id: ClientId,
    pub name: Name,
    #[serde(default)]
    pub join: Join,
}

/// Who can get roles in a client.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Join {
    /// A first request, grant or sign-in makes them a member.
    #[default]
    Anyone,
    Members,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct User {
    pub username: Username,
    pub federation_id: Option<PersonId>,
    pub email: Email,
    pub name: Name,
    /// Left out, the person keeps theirs; empty, they have none. So with the family name.
    pub given_name: Option<String>,
    pub family_name: Option<String>,
    /// The initial password: it is set only while the person has none.
    #[serde(skip_serializing)]
    pub password: Option<Secret>,
    pub language: Option<Language>,
    pub active: Option<bool>,
    /// Named like an approver. Left out, the person keeps theirs; empty, they have none.
    pub manager: Option<String>,
    /// The initial one: it is set only for someone who has never had one.
    #[serde(skip_serializing)]
    pub totp_secret: Option<Secret>,
    /// Left out, the person keeps those that they have.
    pub attributes: Option<crate::people::person::Attributes>,
    /// Left out, the person keeps those that they have.
    pub platform_roles: Option<BTreeSet<PlatformRole>>,
    /// Those that they are a member of. Left out, the person keeps theirs.
    pub clients: Option<BTreeSet<ClientId>>,
    /// A date or a time. Left out, the person keeps theirs; empty, they have none. So with the end date.
    #[serde(default, deserialize_with = "date")]
    pub start_date: Option<String>,
    #[serde(default, deserialize_with = "date")]
    pub end_date: Option<String>,
}

/// TOML hands over a date without quotes as a table with one entry.
fn date<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Option<String>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "a date such as 2031-03-31")]
    enum Written {
        Text(String),
        Bare(BTreeMap<String, String>),
    }
    Ok(Option::deserialize(deserializer)?.map(|written| match written {
        Written::Text(text) => text,
        Written::Bare(entry) => entry.into_values().collect(),
    }))
}

impl From<Person> for User {
    fn from(person: Person) -> Self {
        Self::new(person, chrono_tz::UTC)
    }
}

impl User {
    /// `zone` is the one that its dates are written for.
    pub fn new(person: Person, zone: chrono_tz::Tz) -> Self {
        let dates = Reading { zone, order: None };
        Self {
            start_date: person.start_date.map(|at| dates.write(at, Reading::start)),
            end_date: person.end_date.map(|at| dates.write(at, Reading::end)),
            username: person.username,
            federation_id: Some(person.id),
            email: person.email,
            name: person.name,
            given_name: person.given_name.map(|own| own.to_string()),
            family_name: person.family_name.map(|own| own.to_string()),
            password: None,
            language: person.language,
            active: Some(person.active),
            manager: person.manager.map(|id| id.to_string()),
            totp_secret: None,
            clients: None,
            attributes: Some(person.attributes).filter(|own| !own.is_empty()),
            platform_roles: Some(person.platform_roles).filter(|own| !own.is_empty()),
        }
    }
}

/// What a catalog's secrets and logos become before the store takes them.
#[derive(Debug, Default)]
pub struct Attachments {
    pub password_hashes: BTreeMap<Username, String>,
    pub secret_hashes: BTreeMap<crate::ApplicationId, String>,
    pub sealed_totp_secrets: BTreeMap<Username, String>,
    pub sealed_client_secrets: BTreeMap<crate::UpstreamId, String>,
    pub sealed_webhook_secrets: BTreeMap<crate::ApplicationId, String>,
    pub sealed_bind_passwords: BTreeMap<crate::DirectoryId, String>,
    pub logos: BTreeMap<crate::ThemeId, crate::catalog::theme::Logo>,
}

/// A name of the master list, written alone or as a table.
#[derive(Clone, Debug, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub struct ListedName {
    pub name: RoleName,
    #[serde(default)]
    pub description: String,
    #[serde(default)]
    pub synonyms: Roles,
}

impl Serialize for ListedName {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serde_json::json!({ "name": self.name, "description": Some(&self.description).filter(|own| !own.is_empty()), "synonyms": Some(&self.synonyms).filter(|own| !own.is_empty()) }).serialize(serializer)
    }
}

impl role_entry::NameOrTable for ListedName {
    const EXPECTED: &str = "a role name, or a table with name, description and synonyms";

    fn named(name: RoleName) -> Self {
        Self { name, description: String::new(), synonyms: Roles::new() }
    }

    fn from_table<'de, D: serde::Deserializer<'de>>(table: D) -> Result<Self, D::Error> {
        Self::deserialize(table)
    }
}

impl<'de> Deserialize<'de> for ListedName {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        role_entry::name_or_table(deserializer)
    }
}

/// One thing that applying a catalog did, or would do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    pub kind: &'static str,
    pub id: String,
    /// The keys that changed; `None` for a new entry.
    pub keys: Option<Vec<String>>,
}

impl Change {
    /// The kind for grants that stay although their role has become `approval_only`. Its keys are the roles.
    pub const KEPT: &str = "kept grants";
    /// The kind for someone whom the catalog calls active, and does not bring back.
    pub const STAYS_DISABLED: &str = "leaver";
    /// The kind for what a rule does, or waits with. Its one key is the sentence.
    pub const OF_RULE: &str = "effect";
    /// The same for what a changed policy does to the grants that exist.
    pub const OF_POLICY: &str = "effect of a policy";

    /// Whether it only tells of something.
    pub fn is_remark(&self) -> bool {
        [Self::STAYS_DISABLED, Self::OF_RULE, Self::OF_POLICY].contains(&self.kind)
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.keys {
            None if self.kind == Self::STAYS_DISABLED => {
                write!(
                    f,
                    "leave user {} disabled, as something else has disabled them (see --revive)",
                    self.id
                )
            }
            None => write!(f, "create {} {}", self.kind, self.id),
            Some(sentence) if self.kind == Self::OF_RULE => {
                write!(f, "rule {}: {}", self.id, sentence.concat())
            }
            Some(sentence) if self.kind == Self::OF_POLICY => {
                write!(f, "application {}: {}", self.id, sentence.concat())
            }
            Some(roles) if self.kind == Self::KEPT => {
                write!(
                    f,
                    "keep grants in {} that no approver gave, and that are now approval_only: {}",
                    self.id,
                    roles.join(", ")
                )
            }
            Some(keys) => write!(f, "update {} {}: {}", self.kind, self.id, keys.join(", ")),
        }
    }
}
