//! A period in which a deputy decides in someone's place.

use serde::Serialize;

use crate::{Named, PersonId, Timestamp};

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Absence {
    pub deputy: Named<PersonId>,
    pub from: Timestamp,
    pub until: Timestamp,
}
