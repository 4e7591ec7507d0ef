//! Tables of grants, people and role names: their columns, and what an import says of each row.

pub mod date;
mod vocabulary;
pub mod words;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use self::vocabulary::ATTRIBUTES;
use self::vocabulary::{GRANTS, SML, USERS};
use crate::{ImportId, Refusal};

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

/// In the cell of a first or last day, that there is none.
pub const NO_DATE: &str = "none";

pub struct Column {
    pub name: &'static str,
    pub required: bool,
    /// Headings that are as good as one another, so the first in the table wins.
    pub aliases: &'static [&'static str],
    /// Further ones, with spaces between them.
    pub headings: &'static str,
}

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
    /// Where several sheets are read.
    pub sheet: Option<String>,
    pub attributes: BTreeMap<String, String>,
    /// Why it is not to be imported.
    pub skipped: Option<Outcome>,
    /// What the reader could not make out, by column.
    pub faults: Vec<(String, Refusal)>,
}

impl Row {
    /// `None` if it is empty or the table has no such column.
    pub fn cell(&self, column: &str) -> Option<&str> {
        let index = self.kind.columns().iter().position(|own| own.name == column)?;
        self.cells.get(index).map(String::as_str).filter(|text| !text.is_empty())
    }

    pub fn set(&mut self, column: &str, text: impl Into<String>) {
        let index = self.kind.columns().iter().position(|own| own.name == column);
        if let Some(cell) = index.and_then(|index| self.cells.get_mut(index)) {
            *cell = text.into();
        }
    }
}

/// A table that can be read from its start any number of times, and is never in memory as a whole.
pub trait Source {
    fn kind(&self) -> Kind;
    fn visit<E: From<Refusal>>(&mut self, each: impl FnMut(Row) -> Result<(), E>) -> Result<(), E>;
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Options {
    pub dates: date::Reading,
    /// Whether to grant again what has been revoked or has run out, and to bring back people whom others disabled.
    pub revive: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, strum::VariantArray)]
#[serde(rename_all = "kebab-case")]
pub enum Outcome {
    Added,
    /// Nobody here is the leaver that the row names.
    AddedDisabled,
    Changed,
    Disabled,
    Unchanged,
    /// Skipped, since its end has passed.
    Past,
    /// Skipped, since the person had the role and lost it.
    Lost,
    /// Skipped, since the table's own status says that it does not hold.
    Revoked,
    /// Skipped, since the person who would hold it is disabled.
    OfLeaver,
    Hidden,
    Struck,
    NoAddress,
    /// A group or a computer in a directory's export.
    NoPerson,
    /// A remark beside the row's outcome: something else has disabled them.
    StaysDisabled,
    /// A remark beside the row's outcome: their manager is neither in the table nor in Placet.
    NoManager,
    Fault,
}

impl Outcome {
    pub fn is_skipped(self) -> bool {
        (Self::Past..=Self::NoPerson).contains(&self)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Remark {
    pub row: usize,
    pub outcome: Outcome,
    /// What the row is about, or for a fault its column.
    pub subject: String,
    pub refusal: Option<Refusal>,
}

/// How far an import has got that is too long for one transaction.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Progress {
    pub id: ImportId,
    pub kind: Kind,
    /// A person with a manager counts twice.
    pub rows: i64,
    pub done: i64,
    /// Those that a change since the check has ruled out.
    pub left_out: i64,
    pub is_over: bool,
}
