//! A change to a person's ways in, which they are told of by mail.

use crate::Timestamp;
use crate::people::person::Email;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub enum Kind {
    PasswordSet,
    PasswordRemoved,
    AuthenticatorAdded,
    AuthenticatorRemoved,
    PasskeyAdded,
    PasskeyRemoved,
    IdentityLinked,
    IdentityRemoved,
    RecoveryCodesRenewed,
    /// An administrator has removed every second factor.
    Reset,
    /// The address is a way in, through a mailed link.
    AddressChanged,
}

#[derive(Clone, Debug, PartialEq)]
pub struct MeansChange {
    pub kind: Kind,
    /// Of the passkey or the provider, or the new address.
    pub name: String,
    /// The person's as it was, so that changing it next does not divert the mail.
    pub address: Email,
    pub at: Timestamp,
}
