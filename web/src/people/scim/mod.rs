//! SCIM 2.0 under `/scim/v2`: who may call, how answers look, and discovery.

pub mod groups;
mod query;
pub mod users;

use axum::body::Bytes;
use axum::extract::{DefaultBodyLimit, FromRequest, FromRequestParts, Path, Request};
use axum::http::request::Parts;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use placet_domain::{Actor, Refusal};
use placet_federation::oidc::authentication::Credentials;
use placet_federation::scim::{self, discovery};
use serde_json::{Value, json};

use crate::sign_in::bearer::{Technical, bearer_token};
use crate::{App, Failure, Result};

/// A group of 50,000 members.
const LARGEST_MESSAGE: usize = 8 * 1024 * 1024;

/// An application with `scim = true`.
pub struct Directory {
    app: App,
    actor: Actor,
    base: String,
}

impl FromRequestParts<App> for Directory {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self> {
        // A directory that takes one fixed token cannot fetch technical ones, so its own credentials serve too.
        let authorization = parts.headers.get(header::AUTHORIZATION).and_then(|value| value.to_str().ok());
        let pair = bearer_token(&parts.headers).and_then(|token| token.split_once('~'));
        let actor = match pair
            .map(Credentials::of_secret)
            .or_else(|| Credentials::read(authorization, &Default::default()).ok())
        {
            Some(credentials) => {
                let known = credentials
                    .id
                    .parse()
                    .ok()
                    .map(|id| app.store.application_with_secrets(&id))
                    .transpose()?
                    .flatten();
                let is_proved = |(own, hashes): &(_, Vec<_>)| {
                    credentials.verify(own, hashes, &app.public_url, app.store.now()).is_ok()
                };
                let application = known.filter(is_proved).map(|(own, _)| own).filter(|own| !own.oidc.public);
                Actor::Application(application.ok_or(Failure::Unauthenticated { had_token: true })?.id)
            }
            None => Technical::from_request_parts(parts, app).await?.0,
        };
        app.store.require_directory(&actor)?;
        Ok(Self { app: app.clone(), actor, base: app.address("/scim/v2") })
    }
}

/// A JSON body, whatever its declared type.
pub struct Message(Value);

impl FromRequest<App> for Message {
    type Rejection = Failure;

    async fn from_request(mut request: Request, app: &App) -> Result<Self> {
        DefaultBodyLimit::max(LARGEST_MESSAGE).apply(&mut request);
        let body = Bytes::from_request(request, app).await?;
        Ok(Self(serde_json::from_slice(&body).map_err(|cause| scim::fault("invalidSyntax", cause))?))
    }
}

fn answer(status: StatusCode, body: &Value) -> Response {
    (status, [(header::CONTENT_TYPE, "application/scim+json")], body.to_string()).into_response()
}

fn ok(body: &Value) -> Result {
    Ok(answer(StatusCode::OK, body))
}

pub fn error(failure: &Failure) -> Response {
    let (status, refusal) = (failure.status(), failure.clone().into_refusal().ok());
    let kind = match &refusal {
        Some(Refusal::BadScim { kind, .. }) => Some(*kind),
        Some(Refusal::NameTaken { .. } | Refusal::EntryExists { .. }) => Some("uniqueness"),
        _ => (status == StatusCode::BAD_REQUEST).then_some("invalidValue"),
    };
    let detail = refusal.map_or_else(
        || status.canonical_reason().unwrap_or_default().to_owned(),
        |refusal| refusal.to_string(),
    );
    let mut body = json!({ "schemas": ["urn:ietf:params:scim:api:messages:2.0:Error"], "status": status.as_str(), "detail": detail });
    kind.into_iter().for_each(|kind| body["scimType"] = json!(kind));
    let challenge = (status == StatusCode::UNAUTHORIZED).then_some([(header::WWW_AUTHENTICATE, "Bearer")]);
    (challenge, answer(status, &body)).into_response()
}

/// RFC 7644 makes a search across resource types optional.
pub async fn search_all(_: Directory) -> Response {
    error(&Failure::Status(StatusCode::NOT_IMPLEMENTED))
}

pub async fn configuration(directory: Directory) -> Result {
    ok(&discovery::service_provider_config(&directory.base))
}

pub async fn resource_types(directory: Directory, id: Option<Path<String>>) -> Result {
    all_or_one(discovery::resource_types(&directory.base), id)
}

pub async fn schemas(directory: Directory, id: Option<Path<String>>) -> Result {
    all_or_one(discovery::schemas(&directory.base), id)
}

fn all_or_one(all: Vec<Value>, id: Option<Path<String>>) -> Result {
    match (id, all.len()) {
        (None, total) => ok(&scim::list(all, total, 1)),
        (Some(Path(id)), _) => ok(all.iter().find(|own| own["id"] == id).ok_or(Refusal::UnknownEntry)?),
    }
}
