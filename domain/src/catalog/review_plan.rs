//! How an application's access is reviewed.

use serde::{Deserialize, Serialize};

use crate::Span;

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::EnumString, strum::IntoStaticStr,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Verdict {
    Keep,
    Revoke,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Plan {
    /// With none, campaigns are started by hand.
    pub every: Option<Span>,
    pub lasts: Span,
    pub remind_after: Span,
    /// What happens at the deadline to a grant that nobody has reviewed.
    pub unanswered: Verdict,
    /// Whether managers review their own people's grants, beside the approvers.
    pub managers: bool,
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            every: None,
            lasts: Span::days(14),
            remind_after: Span::days(3),
            unanswered: Verdict::Keep,
            managers: false,
        }
    }
}
