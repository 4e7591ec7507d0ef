//! Webhooks, as the Standard Webhooks specification has them.

use std::net::{IpAddr, Ipv4Addr};

use serde::{Deserialize, Serialize};
use url::Host;

use crate::address::WebAddress;
use crate::catalog::secret::Secret;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Webhook {
    pub url: WebAddress,
    /// Whether the address may be on a private network or on this machine.
    #[serde(default)]
    pub allow_private: bool,
    /// Present only in a catalog file. Left out, the stored one is kept or one is made.
    #[serde(default, skip_serializing)]
    pub secret: Option<Secret>,
}

impl Webhook {
    /// A host name is judged each time that it is looked up.
    pub fn names_a_forbidden_address(&self) -> bool {
        let address: IpAddr = match self.url.url().host() {
            Some(Host::Ipv4(address)) => address.into(),
            Some(Host::Ipv6(address)) => address.into(),
            _ => return false,
        };
        !self.allow_private && !is_public(address)
    }
}

/// By IANA's registries of special-purpose addresses.
pub fn is_public(address: IpAddr) -> bool {
    match address.to_canonical() {
        IpAddr::V4(address) => !matches!(
            address.octets(),
            [0 | 10 | 127 | 224.., ..]
                | [100, 64..=127, ..]
                | [169, 254, ..]
                | [172, 16..=31, ..]
                | [192, 168, ..]
                | [192, 0, 0 | 2, _]
                | [198, 18 | 19, ..]
                | [198, 51, 100, _]
                | [203, 0, 113, _]
        ),
        IpAddr::V6(address) => match address.segments() {
            // NAT64 and 6to4 carry an IPv4 address.
            [0x64, 0xff9b, 0, 0, 0, 0, high, low] | [0x2002, high, low, ..] => {
                is_public(Ipv4Addr::from(u32::from(high) << 16 | u32::from(low)).into())
            }
            [0x2001, ..0x200 | 0xdb8, ..] => false,
            [first, ..] => (0x2000..0x3fff).contains(&first),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_addresses_of_the_internet_are_public() {
        let public = |text: &str| is_public(text.parse().unwrap());
        let private = "127.0.0.1 0.0.0.0 10.1.2.3 172.31.0.1 192.168.1.1 169.254.0.1 100.64.0.1 255.255.255.255 \
            :: ::1 fd00::1 fe80::1 ff02::1 ::ffff:10.0.0.1 64:ff9b::a00:1 2002:7f00:1:: 2001::1";
        assert_eq!(private.split_whitespace().find(|own| public(own)), None);
        assert!(["172.32.0.1", "100.128.0.1", "2a00::1", "64:ff9b::ac20:1"].into_iter().all(public));
    }
}
