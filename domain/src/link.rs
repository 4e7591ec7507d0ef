//! One-time links that are mailed to a person about their account.

use serde::{Deserialize, Serialize};

use crate::person::{Email, Person};
use crate::{ApplicationId, LinkId, Span, Timestamp};

/// Bounds the mail that a stranger or an application can cause for one person.
pub const MOST_PER_HOUR: i64 = 5;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Purpose {
    /// Choose a first password, for an account that `application` has created.
    Activate {
        application: ApplicationId,
    },
    ConfirmEmail {
        email: Email,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    pub id: LinkId,
    pub person: Person,
    pub purpose: Purpose,
    pub created_at: Timestamp,
}

impl Link {
    pub fn expires_at(&self) -> Timestamp {
        self.created_at
            + match self.purpose {
                Purpose::Activate { .. } => Span::days(7),
                Purpose::ConfirmEmail { .. } => Span::days(1),
            }
    }

    /// The person, at the address that the link goes to.
    pub fn recipient(&self) -> Person {
        match &self.purpose {
            Purpose::ConfirmEmail { email } => Person { email: email.clone(), ..self.person.clone() },
            Purpose::Activate { .. } => self.person.clone(),
        }
    }
}
