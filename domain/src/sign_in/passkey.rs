//! Passkeys (WebAuthn credentials), and the addresses at which browsers allow them.

use serde::Serialize;

use crate::Timestamp;
use crate::address::WebAddress;

pub const MOST_PASSKEYS: usize = 20;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Passkey {
    /// A hash of the credential's own id, which can be a kilobyte long.
    pub id: String,
    pub name: String,
    /// Whether it can be copied to the person's other devices.
    pub is_synced: bool,
    pub created_at: Timestamp,
    pub used_at: Option<Timestamp>,
    #[serde(skip)]
    pub credential: String,
}

/// One that a browser has just made, or just used.
#[derive(Clone, Debug, PartialEq)]
pub struct Shown {
    pub id: String,
    /// Its public key and counter, as the WebAuthn library writes them.
    pub credential: String,
    pub is_synced: bool,
    /// Whether the device asked for its PIN, a fingerprint or a face.
    pub is_verified: bool,
}

impl Shown {
    /// Its `amr` value (RFC 8176).
    pub fn method(&self) -> &'static str {
        if self.is_synced { "swk" } else { "hwk" }
    }
}

/// Why `public_url` cannot be a relying party.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, thiserror::Error, strum::VariantArray)]
#[serde(rename_all = "kebab-case")]
pub enum Unfit {
    #[error("browsers tie a passkey to a host name, and public_url has an IP address")]
    IpAddress,
    #[error("browsers allow passkeys only over https or at localhost, and public_url is neither")]
    NotSecure,
}

/// The host name that passkeys made at this origin belong to.
pub fn relying_party_id(origin: &WebAddress) -> Result<&str, Unfit> {
    let name = origin.url().domain().ok_or(Unfit::IpAddress)?;
    if origin.is_protected() { Ok(name) } else { Err(Unfit::NotSecure) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_relying_party_is_a_name_that_browsers_trust() {
        for (origin, expected) in [
            ("https://id.example.org:8443", Ok("id.example.org")),
            ("http://localhost:8080", Ok("localhost")),
            ("http://id.example.org", Err(Unfit::NotSecure)),
            ("http://127.0.0.1:8080", Err(Unfit::IpAddress)),
            ("https://[2001:db8::1]", Err(Unfit::IpAddress)),
        ] {
            assert_eq!(relying_party_id(&WebAddress::parse(origin).unwrap()), expected, "{origin}");
        }
    }
}
