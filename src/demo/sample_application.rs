//! A relying party as any team could write it: it knows Placet only through HTTP and OpenID Connect.

use std::collections::HashMap;
use std::sync::Arc;

use anyhow::Context;
use axum::extract::Query;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect};
use axum::routing::{get, post};
use axum::{Extension, Form, Router};
use axum_extra::extract::CookieJar;
use axum_extra::extract::cookie::{Cookie, SameSite};
use openidconnect::core::{
    CoreAuthenticationFlow, CoreClient, CoreGenderClaim, CoreJweContentEncryptionAlgorithm,
    CoreJwsSigningAlgorithm,
};
use openidconnect::{
    AdditionalClaims, AuthorizationCode, ClientId, ClientSecret, CsrfToken, EndpointMaybeSet, EndpointNotSet,
    EndpointSet, IssuerUrl, JsonWebTokenType, LogoutRequest, Nonce, PkceCodeChallenge, PkceCodeVerifier,
    PostLogoutRedirectUrl, ProviderMetadataWithLogout, RedirectUrl, Scope, TokenResponse, reqwest,
};
use placet_domain::catalog::Catalog;
use placet_federation::parameters::Parameters;
use placet_templates::pages::demo::SampleApplication;
use placet_web::{App, Failure, Result, Visitor};
use serde::{Deserialize, Serialize};
use tokio::sync::Mutex;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
struct PlacetClaims {
    sid: String,
    roles: Vec<String>,
    ail_programs: String,
    ail_applications: String,
    client: String,
}

impl AdditionalClaims for PlacetClaims {}

type IdToken = openidconnect::IdToken<
    PlacetClaims,
    CoreGenderClaim,
    CoreJweContentEncryptionAlgorithm,
    CoreJwsSigningAlgorithm,
>;
type Client = CoreClient<
    EndpointSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointMaybeSet,
    EndpointMaybeSet,
>;

enum Visit {
    SigningIn { state: CsrfToken, nonce: Nonce, verifier: PkceCodeVerifier },
    SignedIn(Box<User>),
}

struct User {
    subject: String,
    name: String,
    claims: PlacetClaims,
    id_token: IdToken,
}

struct Sample {
    id: String,
    name: String,
    secret: String,
    issuer: String,
    /// AutoRole returns to the logout, since only a new sign-in brings the role.
    returns_to_logout: bool,
    http: reqwest::Client,
    visits: Mutex<HashMap<String, Visit>>,
}

pub fn routes(base: &str, catalog: &Catalog) -> anyhow::Result<Router<App>> {
    let http = reqwest::Client::builder().redirect(reqwest::redirect::Policy::none()).no_proxy().build()?;
    let mut router = Router::new();
    for application in catalog.applications.iter().filter(|own| !own.oidc.redirect_uris.is_empty()) {
        let sample = Sample {
            id: application.id.to_string(),
            name: application.name.to_string(),
            secret: super::written_out(application.secret.as_ref())
                .context("a sample application has no secret")?,
            issuer: base.to_owned(),
            returns_to_logout: application.policies.iter().all(|policy| policy.stages.is_empty()),
            http: http.clone(),
            visits: Mutex::default(),
        };
        let own = Router::new()
            .route(&sample.path(""), get(home))
            .route(&sample.path("callback"), get(callback))
            .route(&sample.path("logout"), get(logout))
            .route(&sample.path("notice"), post(notice))
            .route(&sample.path("signed-out"), get(signed_out));
        router = router.merge(own.layer(Extension(Arc::new(sample))));
    }
    Ok(router)
}

impl Sample {
    fn path(&self, page: &str) -> String {
        format!("/demo/{}/{page}", self.id)
    }

    fn url(&self, page: &str) -> String {
        format!("{}{}", self.issuer, self.path(page))
    }

    fn access_request(&self) -> String {
        Parameters::default()
            .with("applURL", &self.url(""))
            .with("returnURL", &self.url(if self.returns_to_logout { "logout" } else { "" }))
            .with("CICD", &self.id)
            .append_to(&format!("{}/_pep/accessRequest", self.issuer))
    }

    async fn discover(&self) -> anyhow::Result<ProviderMetadataWithLogout> {
        Ok(ProviderMetadataWithLogout::discover_async(IssuerUrl::new(self.issuer.clone())?, &self.http)
            .await?)
    }

    async fn client(&self) -> anyhow::Result<Client> {
        let (id, secret) = (ClientId::new(self.id.clone()), ClientSecret::new(self.secret.clone()));
        let client = CoreClient::from_provider_metadata(self.discover().await?, id, Some(secret));
        Ok(client.set_redirect_uri(RedirectUrl::new(self.url("callback"))?))
    }

    /// Under a new id each time, so that an id from before the sign-in is worth nothing after it.
    async fn remember(&self, visit: Visit) -> CookieJar {
        let id = CsrfToken::new_random().into_secret();
        self.visits.lock().await.insert(id.clone(), visit);
        CookieJar::new().add(
            Cookie::build(("sample_visit", id)).path(self.path("")).http_only(true).same_site(SameSite::Lax),
        )
    }

