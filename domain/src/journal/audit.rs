//! The audit log's hash chain, and the kinds of signed document.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::Timestamp;

/// The `typ` of each signed document, which keeps one from passing for the other.
pub const CHECKPOINT: &str = "placet-checkpoint+jwt";
pub const RECEIPT: &str = "placet-receipt+jwt";

pub fn digest(value: &Value) -> String {
    format!("{:x}", Sha256::digest(value.to_string()))
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Entry {
    pub id: i64,
    pub at: Timestamp,
    pub actor: String,
    pub action: String,
    pub subject: String,
    /// JSON, exactly as it was hashed.
    pub detail: String,
    /// Its place in the chain, counted from 1, and its hash. Both come a moment after the entry.
    pub position: Option<i64>,
    pub hash: Option<String>,
}

impl Entry {
    /// The actor's id and every text in the detail, apart from the subject.
    pub fn mentions(&self) -> BTreeSet<String> {
        let actor = self.actor.split_once("person:").or(self.actor.split_once(':'));
        let mut found = BTreeSet::from_iter(actor.map(|(_, id)| id.to_owned()));
        let mut values = Vec::from_iter(serde_json::from_str::<Value>(&self.detail));
        while let Some(value) = values.pop() {
            match value {
                Value::String(text) => found.extend([text]),
                Value::Array(items) => values.extend(items),
                Value::Object(fields) => values.extend(fields.into_values()),
                _ => {}
            }
        }
        found.remove(&self.subject);
        found
    }
}

/// The end of the chain at some time. The default is the end of an empty one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Checkpoint {
    pub position: i64,
    pub hash: String,
}

/// The first thing that is wrong with a chain.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Flaw {
    #[error("the entry at position {position} is missing")]
    Missing { position: i64 },
    #[error("the entry at position {position} (id {id}) was altered or moved")]
    Altered { position: i64, id: i64 },
    #[error("the entries up to position {position} are not those that a checkpoint signed")]
    Rewritten { position: i64 },
    #[error("the entry at position {position} is covered by no checkpoint")]
    Unsigned { position: i64 },
    #[error(
        "the index hides the entry with id {id} from a search for {name:?}; `placet audit reindex` mends that"
    )]
    Hidden { id: i64, name: String },
}

impl Checkpoint {
    /// The end of the chain once `entry` is appended.
    pub fn after(&self, entry: &Entry) -> Self {
        let (position, Entry { id, at, actor, action, subject, detail, .. }) = (self.position + 1, entry);
        Self {
            position,
            hash: digest(&json!([self.hash, position, id, at.millis(), actor, action, subject, detail])),
        }
    }
}

/// Walks a chain from its start.
pub struct Verifier {
    end: Checkpoint,
    /// Their signatures have been checked.
    checkpoints: Vec<Checkpoint>,
}

impl Verifier {
    pub fn new(checkpoints: Vec<Checkpoint>) -> Self {
        Self { end: Checkpoint::default(), checkpoints }
    }

    pub fn accept(&mut self, entry: &Entry) -> Result<(), Flaw> {
        self.end = self.end.after(entry);
        let position = self.end.position;
        if entry.position != Some(position) {
            Err(Flaw::Missing { position })
        } else if entry.hash.as_ref() != Some(&self.end.hash) {
            Err(Flaw::Altered { position, id: entry.id })
        } else if self.checkpoints.iter().any(|own| own.position == position && *own != self.end) {
            Err(Flaw::Rewritten { position })
        } else if self.checkpoints.iter().all(|own| own.position < position) {
            Err(Flaw::Unsigned { position })
        } else {
            Ok(())
        }
    }

    /// Gives the length of the chain.
    pub fn finish(self) -> Result<i64, Flaw> {
        let is_cut_off = self.checkpoints.iter().any(|own| own.position > self.end.position);
        if is_cut_off {
            Err(Flaw::Missing { position: self.end.position + 1 })
        } else {
            Ok(self.end.position)
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// Hashes the entries as whoever can write to the database could.
    fn chain(entries: &mut [Entry]) -> Checkpoint {
        entries.iter_mut().fold(Checkpoint::default(), |end, entry| {
            let end = end.after(entry);
            (entry.position, entry.hash) = (Some(end.position), Some(end.hash.clone()));
            end
        })
    }

    fn verify(entries: &[Entry], signed: &Checkpoint) -> Result<i64, Flaw> {
        let mut verifier = Verifier::new(vec![signed.clone()]);
        entries.iter().try_for_each(|entry| verifier.accept(entry))?;
        verifier.finish()
    }

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn no_change_goes_unnoticed(index in 0..9usize, change in 0..5, rehash: bool) {
            let entry = |id| Entry { id, at: 0.into(), actor: "a".into(), action: "b".into(), subject: "c".into(), detail: "{}".into(), position: None, hash: None };
            let mut entries: Vec<Entry> = (0..10).map(entry).collect();
            let signed = chain(&mut entries);
            prop_assert_eq!(verify(&entries, &signed), Ok(10));
            match change {
                0 => (entries[index].actor, entries[index].action) = ("ab".into(), String::new()),
                1 => drop(entries.remove(index)),
                2 => entries.swap(index, index + 1),
                3 => entries.truncate(index),
                _ => entries.push(entry(10)),
            }
            if rehash {
                chain(&mut entries);
            }
            prop_assert!(verify(&entries, &signed).is_err());
        }
    }
}
