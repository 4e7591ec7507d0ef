//! Which proxies are believed when they say whom they forward for.

use std::net::{IpAddr, Ipv6Addr, SocketAddr};
use std::sync::Once;

use axum::http::{HeaderMap, HeaderName};
use ipnet::IpNet;
use serde::Deserialize;

#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "Vec<String>")]
pub struct Proxies(Vec<IpNet>);

/// Where a request comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sender {
    pub address: IpAddr,
    pub is_forwarded: bool,
}

impl Default for Proxies {
    fn default() -> Self {
        Self(["127.0.0.0/8", "::1/128"].iter().filter_map(|network| network.parse().ok()).collect())
    }
}

impl TryFrom<Vec<String>> for Proxies {
    type Error = String;

    fn try_from(written: Vec<String>) -> Result<Self, String> {
        let network = |text: &String| {
            let parsed = text.parse().or_else(|_| text.parse::<IpAddr>().map(IpNet::from));
            parsed.map_err(|_| format!("{text:?} is not an address or a network such as 10.0.0.0/8"))
        };
        written.iter().map(network).collect::<Result<_, _>>().map(Self)
    }
}

/// One IPv6 subscriber has a whole /64.
pub fn network_of(address: IpAddr) -> IpAddr {
    match address.to_canonical() {
        IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
        other => other,
    }
}

fn is_a_proxys(name: &HeaderName) -> bool {
    name.as_str().starts_with("x-forwarded-") || ["forwarded", "x-request-id"].contains(&name.as_str())
}

impl Proxies {
    pub fn include(&self, address: IpAddr) -> bool {
        self.0.iter().any(|network| network.contains(&address.to_canonical()))
    }

    /// Removes what only a proxy can say, unless the peer is one.
    pub(super) fn identify(&self, peer: IpAddr, headers: &mut HeaderMap) -> Sender {
        static WARNED: Once = Once::new();
        let said = Vec::from_iter(headers.keys().filter(|name| is_a_proxys(name)).cloned());
        let (mut address, is_forwarded) = (peer.to_canonical(), !said.is_empty());
        if is_forwarded && !self.include(peer) {
            WARNED.call_once(|| tracing::warn!(%peer, "forwarded headers are ignored from an address that is not in trusted_proxies"));
            said.iter().for_each(|name| drop(headers.remove(name)));
        }
        // Each proxy appends its own peer, so the list is true from its end up to the first stranger.
        let lists = headers.get_all("x-forwarded-for").iter().rev();
        let mut hops = lists.flat_map(|list| list.to_str().unwrap_or_default().rsplit(',')).map(str::trim);
        while self.include(address)
            && let Some(hop) = hops
                .next()
                .and_then(|hop| hop.parse().or_else(|_| hop.parse::<SocketAddr>().map(|own| own.ip())).ok())
        {
            address = hop;
        }
        Sender { address, is_forwarded }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sender_is_the_last_hop_that_is_no_proxy_of_ours() {
        let proxies = Proxies::try_from(vec!["10.0.0.0/8".to_owned()]).unwrap();
        for (peer, said, sender) in [
            ("10.0.0.1", "198.51.100.1, 192.0.2.7, 10.0.0.2", "192.0.2.7"),
            ("::ffff:10.0.0.1", "192.0.2.7:4711", "192.0.2.7"),
            ("10.0.0.1", "192.0.2.7, unknown", "10.0.0.1"),
            ("192.0.2.9", "198.51.100.1", "192.0.2.9"),
        ] {
            let mut headers =
                HeaderMap::from_iter([("x-forwarded-for".parse().unwrap(), said.parse().unwrap())]);
            assert_eq!(proxies.identify(peer.parse().unwrap(), &mut headers).address.to_string(), sender);
        }
    }
}
