//! Identities that others vouch for: an upstream provider's, or an eID card's.

use serde::{Deserialize, Serialize};

use crate::assurance::Assurance;
pub use crate::catalog::upstream::EID;
pub use crate::people::person::Attributes;
use crate::people::person::Email;
use crate::{Timestamp, UpstreamId};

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
    pub has_totp: bool,
    pub recovery_codes: i64,
    pub identities: Vec<LinkedIdentity>,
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
}
