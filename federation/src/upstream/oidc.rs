//! Placet as an OpenID Connect relying party. `openidconnect` verifies; the calls that need a client
//! assertion or decryption, which it lacks, are made here.

use openidconnect::core::{
    CoreIdToken, CoreIdTokenVerifier, CoreJwsSigningAlgorithm as Algorithm, CoreProviderMetadata,
};
use openidconnect::{ClientId, IssuerUrl, Nonce};
use placet_domain::catalog::upstream::{OidcUpstream, Preset, Upstream};
use placet_domain::sign_in::identity::{Identity, Mishap};
use placet_domain::{Span, Timestamp};
use serde_json::{Value, json};

use super::discovery::Provider;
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

    async fn discover(&self) -> Outcome<Provider<'_>> {
        Provider::discover(self.upstream, self.settings.issuer.as_str(), self.http).await
    }

    /// Where to send the browser.
    pub async fn begin(&self, wish: &Wish<'_>, attempt_secret: &str) -> Outcome<String> {
        self.begin_for(wish, attempt_secret, None).await
    }

    /// The same, for someone who has typed their address already.
    pub async fn begin_for(
        &self,
        wish: &Wish<'_>,
        attempt_secret: &str,
        address: Option<&str>,
    ) -> Outcome<String> {
        // Google knows no `prompt=login`.
        let anew = if self.upstream.preset == Some(Preset::Google) { "select_account" } else { "login" };
        let hosted_domain = match self.upstream.tenant_check() {
            Some(("hd", [only])) => Some(only.as_str()),
            Some(("hd", _)) => Some("*"),
            _ => None,
        };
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
            .with_optional("acr_values", self.upstream.acr_for(wish.level))
            .with_optional("login_hint", address)
            .with_optional("hd", hosted_domain)
            .with_optional("prompt", wish.passive.then_some("none").or(wish.fresh.then_some(anew)));
        Ok(parameters.append_to(self.discover().await?.metadata.authorization_endpoint()))
    }

    pub async fn finish(&self, answer: &Parameters, attempt_secret: &str) -> Outcome<Identity> {
        let code = match (answer.get("error"), answer.get("code")) {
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
        if answer.get("iss").is_some_and(|named| !provider.answers_as(named)) {
            return Err(invalid("another issuer answered"));
        }
        let tokens = self.exchange(&provider.metadata, code, attempt_secret).await?;
        let signed = self.unwrap(tokens["id_token"].as_str().unwrap_or_default())?;
        let id_token = unverified_part(&signed, 1).ok_or_else(|| invalid("there is no ID token"))?;
        let keys = provider.keys_for(&id_token, self.http).await?;
        self.verify(&provider, &keys, (&signed, &id_token), attempt_secret)?;
        provider.require_tenant(&id_token)?;
        let access_token = tokens["access_token"].as_str().unwrap_or_default();
        let userinfo = match self.userinfo(&provider.metadata, &keys, access_token).await {
            Err(_) if self.has_all_that_is_needed(&id_token) => Value::Null,
            answer => answer?,
        };
        if !userinfo.is_null() && userinfo["sub"] != id_token["sub"] {
            return Err(invalid("userinfo is about someone else"));
        }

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
        // Entra ID has no `email_verified`. Its optional `xms_edov` says that the tenant owns the domain.
        let flag = if self.upstream.preset == Some(Preset::Entra) { "xms_edov" } else { "email_verified" };
        let email_is_verified = claims.get(flag).is_some_and(|flag| flag == "true");
        Statement {
            subject: claims.get("sub").cloned(),
            tenant: provider.tenant(&id_token),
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

    /// `claims` are the token's, read before its signature was checked.
    fn verify(
        &self,
        provider: &Provider<'_>,
        keys: &Value,
        (token, claims): (&str, &Value),
        attempt_secret: &str,
    ) -> Outcome<()> {
        let now = self.issuer.keys.now;
        require_fresh(Timestamp::from(claims["iat"].as_i64().unwrap_or(0).saturating_mul(1000)), now)?;
        let verifier = CoreIdTokenVerifier::new_public_client(
            ClientId::new(self.settings.client_id.clone()),
            IssuerUrl::new(provider.issuer_of(claims)).map_err(invalid)?,
            serde_json::from_value(keys.clone()).map_err(invalid)?,
        )
        .set_allowed_algs([
            Algorithm::RsaSsaPkcs1V15Sha256,
            Algorithm::RsaSsaPssSha256,
            Algorithm::EcdsaP256Sha256,
        ])
        .set_time_fn(move || (now - SKEW).utc());
        let token = token.parse::<CoreIdToken>().map_err(invalid)?;
        token.claims(&verifier, &Nonce::new(nonce(attempt_secret))).map(drop).map_err(invalid)
    }

    /// A name and an address only fill in a form, so a sign-in can do without them.
    fn has_all_that_is_needed(&self, id_token: &Value) -> bool {
        let (names, matched) =
            (&self.upstream.claims, self.upstream.directory_match.iter().map(|own| &own.claim));
        names.subject.iter().chain(names.card.values()).chain(matched).all(|name| !id_token[name].is_null())
    }

    /// Plain, signed, or signed and encrypted.
    async fn userinfo(
        &self,
        provider: &CoreProviderMetadata,
        keys: &Value,
        access_token: &str,
    ) -> Outcome<Value> {
        let Some(endpoint) = provider.userinfo_endpoint() else { return Ok(Value::Null) };
        let body = fetch(self.http.get(endpoint.as_str()).bearer_auth(access_token)).await?;
        let body = self.unwrap(String::from_utf8_lossy(&body).trim())?;
        let claims = if body.starts_with('{') {
            serde_json::from_str(&body).ok()
        } else {
            verify_with_set(&body, &keys.to_string())
        };
        claims.ok_or_else(|| invalid("userinfo is neither JSON nor validly signed"))
    }
}
