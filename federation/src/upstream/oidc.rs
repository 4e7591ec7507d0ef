//! Placet as an OpenID Connect relying party. `openidconnect` discovers and verifies; the calls that
//! need a client assertion or decryption, which it lacks, are made here.

use openidconnect::core::{
    CoreIdToken, CoreIdTokenVerifier, CoreJwsSigningAlgorithm as Algorithm, CoreProviderMetadata,
};
use openidconnect::{ClientId, DiscoveryError, IssuerUrl, Nonce};
use placet_domain::catalog::upstream::{OidcUpstream, Upstream};
use placet_domain::sign_in::identity::{Identity, Mishap};
use placet_domain::{Span, Timestamp};
use serde_json::{Value, json};

use super::{Outcome, SKEW, Statement, Wish, because, fetch, invalid, require_fresh};
use crate::keys::unverified_part;
use crate::master_key::MasterKey;
use crate::oidc::client_assertion::{self, verify_with_set};
use crate::parameters::Parameters;
use crate::{Issuer, secret};

pub struct RelyingParty<'a> {
    pub upstream: &'a Upstream,
    pub settings: &'a OidcUpstream,
    pub client_secret: Option<String>,
    pub issuer: Issuer<'a>,
    pub master: &'a MasterKey,
    pub http: &'a reqwest::Client,
}

/// The nonce and the PKCE verifier both come from one secret that stays with the attempt.
fn nonce(attempt_secret: &str) -> String {
    secret::hash(&format!("nonce {attempt_secret}"))
}

