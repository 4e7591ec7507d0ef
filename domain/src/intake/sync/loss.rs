//! What a sync takes from people, and when that waits for an administrator.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::run::Order;
use crate::access::rule::LARGE_LOSS;
use crate::people::link::Standing;
use crate::{GroupId, PersonId, Span};

/// Leavers are counted over this long, or frequent reads would let a runaway script through in slices.
pub const COUNTED_FOR: Span = Span::minutes(15);
/// In a small directory, so many are too many if they are most of it.
const FEW: usize = 5;

/// Rules rest on groups and fields, so losing those can cost as many roles as leaving does.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Part {
    Account(Standing),
    Group(GroupId),
    /// A rule names the group, and it is being renamed.
    GroupName(GroupId),
    /// The address, the manager or an attribute.
    Field(String),
}

pub type Losses = BTreeSet<(PersonId, Part)>;

pub fn count_people<'a>(losses: impl IntoIterator<Item = &'a (PersonId, Part)>) -> usize {
    BTreeSet::from_iter(losses.into_iter().map(|(person, _)| person)).len()
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// The directory's `max_losses`.
    pub most: Option<usize>,
    pub order: Order,
    pub active_accounts: usize,
    pub recent_leavers: usize,
}

impl Limits {
    /// Which of the losses wait. Those that waited before hold up no new one, so that a single leaver still goes.
    pub fn hold(&self, losses: &Losses, waited: &Losses) -> Losses {
        if self.order.confirms_all {
            return Losses::new();
        }
        let (mut held, new): (Losses, Losses) = losses.iter().cloned().partition(|own| waited.contains(own));
        if count_people(waited) <= self.order.confirmed {
            held.clear();
        }
        let (leavers, others): (Losses, Losses) =
            new.into_iter().partition(|(_, part)| matches!(part, Part::Account(_)));
        let (most, count) = (self.most.unwrap_or(LARGE_LOSS), leavers.len());
        let are_most = self.most.is_none() && count >= FEW && count * 2 > self.active_accounts;
        if count + self.recent_leavers > most || are_most {
            held.extend(leavers);
        }
        if count_people(&others) > most {
            held.extend(others);
        }
        held
    }
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use super::*;

    fn leavers(numbers: Range<usize>) -> Losses {
        numbers.map(|own| (own.to_string().parse().unwrap(), Part::Account(Standing::Vanished))).collect()
    }

    #[test]
    fn many_leavers_wait_and_hold_up_no_later_one() {
        let (limits, none) = (Limits { active_accounts: 1000, ..Limits::default() }, Losses::new());
        assert_eq!(limits.hold(&leavers(0..50), &none), none);
        assert_eq!(limits.hold(&leavers(0..51), &none), leavers(0..51));
        assert_eq!(limits.hold(&leavers(0..52), &leavers(0..51)), leavers(0..51));
        assert_eq!(Limits { recent_leavers: 45, ..limits }.hold(&leavers(0..6), &none), leavers(0..6));
        assert_eq!(Limits { active_accounts: 9, ..limits }.hold(&leavers(0..5), &none), leavers(0..5));
        assert_eq!(Limits { active_accounts: 4, ..limits }.hold(&leavers(0..4), &none), none);
    }

    #[test]
    fn a_confirmation_covers_no_more_than_was_shown() {
        let limits = Limits {
            active_accounts: 1000,
            order: Order { confirmed: 60, ..Order::default() },
            ..Limits::default()
        };
        assert_eq!(limits.hold(&leavers(100..155), &leavers(0..60)), leavers(100..155));
        assert_eq!(limits.hold(&leavers(0..61), &leavers(0..60)), Losses::new());
        assert_eq!(limits.hold(&leavers(0..200), &leavers(0..60)), leavers(60..200));
    }
}