    async fn exchange(
        &self,
        code: String,
        nonce: &Nonce,
        verifier: PkceCodeVerifier,
    ) -> anyhow::Result<User> {
        let client = self.client().await?;
        let request = client.exchange_code(AuthorizationCode::new(code))?.set_pkce_verifier(verifier);
        let tokens = request.request_async(&self.http).await?;
        let id_token: IdToken = tokens.id_token().context("there is no ID token")?.to_string().parse()?;
        let verified = id_token.claims(&client.id_token_verifier(), nonce)?;
        let name = verified.name().and_then(|name| name.get(None)).context("there is no name")?.to_string();
        Ok(User {
            subject: verified.subject().to_string(),
            name,
            claims: verified.additional_claims().clone(),
            id_token,
        })
    }

    fn page(&self, user: Option<&User>) -> SampleApplication {
        let claims = user.into_iter().flat_map(|User { subject, claims, .. }| {
            [
                ("sub", subject.clone()),
                ("client", claims.client.clone()),
                ("roles", serde_json::json!(claims.roles).to_string()),
                ("ail_programs", claims.ail_programs.clone()),
                ("ail_applications", claims.ail_applications.clone()),
            ]
        });
        SampleApplication {
            id: self.id.clone(),
            name: self.name.clone(),
            user: user.map(|user| user.name.clone()),
            roles: user.map(|user| user.claims.roles.clone()).unwrap_or_default(),
            claims: claims.map(|(name, value)| (name.to_owned(), value)).collect(),
            request_url: self.access_request(),
        }
    }
}

fn visit_id(cookies: &CookieJar) -> &str {
    cookies.get("sample_visit").map_or("", Cookie::value)
}

async fn home(Extension(sample): Extension<Arc<Sample>>, cookies: CookieJar, visitor: Visitor) -> Result {
    if let Some(Visit::SignedIn(user)) = sample.visits.lock().await.get(visit_id(&cookies)) {
        if user.claims.roles.is_empty() {
            return Ok(Redirect::to(&sample.access_request()).into_response());
        }
        return visitor.show(&sample.page(Some(user)));
    }
    let (challenge, verifier) = PkceCodeChallenge::new_random_sha256();
    let client = sample.client().await.map_err(Failure::internal)?;
    let (address, state, nonce) = client
        .authorize_url(CoreAuthenticationFlow::AuthorizationCode, CsrfToken::new_random, Nonce::new_random)
        .add_scope(Scope::new("profile".to_owned()))
        .set_pkce_challenge(challenge)
        .url();
    Ok((sample.remember(Visit::SigningIn { state, nonce, verifier }).await, Redirect::to(address.as_str()))
        .into_response())
}

#[derive(Deserialize)]
struct Answer {
    code: String,
    state: String,
}

async fn callback(
    Extension(sample): Extension<Arc<Sample>>,
    cookies: CookieJar,
    Query(answer): Query<Answer>,
) -> Result {
    let visit = sample.visits.lock().await.remove(visit_id(&cookies));
    let Some(Visit::SigningIn { state, nonce, verifier }) = visit else { return Err(Failure::StaleForm) };
    if *state.secret() != answer.state {
        return Err(Failure::Status(StatusCode::BAD_REQUEST));
    }
    let user = sample.exchange(answer.code, &nonce, verifier).await.map_err(Failure::internal)?;
    Ok((sample.remember(Visit::SignedIn(Box::new(user))).await, Redirect::to(&sample.path("")))
        .into_response())
}

async fn logout(Extension(sample): Extension<Arc<Sample>>, cookies: CookieJar) -> Result {
    let visit = sample.visits.lock().await.remove(visit_id(&cookies));
    let address = async {
        let endpoint = sample.discover().await?.additional_metadata().end_session_endpoint.clone();
        let mut request = LogoutRequest::from(endpoint.context("there is no logout endpoint")?)
            .set_client_id(ClientId::new(sample.id.clone()))
            .set_post_logout_redirect_uri(PostLogoutRedirectUrl::new(sample.url("signed-out"))?);
        if let Some(Visit::SignedIn(user)) = visit {
            request = request.set_id_token_hint(&user.id_token);
        }
        anyhow::Ok(request.http_get_url())
    };
    Ok(Redirect::to(address.await.map_err(Failure::internal)?.as_str()).into_response())
}

#[derive(Deserialize)]
struct Notice {
    logout_token: IdToken,
}

/// Back-channel logout. The token is checked like an ID token, but has another type and no nonce.
async fn notice(Extension(sample): Extension<Arc<Sample>>, Form(notice): Form<Notice>) -> Result<StatusCode> {
    let client = sample.client().await.map_err(Failure::internal)?;
    let verifier = client
        .id_token_verifier()
        .set_allowed_jose_types(JsonWebTokenType::new("logout+jwt".to_owned()).normalize());
    let Ok(claims) = notice.logout_token.claims(&verifier, |_: Option<&Nonce>| Ok(())) else {
        return Ok(StatusCode::BAD_REQUEST);
    };
    let ended = &claims.additional_claims().sid;
    sample
        .visits
        .lock()
        .await
        .retain(|_, visit| !matches!(visit, Visit::SignedIn(user) if user.claims.sid == *ended));
    Ok(StatusCode::OK)
}

async fn signed_out(Extension(sample): Extension<Arc<Sample>>, visitor: Visitor) -> Result {
    visitor.show(&sample.page(None))
}
