//! Groups of people, which serve as approvers.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::text::Name;
use crate::{GroupId, PersonId};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Group {
    pub id: GroupId,
    pub name: Name,
    /// Named like approvers. Left out, the group keeps those that it has.
    pub members: Option<BTreeSet<PersonId>>,
}
