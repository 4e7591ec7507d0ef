//! The review of role names: the values in use that are not on the master list.

use serde::{Deserialize, Serialize};

use crate::catalog::master_list::Suggestion;
use crate::{ApplicationId, ChangeId, Named, RenameId, RoleName, Span, Timestamp};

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
