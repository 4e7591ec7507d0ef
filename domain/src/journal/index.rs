//! The names under which an audit entry is found. They follow from the chain, so the index can be checked against it.

use std::collections::BTreeSet;

use serde_json::Value;

use super::audit::Entry;

pub const GENERATED_ID_LENGTH: usize = 36;

const ABOUT_ACCESS: [&str; 6] = ["request.", "grant.", "grants.", "campaign.", "ail.", "mail."];
const PEOPLE: [&str; 10] = [
    "person",
    "people",
    "deputy",
    "manager",
    "to",
    "on_behalf_of",
    "approvers",
    "owners",
    "fallback",
    "escalate_to",
];
/// Every sign-in names some, so they are indexed only for entries about access.
const PLACES: [&str; 3] = ["application", "client", "clients"];

impl Entry {
    pub fn is_about_access(&self) -> bool {
        ABOUT_ACCESS.iter().any(|start| self.action.starts_with(start))
    }

    /// The people and generated ids that it names and, if it is about access, the applications and clients.
    pub fn index_names(&self) -> BTreeSet<String> {
        let (is_about_access, is_about_group) = (self.is_about_access(), self.action.starts_with("group."));
        let is_indexed = |key: &str| {
            PEOPLE.contains(&key)
                || is_about_access && PLACES.contains(&key)
                || is_about_group && ["added", "removed"].contains(&key)
        };
        let application = self.actor.strip_prefix("application:").filter(|_| is_about_access);
        let actors = [
            self.actor.split_once("person:").map(|(_, id)| id),
            application.and_then(|own| own.split(' ').next()),
        ];
        let mut found = BTreeSet::from_iter(actors.into_iter().flatten().map(str::to_owned));

        let mut detail = serde_json::from_str::<Value>(&self.detail).unwrap_or_default();
        // Each row begins with a person, an application and a client.
        let rows =
            detail.get_mut("grants").and_then(Value::as_array_mut).map(std::mem::take).unwrap_or_default();
        let cells = rows.iter().filter_map(Value::as_array).flat_map(|row| row.iter().take(3));
        let mut values = Vec::from_iter(cells.map(|cell| (cell, true)).chain([(&detail, false)]));
        while let Some((value, is_wanted)) = values.pop() {
            match value {
                Value::String(text) if is_wanted || text.chars().count() == GENERATED_ID_LENGTH => {
                    found.insert(text.clone());
                }
                Value::Array(items) => values.extend(items.iter().map(|item| (item, is_wanted))),
                Value::Object(fields) => {
                    values.extend(fields.iter().map(|(key, value)| (value, is_wanted || is_indexed(key))));
                }
                _ => {}
            }
        }
        found.retain(|name| *name != self.subject && !name.contains('\0'));
        found
    }

    /// Of the first entry of a request or a review: whom and what all of its later entries are about.
    pub fn parties(&self) -> Vec<String> {
        let detail = serde_json::from_str::<Value>(&self.detail).unwrap_or_default();
        ["person", "application", "client"]
            .iter()
            .filter_map(|key| Some(detail[key].as_str()?.to_owned()))
            .collect()
    }
}
