//! One-time links that are mailed to a person about their account.

use serde::{Deserialize, Serialize};

use crate::people::person::{Email, Person};
use crate::sign_in::identity::Identity;
use crate::{ApplicationId, LinkId, Span, Timestamp};

/// Bounds the mail that a stranger or an application can cause for one person or address.
pub const MOST_PER_HOUR: i64 = 5;

/// `next` is the page of Placet that the person was on their way to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, strum::IntoStaticStr)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Purpose {
    /// Choose a first password, for an account that `application` has created.
    Activate {
        application: ApplicationId,
    },
    ConfirmEmail {
        email: Email,
    },
    /// The account comes into being when the link is followed, with a password chosen then.
    Register {
        person: Box<Person>,
        next: Option<String>,
    },
    /// Likewise, for an upstream identity. It works only in the browser that proved the identity.
    Verify {
        person: Box<Person>,
        identity: Box<Identity>,
        browser: String,
        next: Option<String>,
    },
    Reset {
        next: Option<String>,
    },
    /// Choose a first password or passkey, for an account that an administrator has added.
    Invite,
    /// Choose a password or passkey whatever ways in are left, since those may be broken. The operator hands it over.
    Reopen,
    /// Sign in with the mailbox and a recovery code, in place of a lost passkey.
    Recover {
        next: Option<String>,
    },
    /// The second proof that `confirm_first_factor` wants. It takes the person's own sign-in as well.
    Enrol {
        next: Option<String>,
    },
    /// Someone tried to register an address that has an account. Only its owner learns that.
    Exists {
        next: Option<String>,
    },
}

impl Purpose {
    /// The person who does not exist yet.
    pub fn newcomer(&self) -> Option<&Person> {
        match self {
            Self::Register { person, .. } | Self::Verify { person, .. } => Some(person),
            _ => None,
        }
    }

    /// Whether following it gives the account a way in, without taking one.
    pub fn opens_account(&self) -> bool {
        matches!(self, Self::Activate { .. } | Self::Register { .. } | Self::Invite | Self::Reopen)
    }

    pub fn next(&self) -> Option<&str> {
        match self {
            Self::Register { next, .. }
            | Self::Verify { next, .. }
            | Self::Reset { next }
            | Self::Recover { next }
            | Self::Enrol { next }
            | Self::Exists { next } => next.as_deref(),
            Self::Activate { .. } | Self::Invite | Self::Reopen | Self::ConfirmEmail { .. } => None,
        }
    }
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
                Purpose::Activate { .. } | Purpose::Invite | Purpose::Enrol { .. } => Span::days(7),
                Purpose::ConfirmEmail { .. }
                | Purpose::Register { .. }
                | Purpose::Exists { .. }
                | Purpose::Reopen => Span::days(1),
                Purpose::Verify { .. } | Purpose::Reset { .. } | Purpose::Recover { .. } => Span::hours(1),
            }
    }

    /// The person, at the address that the link goes to.
    pub fn recipient(&self) -> Person {
        match &self.purpose {
            Purpose::ConfirmEmail { email } => Person { email: email.clone(), ..self.person.clone() },
            _ => self.person.clone(),
        }
    }
}
