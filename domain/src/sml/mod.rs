//! The Standardized Master List of role names, and the values in use that are not on it.

pub mod schedule;
pub mod spelling;

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use self::spelling::Spelling;

use crate::{ApplicationId, ChangeId, Named, RenameId, RoleName, Roles, Span, Timestamp};

const MOST_SUGGESTIONS: usize = 3;

/// How the board and the renames are run. A case keeps the rules that it began under.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rules {
    /// `None` is a majority of those who may vote.
    pub quorum: Option<usize>,
    pub remind_after: Span,
    pub expire_after: Span,
    /// How long after its cut-over a rename can still be rolled back.
    pub rollback_window: Span,
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            quorum: None,
            remind_after: Span::days(3),
            expire_after: Span::days(21),
            rollback_window: Span::days(7),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Entry {
    pub name: RoleName,
    pub description: String,
    pub synonyms: Roles,
    pub retired: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Reason {
    /// It differs only in case, spacing, punctuation, accents or number.
    Spelling,
    Synonym,
    /// A few letters away from the name or from a synonym.
    Similar,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Suggestion {
    pub name: RoleName,
    pub reason: Reason,
}

#[derive(Clone, Debug, Default)]
pub struct MasterList {
    entries: Vec<Entry>,
    /// Of each entry's name and synonyms, worked out when the first suggestion is asked for.
    spellings: OnceLock<Vec<(Spelling, Vec<Spelling>)>>,
}

impl MasterList {
    /// `entries` are sorted by name.
    pub fn new(entries: Vec<Entry>) -> Self {
        Self { entries, spellings: OnceLock::new() }
    }

    /// The retired ones too.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn approved(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(|entry| !entry.retired)
    }

    /// Only the exact spelling counts.
    pub fn approves(&self, value: &RoleName) -> bool {
        self.approved().any(|entry| entry.name == *value)
    }

    /// The best first.
    pub fn suggest(&self, value: &RoleName) -> Vec<Suggestion> {
        let spell = |name: &RoleName| Spelling::of(name.as_str());
        let spellings = self.spellings.get_or_init(|| {
            self.approved()
                .map(|entry| (spell(&entry.name), entry.synonyms.iter().map(spell).collect()))
                .collect()
        });
        let value = spell(value);
        let rank = |(name, synonyms): &(Spelling, Vec<Spelling>)| {
            if value.is_same(name) {
                return Some((Reason::Spelling, 0));
            }
            if synonyms.iter().any(|synonym| value.is_same(synonym)) {
                return Some((Reason::Synonym, 0));
            }
            let distances = synonyms.iter().chain([name]).filter_map(|known| value.distance_if_near(known));
            distances.min().map(|distance| (Reason::Similar, distance))
        };
        let mut ranked: Vec<_> = self
            .approved()
            .zip(spellings)
            .filter_map(|(entry, spelt)| Some((rank(spelt)?, &entry.name)))
            .collect();
        ranked.sort();
        ranked
            .into_iter()
            .take(MOST_SUGGESTIONS)
            .map(|((reason, _), name)| Suggestion { name: name.clone(), reason })
            .collect()
    }

    pub fn suggested_names(&self, value: &RoleName) -> Vec<RoleName> {
        self.suggest(value).into_iter().map(|suggestion| suggestion.name).collect()
    }
}

/// One application's use of a value.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Use {
    pub application: Named<ApplicationId>,
    pub people: i64,
    pub since: Timestamp,
    /// The rename that is under way for it.
    pub rename: Option<RenameId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum FlagState {
    /// The board has rejected or retired it, so it needs another name.
    Conflict,
    Open,
    WithBoard,
    Renaming,
}

/// A value that people hold and that is not on the list.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Flag {
    pub value: RoleName,
    pub state: FlagState,
    pub uses: Vec<Use>,
    pub people: i64,
    pub since: Timestamp,
    pub suggestions: Vec<Suggestion>,
    /// The board's latest case about it.
    pub change_request: Option<ChangeId>,
}

impl Flag {
    pub fn needs_the_lead(&self) -> bool {
        matches!(self.state, FlagState::Open | FlagState::Conflict)
    }
}

/// How many values in use were flagged, and how many approved, at one review.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Tally {
    pub at: Timestamp,
    pub flagged: i32,
    pub approved: i32,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggestions_are_ranked_and_say_why() {
        let entry = |name: &str, synonyms: &[&str], retired| Entry {
            name: name.parse().unwrap(),
            description: String::new(),
            synonyms: crate::role::parse_all(synonyms).unwrap(),
            retired,
        };
        let list = MasterList::new(vec![
            entry("Employee", &["Internal user"], false),
            entry("End User", &["Consumer"], false),
            entry("Enduser", &[], true),
            entry("End Usher", &[], false),
        ]);
        let suggest = |value: &str| {
            list.suggest(&value.parse().unwrap())
                .into_iter()
                .map(|one| (one.name.to_string(), one.reason))
                .collect::<Vec<_>>()
        };
        assert_eq!(
            suggest("End-user"),
            [("End User".to_owned(), Reason::Spelling), ("End Usher".to_owned(), Reason::Similar)]
        );
        assert_eq!(suggest("Internal_user"), [("Employee".to_owned(), Reason::Synonym)]);
        assert_eq!(suggest("Consmuer"), [("End User".to_owned(), Reason::Similar)]);
        assert_eq!(suggest("Pilot"), []);
    }
}
