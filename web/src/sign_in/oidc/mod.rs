//! The OpenID Connect endpoints.

mod authenticated;
pub mod authorize;
pub mod device;
pub mod logout;
pub mod pushed;
pub mod token;
pub mod token_status;

use axum::Json;
use axum::body::Bytes;
use axum::extract::State;
use axum::http::{HeaderMap, StatusCode, Uri, header};
use axum::response::{IntoResponse, Redirect, Response};
use placet_domain::Refusal;
use placet_domain::catalog::application::Application;
use placet_federation::oidc::{self, OauthError, audience, has_word};
use placet_federation::parameters::Parameters;
use serde_json::Value;

use crate::sign_in::bearer::{Bearer, bearer_token};
use crate::{App, Failure, Result};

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
            Self::Oauth(error) if error.error == "invalid_client" => (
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

pub async fn discovery(State(app): State<App>) -> Json<Value> {
    Json(oidc::discovery::document(&app.public_url))
}

pub async fn jwks(State(app): State<App>) -> Result<Json<Value>> {
    Ok(Json(app.issuer()?.keys.jwks()))
}

pub async fn userinfo(State(app): State<App>, headers: HeaderMap, body: Bytes) -> Result {
    let form = Parameters::parse(body);
    let bearer = Bearer::require(&app, bearer_token(&headers).or(form.get("access_token")))?;
    match &bearer.user {
        Some(user) if has_word(&bearer.token.scope, "openid") => {
            Ok(Json(oidc::token::userinfo(&app.store.current_claims(user)?, &bearer.token.scope))
                .into_response())
        }
        _ => {
            let error =
                OauthError::new("insufficient_scope", "userinfo takes a user token with the scope openid");
            Ok((
                StatusCode::FORBIDDEN,
                [(header::WWW_AUTHENTICATE, "Bearer error=\"insufficient_scope\"")],
                Json(error),
            )
                .into_response())
        }
    }
}

/// A POST from another site comes without the session cookie; the GET that it is turned into has it.
pub async fn repeat_as_get(uri: Uri, body: Bytes) -> Redirect {
    Redirect::to(&Parameters::parse(body).append_to(uri.path()))
}

fn application(app: &App, client_id: &str) -> Result<Application> {
    let known =
        client_id.parse().ok().map(|id| app.store.application_with_secrets(&id)).transpose()?.flatten();
    Ok(known
        .ok_or_else(|| Refusal::UnknownApplication { field: "client_id", value: client_id.to_owned() })?
        .0)
}

/// The APIs that a call names. An application without any may name what it likes, to no effect, but not another's.
fn audiences(
    app: &App,
    application: &Application,
    parameters: &Parameters,
) -> std::result::Result<Vec<String>, Rejection> {
    let asked = audience::named(parameters);
    if !application.oidc.audiences.is_empty() {
        return Ok(audience::require_own(application, &asked, &app.public_url).map(|()| asked)?);
    }
    let is_named = |other: &Application| other.oidc.audiences.iter().any(|own| asked.contains(own));
    if !asked.is_empty() && app.store.applications()?.iter().any(is_named) {
        return Err(audience::refused().into());
    }
    Ok(Vec::new())
}

fn foreign(field: &'static str, value: &str, application: &Application) -> Failure {
    Refusal::ForeignAddress { field, value: value.to_owned(), application: application.name.to_string() }
        .into()
}
