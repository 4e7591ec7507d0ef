//! Web addresses, and which of them lie under an application's registered ones.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use percent_encoding::percent_decode_str;
use serde::{Deserialize, Serialize};
use url::{Host, Url};

use crate::Refusal;
use crate::text::checked_string;

/// An absolute http or https address without credentials.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct WebAddress(Url);

impl WebAddress {
    pub fn parse(text: &str) -> Result<Self, Refusal> {
        Url::parse(text.trim())
            .ok()
            .filter(|url| matches!(url.scheme(), "http" | "https"))
            .filter(|url| url.username().is_empty() && url.password().is_none())
            .map(Self)
            .ok_or_else(|| Refusal::BadAddress { value: text.to_owned() })
    }

    pub fn url(&self) -> &Url {
        &self.0
    }

    pub fn origin(&self) -> String {
        self.0.origin().ascii_serialization()
    }

    /// Whether nobody on the way can read or change what is sent.
    pub fn is_protected(&self) -> bool {
        self.0.scheme() == "https" || self.is_loopback()
    }

    fn is_loopback(&self) -> bool {
        match self.0.host() {
            Some(Host::Domain(name)) => name == "localhost" || name.ends_with(".localhost"),
            Some(Host::Ipv4(address)) => address.is_loopback(),
            Some(Host::Ipv6(address)) => address.is_loopback(),
            None => false,
        }
    }

    pub fn shares_origin(&self, Self(other): &Self) -> bool {
        self.0.host_str() == other.host_str()
            && self.0.port() == other.port()
            && self.0.scheme() == other.scheme()
    }

    /// The address as a proxy routes it: with its path decoded, and doubled slashes merged.
    #[must_use]
    pub fn as_routed(&self) -> Self {
        let decoded =
            percent_decode_str(self.0.path()).decode_utf8_lossy().replace('%', "%25").replace('\\', "%5C");
        let mut url = self.0.clone();
        url.set_path(&decoded.split('/').filter(|segment| !segment.is_empty()).collect::<Vec<_>>().join("/"));
        Self(url)
    }

    /// As the most lenient server reads it: also without `;parameters`, and in any letter case.
    #[must_use]
    pub fn as_loosely_read(&self) -> Self {
        let Self(mut url) = self.as_routed();
        let bare = url
            .path()
            .split('/')
            .filter_map(|segment| segment.split(';').next())
            .filter(|own| !own.is_empty());
        let path = Vec::from_iter(bare).join("/").to_lowercase();
        url.set_path(&path);
        Self(url)
    }

    /// If `address` lies under this prefix, on a path boundary: how long the prefix's path is.
    pub fn covers(&self, address: &Self) -> Option<usize> {
        let prefix = self.0.path().trim_end_matches('/');
        let rest = address.0.path().strip_prefix(prefix)?;
        let on_boundary = rest.is_empty() || rest.starts_with('/');
        (self.shares_origin(address) && on_boundary && !climbs(rest)).then_some(prefix.len())
    }
}

/// Browsers resolve `..` themselves, but some servers also resolve `..%2f` and `..;`.
fn climbs(path: &str) -> bool {
    percent_decode_str(path).decode_utf8_lossy().split(['/', '\\', ';']).any(|segment| segment == "..")
}

impl TryFrom<String> for WebAddress {
    type Error = Refusal;

    fn try_from(text: String) -> Result<Self, Refusal> {
        Self::parse(&text)
    }
}

checked_string!(
    /// An address that a protocol answers to. It is kept as written, because it is compared exactly.
    Endpoint,
    |text: &str| match Url::parse(text) {
        // A dotted scheme is a native application's own (RFC 8252, section 7.1).
        Ok(url) if (matches!(url.scheme(), "http" | "https") || url.scheme().contains('.'))
            && url.fragment().is_none()
            && text.chars().all(|c| c.is_ascii_graphic()) => Ok(text.to_owned()),
        _ => Err(Refusal::BadEndpoint { value: text.to_owned() }),
    }
);

/// Decodes Base64 as applications send it: either alphabet, padded or not, wrapped, with the
/// padding escaped twice, or with its `+` turned into a space by an unescaped query.
pub fn decode_base64_text(sent: &str) -> Option<String> {
    let canonical: String = percent_decode_str(sent)
        .decode_utf8_lossy()
        .chars()
        .filter(|c| !matches!(c, '\r' | '\n'))
        .map(|c| match c {
            '+' | ' ' => '-',
            '/' => '_',
            other => other,
        })
        .collect();
    String::from_utf8(URL_SAFE_NO_PAD.decode(canonical.trim_end_matches('=')).ok()?).ok()
}

#[cfg(test)]
mod tests {
    use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD, URL_SAFE};
    use proptest::prelude::*;

    use super::*;

    fn covers(prefix: &str, address: &str) -> bool {
        WebAddress::parse(address)
            .is_ok_and(|address| WebAddress::parse(prefix).unwrap().covers(&address).is_some())
    }

    #[test]
    fn a_prefix_covers_only_its_own_origin_and_path() {
        for inside in ["https://a.org/app", "https://A.org:443/app/", "https://a.org/app/x?y=../z#f"] {
            assert!(covers("https://a.org/app/", inside), "{inside}");
        }
        for outside in [
            "https://a.org/application",
            "http://a.org/app/",
            "https://a.org:444/app/",
            "https://a.org.example.org/app/",
            "https://a.org@example.org/app/",
            "https://a.org/app/../other",
            "https://a.org/app/%2e%2e/other",
            "https://a.org/app/..%2fother",
            "https://a.org/app/..;/other",
            "//a.org/app/",
            "javascript:alert(1)",
        ] {
            assert!(!covers("https://a.org/app/", outside), "{outside}");
        }
    }

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn every_dialect_of_base64_decodes(text in "https://a\\.org/[ -~äé]{0,90}") {
            let standard = STANDARD.encode(&text);
            for sent in [
                standard.replace('+', " "),
                standard.replace('=', "%3D"),
                format!("{}\r\n{}\n", &standard[..8], &standard[8..]),
                STANDARD_NO_PAD.encode(&text),
                URL_SAFE.encode(&text),
                standard,
            ] {
                prop_assert_eq!(decode_base64_text(&sent), Some(text.clone()));
            }
        }
    }
}
