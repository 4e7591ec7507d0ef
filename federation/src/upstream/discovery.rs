//! An OIDC provider's metadata and keys, and which issuer its tokens may name.

use openidconnect::core::CoreProviderMetadata;
use placet_domain::catalog::upstream::Upstream;
use placet_domain::sign_in::identity::Mishap;
use serde_json::Value;

use super::{HttpClient, Outcome, because, download, invalid};

/// Stands in the issuer of Entra ID's `common` and `organizations`, and is each token's `tid`.
const ANY_TENANT: &str = "{tenantid}";

pub(super) struct Provider<'a> {
    upstream: &'a Upstream,
    pub metadata: CoreProviderMetadata,
}

async fn document(http: &HttpClient, address: &str) -> Outcome<Value> {
    let body = download(http.get(address)).await.map_err(|(_, cause)| because(Mishap::Unreachable, cause))?;
    serde_json::from_slice(&body).map_err(|cause| invalid(format!("{address} is not JSON: {cause}")))
}

impl<'a> Provider<'a> {
    /// The library's own discovery refuses any issuer but the one that it asked.
    pub async fn discover(upstream: &'a Upstream, issuer: &str, http: &HttpClient) -> Outcome<Self> {
        // Auth0's ends in a slash, which is easily left out.
        let issuer = issuer.trim_end_matches('/');
        let found = document(http, &format!("{issuer}/.well-known/openid-configuration")).await?;
        let metadata: CoreProviderMetadata = serde_json::from_value(found).map_err(invalid)?;
        let own = metadata.issuer().trim_end_matches('/');
        match own.split_once(ANY_TENANT) {
            Some(_) if upstream.tenant_check().is_none() => {
                Err(invalid("its issuer serves every tenant, and oidc.tenants lists none"))
            }
            Some((start, end)) if issuer.starts_with(start) && issuer.ends_with(end) => {
                Ok(Self { upstream, metadata })
            }
            None if own == issuer => Ok(Self { upstream, metadata }),
            _ => Err(invalid(format!("it calls itself {own}, so oidc.issuer must be that"))),
        }
    }

    /// Whether the `iss` that comes with a code (RFC 9207) is this provider's.
    pub fn answers_as(&self, named: &str) -> bool {
        let tenants = self.upstream.tenant_check().map_or(&[][..], |(_, allowed)| allowed);
        let own = self.metadata.issuer().as_str();
        named == own || tenants.iter().any(|tenant| own.replace(ANY_TENANT, &tenant.to_lowercase()) == named)
    }

    /// The token's tenant, if the issuer has many.
    pub fn tenant(&self, token: &Value) -> Option<String> {
        self.metadata
            .issuer()
            .contains(ANY_TENANT)
            .then(|| token["tid"].as_str().unwrap_or_default().to_owned())
    }

    fn for_tenant_of(issuer: &str, token: &Value) -> String {
        issuer.replace(ANY_TENANT, token["tid"].as_str().unwrap_or_default())
    }

    /// What the `iss` of this token must be.
    pub fn issuer_of(&self, token: &Value) -> String {
        Self::for_tenant_of(self.metadata.issuer(), token)
    }

    /// The key set, less the keys that Entra ID marks as another issuer's.
    pub async fn keys_for(&self, token: &Value, http: &HttpClient) -> Outcome<Value> {
        let mut set = document(http, self.metadata.jwks_uri()).await?;
        if let Some(keys) =
            set.get_mut("keys").and_then(Value::as_array_mut).filter(|_| self.tenant(token).is_some())
        {
            keys.retain(|key| {
                key["issuer"]
                    .as_str()
                    .is_none_or(|own| Self::for_tenant_of(own, token) == self.issuer_of(token))
            });
        }
        Ok(set)
    }

    /// Only the signed token counts: a hint in the request, or the domain of an address, proves nothing.
    pub fn require_tenant(&self, token: &Value) -> Outcome<()> {
        let Some((claim, allowed)) = self.upstream.tenant_check() else { return Ok(()) };
        match token[claim].as_str() {
            Some(own) if allowed.iter().any(|one| one.eq_ignore_ascii_case(own)) => Ok(()),
            other => Err(because(Mishap::OtherTenant, format!("its {claim} is {other:?}"))),
        }
    }
}
