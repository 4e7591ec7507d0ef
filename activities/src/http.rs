//! The clients that call applications.

use std::sync::Arc;
use std::time::Duration;

use placet_domain::catalog::webhook::is_public;
use placet_domain::{Span, Timestamp};
use reqwest::Client;
use reqwest::dns::{Addrs, Name, Resolve, Resolving};
use reqwest::header::{HeaderMap, RETRY_AFTER};

pub const CALL_TIMEOUT: Duration = Duration::from_secs(10);

/// Calls go to registered addresses only, so redirects are not followed.
pub(crate) fn client_builder() -> reqwest::ClientBuilder {
    Client::builder().redirect(reqwest::redirect::Policy::none()).timeout(CALL_TIMEOUT).user_agent("Placet")
}

pub fn client() -> reqwest::Result<Client> {
    client_builder().build()
}

/// A proxy would look the name up itself.
pub fn public_client() -> reqwest::Result<Client> {
    client_builder().no_proxy().dns_resolver(Arc::new(PublicOnly)).build()
}

/// In seconds, or as a date.
pub(crate) fn retry_after(headers: &HeaderMap, now: Timestamp) -> Option<Span> {
    let text = headers.get(RETRY_AFTER)?.to_str().ok()?.trim();
    let until_date =
        || Some(Timestamp::from(httpdate::parse_http_date(text).ok()?).seconds() - now.seconds());
    text.parse().ok().or_else(until_date).map(Span::seconds)
}

/// The addresses that are checked are the ones connected to, so a name cannot change its answer in between.
struct PublicOnly;

impl Resolve for PublicOnly {
    fn resolve(&self, name: Name) -> Resolving {
        Box::pin(async move {
            let found = Vec::from_iter(tokio::net::lookup_host((name.as_str(), 0)).await?);
            if !found.iter().all(|address| is_public(address.ip())) {
                return Err(
                    format!("{} has a private address, which needs allow_private", name.as_str()).into()
                );
            }
            Ok(Box::new(found.into_iter()) as Addrs)
        })
    }
}
