//! When someone moves, the roles that no rule gives them go to a small review.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::access::campaign::Campaign;
use crate::catalog::review_plan::{Plan, Verdict};
use crate::people::person::Attributes;
use crate::people::profile::Fact;
use crate::{CampaignId, Named, PersonId, Span, text};

/// The catalog's `[movers]`. By default nothing counts as a move.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Movers {
    pub attributes: BTreeSet<String>,
    pub manager: bool,
    pub lasts: Span,
    pub remind_after: Span,
    pub unanswered: Verdict,
}

impl Default for Movers {
    fn default() -> Self {
        let Plan { lasts, remind_after, unanswered, .. } = Plan::default();
        Self { attributes: BTreeSet::new(), manager: false, lasts, remind_after, unanswered }
    }
}

impl Movers {
    pub fn counts(&self, change: &Change) -> bool {
        let is_chosen =
            |name: &String| self.attributes.iter().any(|own| Fact::attribute(own) == Fact::attribute(name));
        change.attribute.as_ref().map_or(self.manager, is_chosen)
    }

    pub fn plan(&self) -> Plan {
        Plan {
            every: None,
            lasts: self.lasts,
            remind_after: self.remind_after,
            unanswered: self.unanswered,
            managers: true,
        }
    }
}

/// Something about a person that had a value, and now has another or none.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Change {
    /// `None` for the manager, who is stored by id and shown by name.
    pub attribute: Option<String>,
    pub was: String,
    pub now: String,
}

impl Change {
    /// A first value is no move, or the first import from a directory would put everyone under review.
    pub fn of_attributes(before: &Attributes, after: &Attributes) -> Vec<Self> {
        // Two sources can spell one attribute's name differently, and each keeps its own value.
        let values = |all: &Attributes, name: &str| {
            let same = all.iter().filter(|(own, value)| {
                Fact::attribute(own) == Fact::attribute(name) && !value.trim().is_empty()
            });
            BTreeMap::from_iter(same.map(|(_, value)| (text::fold(value), value.clone())))
        };
        let names = BTreeMap::from_iter(before.keys().map(|name| (Fact::attribute(name), name)));
        let change = |name: &String| {
            let [was, now] = [before, after].map(|all| values(all, name));
            let is_move = !was.is_empty() && !was.keys().eq(now.keys());
            let [was, now] = [was, now].map(|own| Vec::from_iter(own.into_values()).join(", "));
            is_move.then(|| Self { attribute: Some(name.clone()), was, now })
        };
        names.into_values().filter_map(change).collect()
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Move {
    pub id: CampaignId,
    pub person: Named<PersonId>,
    pub changes: Vec<Change>,
    /// One for each application, as far as the viewer may see them. They share their dates.
    pub campaigns: Vec<Campaign>,
}
