//! One run of a sync, and its report.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::catalog::directory::Directory;
use crate::{PersonId, Refusal, SyncRunId, Timestamp};

/// How many lines of each kind the store keeps of a run.
pub const MOST_NOTES: usize = 1000;

/// What somebody asks of a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Order {
    pub is_preview: bool,
    /// They agree to the losses that wait, if those are of no more than so many people.
    pub confirmed: usize,
    /// They agree to whatever it finds.
    pub confirms_all: bool,
}

/// A refusal as it is stored: with its fields for the pages, and in English for the rest.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fault {
    pub refusal: Value,
    pub text: String,
}

impl From<Refusal> for Fault {
    fn from(refusal: Refusal) -> Self {
        Self { text: refusal.to_string().replace(char::is_control, " "), refusal: json!(refusal) }
    }
}

/// In the order in which a report lists them.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Serialize,
    Deserialize,
    strum::IntoStaticStr,
    strum::VariantArray,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Kind {
    Fault,
    Waiting,
    Disabled,
    Returned,
    Adopted,
    Added,
    Updated,
    GroupAdded,
    GroupUpdated,
    GroupRemoved,
}

impl Kind {
    pub fn is_change(self) -> bool {
        !matches!(self, Self::Fault | Self::Waiting)
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::GroupAdded => "added group",
            Self::GroupUpdated => "updated group",
            Self::GroupRemoved => "removed group",
            other => other.into(),
        }
    }
}

/// A field that changes, why someone leaves, or what they lose.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Detail {
    /// Such as `email`, `vanished`, `attributes` or `groups`.
    pub what: String,
    /// Of the attribute or the group.
    pub name: Option<String>,
}

impl<Key: AsRef<str>> From<Key> for Detail {
    /// From the form that it is printed in.
    fn from(key: Key) -> Self {
        let (what, name) = key.as_ref().split_once('.').unzip();
        Self { what: what.unwrap_or(key.as_ref()).to_owned(), name: name.map(str::to_owned) }
    }
}

impl fmt::Display for Detail {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.what)?;
        self.name.iter().try_for_each(|name| write!(f, ".{name}"))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Note {
    pub kind: Kind,
    /// A username, a group's name or a DN.
    pub subject: String,
    pub person: Option<PersonId>,
    pub email: Option<String>,
    pub details: Vec<Detail>,
    /// How many members a group gains and loses.
    pub members: Option<(usize, usize)>,
    pub fault: Option<Fault>,
}

impl Note {
    pub fn new(kind: Kind, subject: &str) -> Self {
        Self {
            kind,
            subject: subject.replace(char::is_control, " "),
            person: None,
            email: None,
            details: Vec::new(),
            members: None,
            fault: None,
        }
    }

    pub fn about(kind: Kind, person: &crate::people::person::Person, details: Vec<String>) -> Self {
        let details = details.into_iter().map(Detail::from).collect();
        let email =
            Some(&person.email).filter(|own| own.is_real() && own.as_str() != person.username.as_str());
        Self {
            person: Some(person.id.clone()),
            email: email.map(ToString::to_string),
            details,
            ..Self::new(kind, person.username.as_str())
        }
    }

    /// As a report lists them.
    pub fn order(&self, other: &Self) -> std::cmp::Ordering {
        (self.kind, &self.subject).cmp(&(other.kind, &other.subject))
    }

    pub fn fault(subject: &str, person: Option<&PersonId>, refusal: Refusal) -> Self {
        Self { person: person.cloned(), fault: Some(refusal.into()), ..Self::new(Kind::Fault, subject) }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.kind.words(), self.subject)?;
        self.email.iter().try_for_each(|email| write!(f, " <{email}>"))?;
        let members = self.members.map(|(added, removed)| format!("members +{added} -{removed}"));
        let parts = self
            .details
            .iter()
            .map(ToString::to_string)
            .chain(members)
            .chain(self.fault.iter().map(|own| own.text.clone()));
        match Vec::from_iter(parts).join(", ") {
            rest if rest.is_empty() => Ok(()),
            rest => write!(f, ": {rest}"),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub is_full: bool,
    pub counts: BTreeMap<Kind, usize>,
    /// Why it read nothing, or not all.
    pub failure: Option<Fault>,
}

impl Outcome {
    pub fn count(&self, kind: Kind) -> usize {
        self.counts.get(&kind).copied().unwrap_or(0)
    }

    pub fn has_changes(&self) -> bool {
        self.counts.iter().any(|(kind, count)| kind.is_change() && *count > 0)
    }
}

#[derive(Debug)]
pub struct Report {
    pub outcome: Outcome,
    pub notes: Vec<Note>,
    /// Of each kind. The rest are only counted.
    most: usize,
}

impl Report {
    pub fn new(most: usize) -> Self {
        Self { outcome: Outcome::default(), notes: Vec::new(), most }
    }

    pub fn add(&mut self, note: Note) {
        let count = self.outcome.counts.entry(note.kind).or_default();
        *count += 1;
        self.notes.extend((*count <= self.most).then_some(note));
    }

    /// For a change that was planned, and then refused.
    pub fn retract(&mut self, kind: Option<Kind>, fault: Note) {
        if let Some(kind) = kind {
            self.notes.retain(|own| own.kind != kind || own.person != fault.person);
            self.outcome.counts.entry(kind).and_modify(|count| *count = count.saturating_sub(1));
            self.outcome.counts.retain(|_, count| *count > 0);
        }
        self.add(fault);
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Run {
    pub id: SyncRunId,
    /// `None` for one that the schedule began.
    pub order: Option<Order>,
    pub created_at: Timestamp,
    /// `None` until it is over.
    pub outcome: Option<Outcome>,
}

/// How a directory is doing.
#[derive(Clone, Debug, Serialize)]
pub struct Status {
    pub directory: Directory,
    pub read_at: Option<Timestamp>,
    pub fully_read_at: Option<Timestamp>,
    /// Of the last run.
    pub failure: Option<Fault>,
    pub is_running: bool,
    pub is_stale: bool,
    /// How many people's losses wait for an administrator.
    pub waiting: usize,
}
