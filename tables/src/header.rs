//! What each heading of a row would mean, if that row were the header.

use placet_domain::catalog::application::Application;
use placet_domain::intake::table::{ATTRIBUTES, Column, Kind, words};
use placet_domain::{Refusal, text};

use crate::guide::{Guide, Meaning};

/// How many rows a title and notes can take.
pub const SEARCHED: usize = 50;
/// More are not looked at, so a row of a million separators costs nothing.
pub const WIDEST: usize = 1000;
/// Every heading of these counts, and one that says "gone" is enough.
pub const STATUSES: [&str; 6] = ["active", "status", "disabled", "account_control", "left_on", "revoked_on"];
/// A heading that is nearly one of these is taken for a mistake.
const SPELT_WITH_CARE: [&str; 14] = [
    "client",
    "valid_until",
    "valid_from",
    "source",
    "username",
    "federation_id",
    "name",
    "language",
    "active",
    "manager",
    "first_name",
    "last_name",
    "description",
    "synonyms",
];

#[derive(Clone)]
pub struct Header {
    pub kind: Kind,
    pub cells: Vec<String>,
    pub meanings: Vec<Meaning>,
    /// For each heading, so that no row has to work it out again.
    pub like_a_status: Vec<Option<bool>>,
    pub like_an_end: Vec<Option<bool>>,
}

impl Header {
    pub fn new(kind: Kind, guide: &Guide, sheet: Option<&str>, cells: &[&str]) -> Self {
        let cells = Vec::from_iter(cells.iter().take(WIDEST).map(|cell| (*cell).to_owned()));
        let meanings =
            cells.iter().map(|cell| guide.meaning_of(kind, cell).unwrap_or(Meaning::Unknown)).collect();
        let like_a_status = cells.iter().map(|cell| words::looks_like_a_status(cell)).collect();
        let like_an_end = cells.iter().map(|cell| words::looks_like_an_end(cell)).collect();
        let told = Self { kind, cells, meanings, like_a_status, like_an_end };
        let mut plain = told.clone();
        plain.name_columns();
        if kind == Kind::Grants && !plain.has("role") {
            return told.into_matrix(guide, guide.subject(sheet));
        }
        plain
    }

    fn open(&self) -> impl Iterator<Item = (usize, &String)> {
        self.cells
            .iter()
            .enumerate()
            .filter(|(index, cell)| !cell.is_empty() && self.meanings[*index] == Meaning::Unknown)
    }

    fn name_columns(&mut self) {
        for column in self.kind.columns() {
            self.claim(column, Meaning::Column(column.name));
        }
        if self.kind == Kind::Grants && !self.has("user") {
            self.place("address")
                .into_iter()
                .for_each(|index| self.meanings[index] = Meaning::Column("user"));
        }
        if self.kind == Kind::Users {
            // As Placet's own export writes them.
            let prefixed = self
                .open()
                .filter_map(|(index, cell)| Some((index, cell.strip_prefix("attributes.")?.to_owned())));
            for (index, name) in Vec::from_iter(prefixed) {
                self.meanings[index] = Meaning::Attribute(name);
            }
            ATTRIBUTES.iter().for_each(|own| self.claim(own, Meaning::Attribute(own.name.to_owned())));
        }
    }

    fn claim(&mut self, column: &Column, meaning: Meaning) {
        let mut fitting =
            Vec::from_iter(self.open().filter_map(|(index, cell)| Some((column.rank(cell)?, index))));
        if !STATUSES.contains(&column.name) {
            fitting.sort_unstable();
            fitting.truncate(usize::from(!self.meanings.contains(&meaning)));
        }
        fitting.into_iter().for_each(|(_, index)| self.meanings[index] = meaning.clone());
    }

