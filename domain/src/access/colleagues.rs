//! How a person's role compares with their department's, and what deserves a reviewer's look.

use serde::Serialize;

use crate::access::grant::Holder;
use crate::{Span, Timestamp};

const UNUSED_AFTER: Span = Span::days(90);
/// In a smaller department nobody is unusual.
const FEWEST_COLLEAGUES: i64 = 5;

/// The other active people of a department, and how many of them hold a role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Colleagues {
    pub count: i64,
    pub holding: i64,
}

impl Colleagues {
    /// Fewer than one in ten.
    pub fn rarely_hold_it(self) -> bool {
        self.count >= FEWEST_COLLEAGUES && self.holding * 10 < self.count
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::VariantArray)]
#[serde(rename_all = "kebab-case")]
pub enum Mark {
    Unused,
    HighRisk,
    /// The holder has changed department since they got it.
    Moved,
    UnlikeColleagues,
}

impl Holder {
    pub fn marks(
        &self,
        is_high_risk: bool,
        moved_at: Option<Timestamp>,
        colleagues: Option<Colleagues>,
        now: Timestamp,
    ) -> Vec<Mark> {
        let all = [
            (
                Mark::Unused,
                self.last_sign_in.unwrap_or(self.valid_from).max(self.valid_from) + UNUSED_AFTER <= now,
            ),
            (Mark::HighRisk, is_high_risk),
            (Mark::Moved, moved_at.is_some_and(|at| at > self.valid_from)),
            (Mark::UnlikeColleagues, colleagues.is_some_and(Colleagues::rarely_hold_it)),
        ];
        all.into_iter().filter_map(|(mark, applies)| applies.then_some(mark)).collect()
    }
}
