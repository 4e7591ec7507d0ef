//! Fetches a SAML provider's metadata from its address.

use placet_domain::Timestamp;
use placet_domain::catalog::upstream::SamlUpstream;

use super::{HttpClient, download};
use crate::saml::metadata::{complete_upstream, upstream_valid_until};

/// `current` with what its address says now, or why that cannot be used. Its entity id, once known, stays.
pub async fn fetch(
    current: &SamlUpstream,
    http: &HttpClient,
    now: Timestamp,
) -> Result<SamlUpstream, String> {
    let address = current.metadata_url.as_ref().ok_or("it has no address")?;
    let body = download(http.get(address.url().clone())).await.map_err(|(_, cause)| cause)?;
    // AD FS and Entra ID begin with a byte order mark.
    let document = std::str::from_utf8(&body).map_err(|_| "it is not UTF-8")?.trim_start_matches('\u{feff}');
    let mut fresh = current.clone();
    complete_upstream(&mut fresh, document).map_err(|refusal| refusal.to_string())?;
    match upstream_valid_until(document, &fresh.entity_id) {
        Some(end) if end < now => Err(format!("it ran out at {end}")),
        _ if fresh.sso_url.is_none() => Err("it has no HTTP-Redirect sign-on service".to_owned()),
        _ if fresh.certificates.is_empty() => Err("it has no signing certificate".to_owned()),
        _ => Ok(fresh),
    }
}
