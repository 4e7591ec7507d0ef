//! The stricter rules of signing in, which an installation turns on.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::Level;
use crate::people::person::{Person, PlatformRole};

/// As the configuration has them, or as they were chosen at the first run. `None` leaves it open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Guards {
    pub admin_assurance: Option<Level>,
    pub confirm_first_factor: Option<bool>,
    pub local_passwords: Option<bool>,
}

/// The platform roles that a sign-in is too weak for.
#[derive(Clone, Debug, PartialEq)]
pub struct Withheld {
    pub roles: BTreeSet<PlatformRole>,
    pub needed: Level,
}

impl Guards {
    /// The configuration has the last word, which is the operator's way back in.
    #[must_use]
    pub fn or(self, chosen: Self) -> Self {
        Self {
            admin_assurance: self.admin_assurance.or(chosen.admin_assurance),
            confirm_first_factor: self.confirm_first_factor.or(chosen.confirm_first_factor),
            ..self
        }
    }

    pub fn admin_level(self) -> Level {
        self.admin_assurance.unwrap_or_default()
    }

    pub fn allows_passwords(self) -> bool {
        self.local_passwords != Some(false)
    }

    /// Whether a sign-in of this level needs a mailed link before it adds a means that is stronger than itself.
    pub fn wants_second_proof(self, level: Level) -> bool {
        self.confirm_first_factor == Some(true) && level < Level::TWO_FACTORS
    }

    /// Leaves the person only the platform roles that a sign-in of this level may use.
    pub fn withhold(self, person: &mut Person, level: Level) -> Option<Withheld> {
        let needed = self.admin_level();
        (level < needed && !person.platform_roles.is_empty())
            .then(|| Withheld { roles: std::mem::take(&mut person.platform_roles), needed })
    }
}
