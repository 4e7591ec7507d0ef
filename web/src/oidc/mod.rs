//! The OpenID Connect endpoints.

pub mod authorize;
pub mod logout;
pub mod token;

use axum::Json;
use axum::body::Bytes;
use axum::extract::State;
use axum::http::{HeaderMap, StatusCode, Uri};
use axum::response::{IntoResponse, Redirect};
use placet_domain::Refusal;
use placet_domain::address::Endpoint;
use placet_domain::application::Application;
use placet_federation::oidc::{self, has_word};
use placet_federation::parameters::Parameters;
use serde_json::Value;

use crate::api::caller::Bearer;
use crate::{App, Failure, Result};

pub async fn discovery(State(app): State<App>) -> Json<Value> {
    Json(oidc::discovery::document(&app.public_url))
}

pub async fn jwks(State(app): State<App>) -> Json<Value> {
    Json(app.keys.jwks())
}

pub async fn userinfo(State(app): State<App>, headers: HeaderMap) -> Result {
    match Bearer::read(&app, &headers)? {
        Bearer::User(user) if has_word(&user.authorization.scope, "openid") => {
            Ok(Json(oidc::token::userinfo(&user.claims, &user.authorization.scope)).into_response())
        }
        _ => Err(Failure::Status(StatusCode::FORBIDDEN)),
    }
}

/// A POST from another site comes without the session cookie; the GET that it is turned into has it.
pub async fn repeat_as_get(uri: Uri, body: Bytes) -> Redirect {
    Redirect::to(&Parameters::parse(body).append_to(uri.path()))
}

fn application(app: &App, client_id: &str) -> Result<Application> {
    let known =
        client_id.parse().ok().map(|id| app.store.application_with_secret_hash(&id)).transpose()?.flatten();
    Ok(known
        .ok_or_else(|| Refusal::UnknownApplication { field: "client_id", value: client_id.to_owned() })?
        .0)
}

/// The parameter's value, if it is exactly one of the application's registered addresses.
fn registered<'a>(
    parameters: &'a Parameters,
    field: &'static str,
    application: &Application,
    addresses: &[Endpoint],
) -> Result<&'a str> {
    let value = parameters.get(field).ok_or(Refusal::Missing { field })?;
    if addresses.iter().any(|address| address.as_str() == value) {
        return Ok(value);
    }
    Err(Refusal::ForeignAddress { field, value: value.to_owned(), application: application.name.to_string() }
        .into())
}
