//! Identities that others vouch for: an upstream provider's, or an eID card's.

use serde::{Deserialize, Serialize};

use crate::assurance::Assurance;
pub use crate::catalog::upstream::EID;
pub use crate::people::person::Attributes;
use crate::people::person::Email;
use crate::sign_in::guards::Guards;
use crate::sign_in::link::Purpose;
use crate::sign_in::passkey::Passkey;
use crate::{Level, Timestamp, UpstreamId};

/// What a provider has just proved. The provider's own identifier is not in it, only its keyed hash.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Identity {
    pub provider: UpstreamId,
    pub subject_hash: String,
    pub assurance: Assurance,
    pub name: String,
    pub email: Option<Email>,
    /// Whether the provider is trusted to have checked the address.
    pub email_is_verified: bool,
    /// Where the provider answered from an earlier sign-in of its own.
    pub signed_in_at: Option<crate::Timestamp>,
    /// What applications with `identity_card` are told.
    pub card: Attributes,
    /// The claim of `directory_match`. It is taken out before the identity is stored anywhere.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub directory_id: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct LinkedIdentity {
    pub provider: UpstreamId,
    pub subject_hash: String,
    pub card: Attributes,
    pub linked_at: Timestamp,
}

/// A person's ways in.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Credentials {
    pub has_password: bool,
    /// The name of the directory that has their password.
    pub directory: Option<String>,
    pub has_totp: bool,
    pub recovery_codes: i64,
    pub identities: Vec<LinkedIdentity>,
    pub passkeys: Vec<Passkey>,
}

impl Credentials {
    /// Whether a password alone, or a weak provider alone, is not enough for this account.
    pub fn has_second_factor(&self) -> bool {
        self.has_totp || !self.passkeys.is_empty()
    }

    pub fn has_way_in(&self) -> bool {
        self.has_password || !self.identities.is_empty() || !self.passkeys.is_empty()
    }

    /// As they count where the installation has turned passwords off, or has not.
    #[must_use]
    pub fn under(self, guards: Guards) -> Self {
        if guards.allows_passwords() { self } else { Self { has_password: false, directory: None, ..self } }
    }

    /// The most that they can give. `providers` are those that can be used, each with its highest level.
    pub fn best_level(&self, providers: &[(UpstreamId, Level)]) -> Option<Level> {
        let linked = providers.iter().filter(|(id, _)| self.identities.iter().any(|own| own.provider == *id));
        let password =
            self.has_password.then_some(if self.has_totp { Level::TWO_FACTORS } else { Level::PASSWORD });
        linked
            .map(|(_, level)| *level)
            .chain(password)
            .chain(self.passkeys.first().map(|_| Level::PASSKEY))
            .max()
    }

    /// The link for someone who cannot get in. One who signs in through others alone gets none, since their
    /// mailbox would become a weaker way in.
    pub fn link_to_get_in(&self, guards: Guards, next: Option<String>) -> Option<Purpose> {
        if self.directory.is_some() {
            None
        } else if self.has_password {
            Some(Purpose::Reset { next })
        } else if !self.passkeys.is_empty() || self.has_totp && !guards.allows_passwords() {
            Some(Purpose::Recover { next })
        } else {
            self.identities.is_empty().then_some(Purpose::Invite)
        }
    }
}

/// Why an attempt to sign in has ended.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, strum::VariantNames)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Mishap {
    Cancelled,
    Unreachable,
    /// The provider's answer did not pass the checks. The log says which.
    Invalid,
    MissingAttribute {
        name: String,
    },
    /// A passive request found nobody signed in.
    NobodyThere,
    Expired,
    CardNotRead,
    CardRefused,
    CardUnchecked,
    Disabled,
    IdentityTaken,
    /// The provider knows them, as a member of an organisation that is not let in.
    OtherTenant,
    /// No account has this passkey.
    PasskeyUnknown,
    /// It did not ask for a PIN, a fingerprint or a face.
    PasskeyUnverified,
    /// Its counter has gone back, as that of a copy would.
    PasskeyCopied,
    /// Its answer did not pass the checks. The log says which.
    PasskeyRefused,
    /// Passwords are off, and no provider takes this name.
    NoProvider,
    /// The directory that has their password does not answer, or does not let Placet in.
    DirectoryDown,
    /// It was right, and has to be changed in the directory first.
    PasswordExpired,
    /// It was right, and the directory keeps them out for now.
    AccountRestricted,
    /// The directory has not looked at the password.
    AccountLocked,
}
