//! What an auditor asks for: one application's access over a period.

use serde::Serialize;

use crate::access::campaign::{Campaign, Item, Tally};
use crate::access::grant::Source;
use crate::journal::sentence::Sentence;
use crate::{ApplicationId, Named, PersonId, RequestId, Span, Timestamp};

#[derive(Debug, Serialize)]
pub struct Evidence {
    pub application: Named<ApplicationId>,
    pub from: Timestamp,
    pub until: Timestamp,
    pub made_at: Timestamp,
    pub holdings: Vec<Held>,
    /// Oldest first.
    pub changes: Vec<Sentence>,
    pub reviews: Vec<Review>,
    pub leavers: Vec<Leaver>,
    /// Those behind the holdings, and those that were settled in the period.
    pub decided: Vec<RequestId>,
}

/// A grant that held at some moment of the period.
#[derive(Clone, Debug, Serialize)]
pub struct Held {
    pub person: Named<PersonId>,
    pub client: Named<crate::ClientId>,
    pub role: String,
    pub source: Source,
    pub request: Option<RequestId>,
    pub approvers: Vec<String>,
    pub from: Timestamp,
    /// Its revocation, or else its end.
    pub until: Option<Timestamp>,
    pub is_revoked: bool,
}

#[derive(Debug, Serialize)]
pub struct Review {
    pub campaign: Campaign,
    pub tally: Tally,
    #[serde(skip)]
    pub items: Vec<Item>,
}

#[derive(Debug, Serialize)]
pub struct Leaver {
    pub person: Named<PersonId>,
    /// When they were disabled in Placet.
    pub left_at: Timestamp,
    /// When the last role that they had by then ended. `None` if one has no end.
    pub lost_at: Option<Timestamp>,
    /// `None` unless that was later.
    pub delay: Option<Span>,
}

impl crate::journal::audit::Entry {
    /// Leaves out other applications' grants. What is left is no longer the entry that was hashed.
    pub fn narrow_to(&mut self, application: &ApplicationId) {
        let mut detail: serde_json::Value = serde_json::from_str(&self.detail).unwrap_or_default();
        let Some(rows) = detail.get_mut("grants").and_then(|own| own.as_array_mut()) else { return };
        if rows.iter().any(|row| row[1] != application.as_str()) {
            rows.retain(|row| row[1] == application.as_str());
            (self.detail, self.hash) = (detail.to_string(), None);
        }
    }
}

impl Leaver {
    /// `None` if they had held nothing yet.
    pub fn new<'a>(left_at: Timestamp, theirs: impl Iterator<Item = &'a Held>) -> Option<Self> {
        let earlier = theirs.filter(|held| held.from <= left_at);
        let last = earlier.max_by_key(|held| (held.until.is_none(), held.until))?;
        let delay = last
            .until
            .map(|end| end.seconds() - left_at.seconds())
            .filter(|late| *late > 0)
            .map(Span::seconds);
        Some(Self { person: last.person.clone(), left_at, lost_at: last.until, delay })
    }
}
