//! What ties a person to their entry in an LDAP directory.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::person::Person;
use crate::{DirectoryId, PersonId};

/// Fields, named as [`Person::differences`] names them.
pub type Owned = BTreeSet<String>;

#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Serialize,
    Deserialize,
    strum::EnumString,
    strum::IntoStaticStr,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Standing {
    #[default]
    Active,
    Disabled,
    Expired,
    Vanished,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Link {
    pub directory: DirectoryId,
    pub entry: String,
    pub dn: String,
    pub standing: Standing,
    pub account_name: Option<String>,
    pub principal_name: Option<String>,
    pub primary_group: Option<String>,
    /// The one that the directory gave.
    pub manager: Option<PersonId>,
    pub owns: Owned,
    /// Of the account, so that one that has not changed costs nothing. Without one, each run looks at it again.
    #[serde(skip)]
    pub fingerprint: Option<i64>,
}

impl Link {
    /// Anyone who may disable a person still can. Bringing back the directory's leaver is for the directory.
    pub fn is_owner_of(&self, field: &str) -> bool {
        match field {
            _ if self.standing == Standing::Vanished && field != "active" => false,
            "active" => self.standing != Standing::Active,
            "manager" => self.manager.is_some(),
            _ => self.owns.contains(field),
        }
    }

    /// The first field that a change from elsewhere would take from the directory.
    pub fn overridden(&self, before: &Person, after: &Person) -> Option<String> {
        let is_saved = |field: &String| field != "manager" && (field != "active" || after.active);
        before.differences(after).into_iter().filter(is_saved).find(|field| self.is_owner_of(field))
    }
}
