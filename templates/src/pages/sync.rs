//! The directories, and their runs.

use placet_domain::intake::sync::account::Entry;
use placet_domain::intake::sync::run::{Fault, Kind, Note, Run, Status};
use placet_domain::sign_in::session::Lockout;
use placet_domain::{Refusal, SyncRunId};
use serde::Serialize;

#[derive(Debug, Serialize)]
pub struct DirectoryList {
    pub directories: Vec<Status>,
}

#[derive(Debug, Serialize)]
pub struct SyncPage {
    pub status: Status,
    /// The first of those whose losses wait.
    pub waiting: Vec<Note>,
    pub tests: Vec<ServerTest>,
    pub runs: Vec<Run>,
    pub next: Option<SyncRunId>,
    pub refusal: Option<Refusal>,
}

#[derive(Debug, Serialize)]
pub struct ServerTest {
    pub server: String,
    pub fault: Option<Fault>,
    pub sample: Option<Sample>,
}

#[derive(Debug, Serialize)]
pub struct Sample {
    pub people: Vec<Entry>,
    pub groups: Vec<String>,
    pub lockout: Option<Lockout>,
}

#[derive(Debug, Serialize)]
pub struct RunPage {
    status: Status,
    run: Run,
    is_preview: bool,
    parts: Vec<Part>,
}

#[derive(Debug, Serialize)]
struct Part {
    kind: Kind,
    count: usize,
    notes: Vec<Note>,
    /// How many are only counted.
    others: usize,
}

impl RunPage {
    pub fn new(status: Status, run: Run, notes: Vec<Note>) -> Self {
        let part = |(kind, count): (&Kind, &usize)| {
            let notes = Vec::from_iter(notes.iter().filter(|own| own.kind == *kind).cloned());
            Part { kind: *kind, count: *count, others: count.saturating_sub(notes.len()), notes }
        };
        Self {
            parts: run.outcome.iter().flat_map(|own| &own.counts).map(part).collect(),
            is_preview: run.order.is_some_and(|own| own.is_preview),
            status,
            run,
        }
    }
}

super::templates! { DirectoryList => "directories", SyncPage => "sync", RunPage => "sync-run" }
