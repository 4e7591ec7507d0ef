//! The master list, the review and renames.

use placet_domain::catalog::master_list::Entry;
use placet_domain::role_names::rename::{Rename, State};
use placet_domain::role_names::review::{Flag, Use};
use placet_domain::{Named, PersonId, Refusal, RoleName, Span, Timestamp};
use serde::Serialize;

#[derive(Debug, Serialize)]
pub struct MasterListPage {
    pub names: Vec<ListedName>,
}

#[derive(Debug, Serialize)]
pub struct ListedName {
    #[serde(flatten)]
    pub entry: Entry,
    pub uses: Vec<Use>,
}

#[derive(Debug, Serialize)]
pub struct ReviewPage {
    pub flags: Vec<Flag>,
    /// How many flags come before the next page, if there is one.
    pub next: Option<usize>,
    /// The names that a conflict can be settled with.
    pub approved: Vec<RoleName>,
    pub next_runs: Vec<Timestamp>,
    pub last_run: Option<Timestamp>,
    pub can_act: bool,
    pub just_started: bool,
    pub refusal: Option<Refusal>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
pub enum Phase {
    State(State),
    Timed(&'static str),
}

#[derive(Debug, Serialize)]
pub struct RenameSummary {
    #[serde(flatten)]
    pub rename: Rename,
    /// Its state, with an agreed one told apart by the cut-over.
    pub phase: Phase,
    pub awaited: Vec<Named<PersonId>>,
    pub retires_at: Option<Timestamp>,
}

impl RenameSummary {
    pub fn new(rename: Rename, now: Timestamp) -> Self {
        let is_overlap = rename.state == State::Agreed && rename.cutover_at.is_some_and(|at| now < at);
        let phase = if is_overlap { Phase::Timed("overlap") } else { Phase::State(rename.state) };
        Self { phase, awaited: rename.awaited().to_vec(), retires_at: rename.retires_at(), rename }
    }
}

#[derive(Debug, Serialize)]
pub struct Renames {
    pub renames: Vec<RenameSummary>,
}

#[derive(Debug, Serialize)]
pub struct RenamePage {
    pub rename: RenameSummary,
    pub people: i64,
    pub with_both: i64,
    pub first: Vec<Named<PersonId>>,
    pub to_rewrite: i64,
    pub is_my_turn: bool,
    pub can_stop: bool,
    pub can_finish: bool,
    /// What the owners can offer instead.
    pub approved: Vec<RoleName>,
    /// For a `datetime-local` field.
    pub suggested_cutover: String,
    pub refusal: Option<Refusal>,
}

impl RenamePage {
    pub const SUGGESTED_OVERLAP: Span = Span::days(7);
}

super::templates!(MasterListPage => "master-list", ReviewPage => "review", Renames => "renames", RenamePage => "rename");
