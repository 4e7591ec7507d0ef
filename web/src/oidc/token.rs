//! The token endpoint.

use axum::Json;
use axum::body::Bytes;
use axum::extract::State;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};
use placet_domain::application::Application;
use placet_federation::oidc::OauthError;
use placet_federation::oidc::authentication::{self, Credentials};
use placet_federation::oidc::authorize::pkce_holds;
use placet_federation::oidc::token::Subject;
use placet_federation::parameters::Parameters;
use placet_federation::secret;
use placet_store::Authorization;
use serde_json::Value;

use crate::{App, Failure};

pub enum Rejection {
    Oauth(OauthError),
    Other(Failure),
}

impl From<OauthError> for Rejection {
    fn from(error: OauthError) -> Self {
        Self::Oauth(error)
    }
}

impl<E: Into<Failure>> From<E> for Rejection {
    fn from(error: E) -> Self {
        Self::Other(error.into())
    }
}

impl IntoResponse for Rejection {
    fn into_response(self) -> Response {
        match self {
            Self::Oauth(error) if error == authentication::refused() => (
                StatusCode::UNAUTHORIZED,
                [(header::WWW_AUTHENTICATE, "Basic realm=\"placet\"")],
                Json(error),
            )
                .into_response(),
            Self::Oauth(error) => (StatusCode::BAD_REQUEST, Json(error)).into_response(),
            Self::Other(failure) => failure.into_response(),
        }
    }
}

pub async fn token(
    State(app): State<App>,
    headers: HeaderMap,
    body: Bytes,
) -> Result<Json<Value>, Rejection> {
    let form = Parameters::parse(body);
    if let Some(name) = form.repeated() {
        return Err(OauthError::invalid_request(format!("{name} was given more than once")).into());
    }
    let application = authenticate(&app, &headers, &form)?;
    match form.get("grant_type") {
        Some("authorization_code") => exchange_code(&app, &application, &form).map(Json),
        Some("client_credentials") => Ok(Json(app.issuer().technical_tokens(&application.id)?)),
        Some(_) => Err(OauthError::new("unsupported_grant_type", "see grant_types_supported").into()),
        None => Err(OauthError::invalid_request("grant_type is required").into()),
    }
}

fn authenticate(app: &App, headers: &HeaderMap, form: &Parameters) -> Result<Application, Rejection> {
    let credentials =
        Credentials::read(headers.get(header::AUTHORIZATION).and_then(|value| value.to_str().ok()), form)?;
    let id = credentials.id.parse().map_err(|_| authentication::refused())?;
    match app.store.application_with_secret_hash(&id)? {
        Some((application, Some(hash))) if credentials.matches(&hash) => Ok(application),
        _ => Err(authentication::refused().into()),
    }
}

fn exchange_code(app: &App, application: &Application, form: &Parameters) -> Result<Value, Rejection> {
    let code = form.get("code").ok_or_else(|| OauthError::invalid_request("code is required"))?;
    let is_rightful = |authorization: &Authorization| {
        authorization.application == application.id
            && authorization.redirect_uri == form.text("redirect_uri")
            && pkce_holds(authorization.code_challenge.as_deref(), form.get("code_verifier"))
    };
    let authorized = app.store.redeem(&secret::hash(code), is_rightful)?.ok_or_else(|| {
        OauthError::new(
            "invalid_grant",
            "the code is unknown, used or expired, or redirect_uri or code_verifier differs",
        )
    })?;
    let subject = Subject {
        authorization: &authorized.id,
        session: &authorized.session,
        claims: &authorized.claims,
        scope: &authorized.authorization.scope,
        nonce: authorized.authorization.nonce.as_deref(),
    };
    Ok(app.issuer().user_tokens(&application.id, &subject)?)
}