impl RelyingParty<'_> {
    /// Each provider has its own, so that one cannot pass its answer off as another's.
    fn redirect_uri(&self) -> String {
        format!("{}/upstream/{}/callback", self.issuer.url, self.upstream.id)
    }

    async fn discover(&self) -> Outcome<CoreProviderMetadata> {
        let address = IssuerUrl::new(self.settings.issuer.to_string()).map_err(invalid)?;
        CoreProviderMetadata::discover_async(address, self.http).await.map_err(|cause| match cause {
            DiscoveryError::Request(_) | DiscoveryError::Response(..) => because(Mishap::Unreachable, cause),
            _ => invalid(format!("{cause:?}")),
        })
    }

    /// Where to send the browser.
    pub async fn begin(&self, wish: &Wish<'_>, attempt_secret: &str) -> Outcome<String> {
        let scopes =
            self.settings.scopes.clone().unwrap_or_else(|| vec!["profile".to_owned(), "email".to_owned()]);
        let service = self.settings.service_code.as_ref().map(|code| format!("service:{code}"));
        let scope =
            ["openid".to_owned()].into_iter().chain(service).chain(scopes).collect::<Vec<_>>().join(" ");
        let parameters = Parameters::default()
            .with("response_type", "code")
            .with("client_id", &self.settings.client_id)
            .with("redirect_uri", &self.redirect_uri())
            .with("scope", &scope)
            .with("state", wish.attempt)
            .with("nonce", &nonce(attempt_secret))
            .with("code_challenge", &secret::hash(attempt_secret))
            .with("code_challenge_method", "S256")
            .with_optional("acr_values", self.upstream.name_for(wish.level))
            .with_optional("prompt", wish.passive.then_some("none").or(wish.fresh.then_some("login")));
        Ok(parameters.append_to(self.discover().await?.authorization_endpoint()))
    }

    pub async fn finish(&self, answer: &Parameters, attempt_secret: &str) -> Outcome<Identity> {
        let code = match (answer.get("error"), answer.get("code")) {
            _ if answer.get("iss").is_some_and(|named| named != self.settings.issuer.as_str()) => {
                return Err(invalid("another issuer answered"));
            }
            (None, Some(code)) => code,
            (Some("access_denied"), _) => return Err(Mishap::Cancelled),
            (Some("login_required" | "interaction_required" | "consent_required"), _) => {
                return Err(Mishap::NobodyThere);
            }
            (Some(error @ ("server_error" | "temporarily_unavailable")), _) => {
                return Err(because(Mishap::Unreachable, error));
            }
            (error, _) => return Err(invalid(format!("{error:?}: {:?}", answer.get("error_description")))),
        };
        let provider = self.discover().await?;
        let tokens = self.exchange(&provider, code, attempt_secret).await?;
        let id_token = self.verify(
            &provider,
            &self.unwrap(tokens["id_token"].as_str().unwrap_or_default())?,
            attempt_secret,
        )?;
        let userinfo =
            self.userinfo(&provider, tokens["access_token"].as_str().unwrap_or_default(), &id_token).await?;

        let reported = id_token["amr"]
            .as_array()
            .into_iter()
            .flatten()
            .chain([&id_token["acr"]])
            .filter_map(Value::as_str);
        let text = |(name, value): (&String, &Value)| {
            (name.clone(), value.as_str().map_or_else(|| value.to_string(), str::to_owned))
        };
        let all = [&userinfo, &id_token]
            .into_iter()
            .filter_map(Value::as_object)
            .flatten()
            .filter(|(_, value)| !value.is_null());
        let claims: std::collections::BTreeMap<_, _> = all.map(text).collect();
        let email_is_verified = claims.get("email_verified").is_some_and(|flag| flag == "true");
        Statement {
            subject: claims.get("sub").cloned(),
            level: self.upstream.level_of(reported),
            verified: super::Vouched::Only(claims.get("email").filter(|_| email_is_verified).cloned()),
            signed_in_at: id_token["auth_time"]
                .as_u64()
                .and_then(|at| u32::try_from(at).ok())
                .map(|at| Timestamp::from(i64::from(at) * 1000)),
            claims,
        }
        .into_identity(self.upstream, self.master, self.issuer.keys.now)
    }

    async fn exchange(&self, provider: &CoreProviderMetadata, code: &str, verifier: &str) -> Outcome<Value> {
        let (endpoint, id) = (
            provider.token_endpoint().ok_or_else(|| invalid("it has no token endpoint"))?.as_str(),
            &self.settings.client_id,
        );
        let mut form = Parameters::default()
            .with("grant_type", "authorization_code")
            .with("code", code)
            .with("redirect_uri", &self.redirect_uri())
            .with("code_verifier", verifier);
        let mut request =
            self.http.post(endpoint).header("content-type", "application/x-www-form-urlencoded");
        let methods = json!(provider.token_endpoint_auth_methods_supported());
        let takes_basic = methods.as_array().is_none_or(|all| all.contains(&json!("client_secret_basic")));
        match &self.client_secret {
            Some(secret) if takes_basic => {
                let encode =
                    |text: &str| url::form_urlencoded::byte_serialize(text.as_bytes()).collect::<String>();
                request = request.basic_auth(encode(id), Some(encode(secret)));
            }
            Some(secret) => form = form.with("client_id", id).with("client_secret", secret),
            None => {
                let now = self.issuer.keys.now;
                let jti = secret::token().map_err(invalid)?;
                let claims = json!({ "iss": id, "sub": id, "aud": endpoint, "jti": jti, "iat": now.seconds(), "exp": (now + Span::minutes(5)).seconds() });
                let assertion = self.issuer.keys.sign_for_upstream(&claims).map_err(invalid)?;
                form = form
                    .with("client_id", id)
                    .with("client_assertion_type", client_assertion::TYPE)
                    .with("client_assertion", &assertion);
            }
        }
        serde_json::from_slice(&fetch(request.body(form.encode())).await?).map_err(invalid)
    }

    /// Takes off the encryption, which has five parts where a signature has three.
    fn unwrap(&self, token: &str) -> Outcome<String> {
        match (token.split('.').count() == 5 && !token.starts_with('{'), self.upstream.encrypted) {
            (true, _) => {
                self.issuer.keys.decrypt_token(token).ok_or_else(|| invalid("a token cannot be decrypted"))
            }
            (false, Some(true)) => Err(invalid("a token is not encrypted, and this provider's must be")),
            (false, _) => Ok(token.to_owned()),
        }
    }

    fn verify(&self, provider: &CoreProviderMetadata, token: &str, attempt_secret: &str) -> Outcome<Value> {
        let now = self.issuer.keys.now;
        let claims = unverified_part(token, 1).ok_or_else(|| invalid("there is no ID token"))?;
        require_fresh(Timestamp::from(claims["iat"].as_i64().unwrap_or(0).saturating_mul(1000)), now)?;
        let verifier = CoreIdTokenVerifier::new_public_client(
            ClientId::new(self.settings.client_id.clone()),
            provider.issuer().clone(),
            provider.jwks().clone(),
        )
        .set_allowed_algs([
            Algorithm::RsaSsaPkcs1V15Sha256,
            Algorithm::RsaSsaPssSha256,
            Algorithm::EcdsaP256Sha256,
        ])
        .set_time_fn(move || (now - SKEW).utc());
        token
            .parse::<CoreIdToken>()
            .map_err(invalid)?
            .claims(&verifier, &Nonce::new(nonce(attempt_secret)))
            .map_err(invalid)?;
        Ok(claims)
    }

    /// Plain, signed, or signed and encrypted.
    async fn userinfo(
        &self,
        provider: &CoreProviderMetadata,
        access_token: &str,
        id_token: &Value,
    ) -> Outcome<Value> {
        let Some(endpoint) = provider.userinfo_endpoint() else { return Ok(Value::Null) };
        let body = fetch(self.http.get(endpoint.as_str()).bearer_auth(access_token)).await?;
        let body = self.unwrap(String::from_utf8_lossy(&body).trim())?;
        let claims = if body.starts_with('{') {
            serde_json::from_str(&body).ok()
        } else {
            verify_with_set(&body, &json!(provider.jwks()).to_string())
        };
        let claims: Value = claims.ok_or_else(|| invalid("userinfo is neither JSON nor validly signed"))?;
        if claims["sub"] == id_token["sub"] {
            Ok(claims)
        } else {
            Err(invalid("userinfo is about someone else"))
        }
    }
}
