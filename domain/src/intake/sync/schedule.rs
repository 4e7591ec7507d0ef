//! What Placet remembers of a directory between runs, and when the next is due.

use serde::{Deserialize, Serialize};

use super::run::Fault;
use crate::catalog::directory::Directory;
use crate::sign_in::session::Lockout;
use crate::{Span, Timestamp};

const AFTER_FAILURE: Span = Span::minutes(1);
/// A read that is later than this is stale. A short `every` shortens it.
const LONGEST_DELAY: Span = Span::minutes(5);
const SHORTEST_DELAY: Span = Span::seconds(10);

/// Where a read began, to ask later what has changed since.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Mark {
    /// Each domain controller counts its own updates.
    Update {
        controller: String,
        number: u64,
    },
    Time(Timestamp),
}

impl Mark {
    pub fn follows(&self, earlier: &Self) -> bool {
        match (self, earlier) {
            (Self::Update { controller, number }, Self::Update { controller: was, number: before }) => {
                controller == was && number >= before
            }
            (Self::Time(at), Self::Time(before)) => at >= before,
            _ => false,
        }
    }
}

/// What the server says of itself.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Survey {
    pub mark: Option<Mark>,
    /// What can stand in `DOMAIN\name` or `name@domain`, folded.
    pub domains: Vec<String>,
    pub lockout: Option<Lockout>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct State {
    /// When the entry was last changed. What was read before then was read with other settings.
    pub saved_at: Timestamp,
    pub survey: Survey,
    pub read_at: Option<Timestamp>,
    pub fully_read_at: Option<Timestamp>,
    pub next_expiry: Option<Timestamp>,
    /// Listing every id is what finds deleted entries. It is done only as often as it stays cheap.
    pub next_listing: Timestamp,
    pub failure: Option<(Timestamp, Fault)>,
    /// Of the entries' faults in the last full read, so that a run with no news leaves no record.
    pub faults_fingerprint: i64,
}

impl State {
    fn next_full_read(&self, every: Span) -> Timestamp {
        match self.fully_read_at.filter(|_| self.survey.mark.is_some()) {
            Some(last) => self.next_expiry.into_iter().fold(last + every, Timestamp::min),
            None => self.saved_at,
        }
    }

    /// When the next read is due, had none failed.
    fn due_at(&self, directory: &Directory) -> Option<Timestamp> {
        let full = self.next_full_read(directory.every.filter(|_| !directory.disabled)?);
        Some(self.read_at.map_or(full, |last| full.min(last + directory.changes_every())))
    }

    pub fn next_run(&self, directory: &Directory) -> Option<Timestamp> {
        let retry =
            self.failure.as_ref().zip(directory.every).map(|((at, _), every)| *at + every.min(AFTER_FAILURE));
        self.due_at(directory).map(|due| retry.unwrap_or(due))
    }

    /// The mark to read changes from. `None` if it is time to read everything.
    pub fn changes_since(&self, directory: &Directory, now: Timestamp) -> Option<&Mark> {
        self.survey
            .mark
            .as_ref()
            .filter(|_| directory.every.is_some_and(|every| now < self.next_full_read(every)))
    }

    pub fn is_stale(&self, directory: &Directory, now: Timestamp) -> bool {
        let delay =
            directory.every.map_or(LONGEST_DELAY, |own| own.times(3).clamp(SHORTEST_DELAY, LONGEST_DELAY));
        self.due_at(directory).is_some_and(|due| due + delay < now)
    }
}
