//! Keeps leavers gone, and a mistake from making many.

use crate::Refusal;

/// Where it is said that someone is active, or is not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Origin {
    Table,
    #[default]
    Catalog,
    /// An administrator's form, or SCIM. Neither can be an old file.
    Live,
    /// A sync, which says the same again and again.
    Directory,
}

/// What a change that can disable people, or bring them back, is allowed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Allowance {
    pub origin: Origin,
    /// Also brings back those whom something else has disabled.
    pub revive: bool,
    pub most_disabled: Option<usize>,
    /// Lets the rules that it names take roles from many people at once.
    pub large_losses: bool,
}

pub fn check_count(count: usize, most: Option<usize>) -> Result<(), Refusal> {
    most.filter(|most| count > *most).map_or(Ok(()), |most| Err(Refusal::TooManyDisabled { count, most }))
}