    /// With no column of roles, a heading can be a role of the one application, or else an application.
    fn into_matrix(mut self, guide: &Guide, subject: Option<&Application>) -> Self {
        let meaning = |heading: &str| match subject {
            Some(application) => {
                let mut roles = application.roles.iter().map(ToString::to_string);
                roles
                    .clone()
                    .find(|role| role == heading)
                    .or_else(|| roles.find(|role| text::fold(role) == text::fold(heading)))
                    .map(Meaning::Role)
            }
            None => guide.named(heading).map(|own| Meaning::RolesIn(own.id.to_string())),
        };
        let found = Vec::from_iter(self.open().filter_map(|(index, cell)| Some((index, meaning(cell)?))));
        found.iter().for_each(|(index, meaning)| self.meanings[*index] = meaning.clone());
        self.name_columns();
        // "User" can be a role and the heading of the people.
        let user =
            found.iter().map(|(index, _)| *index).find(|index| words::key(&self.cells[*index]) == "user");
        if let Some(index) = user.filter(|_| !self.has("user")) {
            self.meanings[index] = Meaning::Column("user");
        }
        self
    }

    pub fn place(&self, column: &str) -> Option<usize> {
        self.meanings.iter().position(|own| matches!(own, Meaning::Column(name) if *name == column))
    }

    pub fn has(&self, column: &str) -> bool {
        self.place(column).is_some()
    }

    pub fn is_matrix(&self) -> bool {
        self.kind == Kind::Grants && !self.has("role")
    }

    /// The columns that it lacks to be the header. The application can come from elsewhere.
    pub fn missing(&self, subject: Option<&Application>) -> Vec<&'static str> {
        let has_roles = self.meanings.iter().any(|own| matches!(own, Meaning::Role(_) | Meaning::RolesIn(_)))
            || subject.is_some_and(|own| own.roles.is_empty()) && self.open().next().is_some();
        let is_there = |name: &str| match name {
            "email" => self.has(name) || self.has("principal_name"),
            "role" => self.has(name) || has_roles,
            "application" => {
                self.has(name) || subject.is_some() || has_roles || self.has("user") && self.has("role")
            }
            _ => self.has(name),
        };
        self.kind
            .columns()
            .iter()
            .filter(|own| own.required && !is_there(own.name))
            .map(|own| own.name)
            .collect()
    }

    pub fn named(&self) -> usize {
        self.meanings.iter().filter(|own| **own != Meaning::Unknown).count()
    }

    pub fn unknown(&self) -> Vec<(usize, &String)> {
        self.open().collect()
    }

    /// For the row that has turned out to be the header.
    pub fn check(&self) -> Result<(), Refusal> {
        let is_single =
            |meaning: &Meaning| matches!(meaning, Meaning::Column(name) if !STATUSES.contains(name));
        for (index, (cell, meaning)) in self.cells.iter().zip(&self.meanings).enumerate() {
            let is_twin = |(other, its): (&String, &Meaning)| {
                its == meaning && is_single(its)
                    || matches!(its, Meaning::Column(_))
                        && !matches!(meaning, Meaning::Role(_))
                        && words::key(other) == words::key(cell)
            };
            if self.cells.iter().zip(&self.meanings).take(index).any(is_twin) {
                return Err(Refusal::RepeatedColumn { value: cell.clone() });
            }
        }
        let absent = self.kind.columns().iter().map(|own| own.name);
        let absent = Vec::from_iter(absent.filter(|name| SPELT_WITH_CARE.contains(name) && !self.has(name)));
        // A second heading for a column that has one is no mistake.
        let is_known = |cell: &str| self.kind.columns().iter().any(|own| own.rank(cell).is_some());
        for (_, cell) in self.open().filter(|(_, cell)| !is_known(cell)) {
            let is_near = |name: &&&str| {
                strsim::normalized_damerau_levenshtein(&words::key(cell), &words::key(name)) > 0.75
            };
            if let Some(field) = absent.iter().find(is_near) {
                return Err(Refusal::UnknownColumn { value: cell.clone(), field });
            }
        }
        Ok(())
    }
}
