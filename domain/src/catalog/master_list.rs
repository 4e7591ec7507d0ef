//! The Standardized Master List of role names.

use std::sync::OnceLock;

use serde::Serialize;

use crate::spelling::Spelling;
use crate::{RoleName, Roles};

const MOST_SUGGESTIONS: usize = 3;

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
