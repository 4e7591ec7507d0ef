//! What the reader is told beyond the file: what headings mean, which applications there are, and the time.

use std::sync::Arc;

use placet_domain::catalog::application::{Application, by_name};
use placet_domain::intake::table::date::Reading;
use placet_domain::intake::table::{ATTRIBUTES, Kind, words};
use placet_domain::{Refusal, Timestamp, text};

/// Excel cuts a sheet's name to this.
const LONGEST_SHEET_NAME: usize = 31;

#[derive(Clone, Debug, Default)]
pub struct Guide {
    /// Headings, each with a [`Meaning`] as it is written. They overrule the vocabulary.
    pub map: Vec<(String, String)>,
    /// For the rows that name none.
    pub application: Option<String>,
    pub client: Option<String>,
    /// Their names and roles can be headings, and name sheets.
    pub applications: Arc<[Application]>,
    /// Without it, a leaving date cannot be judged.
    pub today: Option<(Timestamp, Reading)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Meaning {
    Column(&'static str),
    Attribute(String),
    /// Its crosses give this role.
    Role(String),
    /// Its cells are roles in this application.
    RolesIn(String),
    /// On the user's word.
    LeftOut,
    Unknown,
}

impl Meaning {
    pub fn parse(kind: Kind, written: &str) -> Result<Self, Refusal> {
        let attributes = if kind == Kind::Users { &ATTRIBUTES[..] } else { &[] };
        let find = |all: &'static [placet_domain::intake::table::Column]| {
            let fitting =
                all.iter().filter_map(|own| Some((own.rank(written).filter(|rank| *rank < 2)?, own.name)));
            fitting.min_by_key(|(rank, _)| *rank).map(|(_, name)| name)
        };
        let after = |prefix, only| written.strip_prefix(prefix).filter(|_| kind == only);
        Ok(match (after("attributes.", Kind::Users), after("role:", Kind::Grants)) {
            _ if written.is_empty() => Self::LeftOut,
            (Some(name), _) => Self::Attribute(text::line("attributes", name)?),
            (_, Some(role)) => Self::Role(text::line("role", role)?),
            _ => find(kind.columns())
                .map(Self::Column)
                .or(find(attributes).map(|name| Self::Attribute(name.to_owned())))
                .ok_or_else(|| Refusal::NoSuchColumn {
                    value: written.to_owned(),
                    offered: Vec::from_iter(kind.columns().iter().chain(attributes).map(|own| own.name))
                        .join(", "),
                })?,
        })
    }
}

impl Guide {
    pub(crate) fn check(&self, kind: Kind) -> Result<(), Refusal> {
        self.map.iter().try_for_each(|(_, written)| Meaning::parse(kind, written).map(drop))?;
        match self.application.as_ref().filter(|name| self.named(name).is_none()) {
            Some(name) => Err(Refusal::NoSingleApplication { field: "application", value: name.clone() }),
            None => Ok(()),
        }
    }

    pub(crate) fn meaning_of(&self, kind: Kind, heading: &str) -> Option<Meaning> {
        let (_, written) = self.map.iter().rfind(|(own, _)| is_same_heading(own, heading))?;
        Meaning::parse(kind, written).ok()
    }

    pub(crate) fn named(&self, name: &str) -> Option<&Application> {
        if let [only] = by_name(&self.applications, name)[..] { Some(only) } else { None }
    }

    pub(crate) fn of_sheet(&self, sheet: &str) -> Option<&Application> {
        let is_cut = sheet.chars().count() == LONGEST_SHEET_NAME;
        let mut longer =
            self.applications.iter().filter(|own| is_cut && own.name.as_str().starts_with(sheet));
        self.named(sheet).or_else(|| longer.next().filter(|_| longer.next().is_none()))
    }

    /// The one that a table, or this sheet of it, is about.
    pub(crate) fn subject(&self, sheet: Option<&str>) -> Option<&Application> {
        self.application.as_ref().map_or_else(|| self.of_sheet(sheet?), |name| self.named(name))
    }
}

pub(crate) fn is_same_heading(one: &str, other: &str) -> bool {
    one == other || !words::key(one).is_empty() && words::key(one) == words::key(other)
}
