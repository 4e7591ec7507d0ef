//! Tables of grants, people and role names: their columns, and what an import says of each row.

pub mod date;

use serde::Serialize;

use crate::Refusal;

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::EnumString, strum::IntoStaticStr, strum::VariantArray,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Kind {
    Grants,
    Users,
    Sml,
}

pub struct Column {
    pub name: &'static str,
    pub required: bool,
    /// Other headings, in lower case with letters and digits only.
    pub aliases: &'static [&'static str],
}

const fn column(name: &'static str, required: bool, aliases: &'static [&'static str]) -> Column {
    Column { name, required, aliases }
}

const GRANTS: [Column; 7] = [
    column("user", true, &["email", "emailaddress", "mail", "username", "federationid", "person"]),
    column("application", true, &["app", "appl"]),
    column("client", false, &["organisation", "organization", "tenant"]),
    column("role", true, &["rolename"]),
    column("valid_until", false, &["until", "validto", "end", "enddate", "expires", "expiry"]),
    column("valid_from", false, &["from", "start", "startdate"]),
    column("source", false, &[]),
];
const USERS: [Column; 9] = [
    column("username", false, &["login"]),
    column("federation_id", false, &[]),
    column("email", true, &["emailaddress", "mail"]),
    column("name", false, &["fullname", "displayname"]),
    column("language", false, &[]),
    column("active", false, &["enabled"]),
    column("manager", false, &[]),
    column("first_name", false, &["givenname"]),
    column("last_name", false, &["surname", "familyname"]),
];
const SML: [Column; 3] = [
    column("name", true, &["role", "rolename"]),
    column("description", false, &[]),
    column("synonyms", false, &[]),
];

impl Kind {
    pub fn columns(self) -> &'static [Column] {
        match self {
            Self::Grants => &GRANTS,
            Self::Users => &USERS,
            Self::Sml => &SML,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub kind: Kind,
    /// As a spreadsheet counts it.
    pub number: usize,
    /// Trimmed, in the order of the kind's columns.
    pub cells: Vec<String>,
    /// A cell beyond the last heading, which is what a stray separator leaves.
    pub surplus: Option<String>,
}

impl Row {
    /// `None` if it is empty or the table has no such column.
    pub fn cell(&self, column: &str) -> Option<&str> {
        let index = self.kind.columns().iter().position(|own| own.name == column)?;
        self.cells.get(index).map(String::as_str).filter(|text| !text.is_empty())
    }
}

/// A table that can be read from its start any number of times, and is never in memory as a whole.
pub trait Source {
    fn kind(&self) -> Kind;
    fn visit<E: From<Refusal>>(&mut self, each: impl FnMut(Row) -> Result<(), E>) -> Result<(), E>;
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub dates: date::Reading,
    /// Whether to grant again what has been revoked or has run out.
    pub revive: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, strum::VariantArray)]
#[serde(rename_all = "kebab-case")]
pub enum Outcome {
    Added,
    Changed,
    Unchanged,
    /// Skipped, since its end has passed.
    Past,
    /// Skipped, since the person had the role and lost it.
    Lost,
    Fault,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Remark {
    pub row: usize,
    pub outcome: Outcome,
    /// What the row is about, or for a fault its column.
    pub subject: String,
    pub refusal: Option<Refusal>,
}
