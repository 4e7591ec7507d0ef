//! The REST API under `/api/v1`.

pub(crate) mod absence;
pub(crate) mod access_request;
mod access_request_bodies;
pub(crate) mod activation;
pub(crate) mod bundle;
pub(crate) mod campaign;
pub(crate) mod catalog;
pub(crate) mod change_request;
pub mod description;
pub(crate) mod directory;
pub(crate) mod means;
pub(crate) mod mover;
pub(crate) mod note;
pub(crate) mod people;
mod people_bodies;
pub(crate) mod problem;
pub(crate) mod rename;
pub(crate) mod rule;
pub(crate) mod sml;
pub(crate) mod suggestion;

use axum::Json;
use axum::extract::rejection::JsonRejection;
use axum::extract::{FromRequest, FromRequestParts, Query, Request};
use axum::http::request::Parts;
use serde::de::DeserializeOwned;

use crate::{App, Failure, Result};

/// A JSON body. What is wrong with it is told in a problem document.
pub(crate) struct Body<T>(T);

impl<T: DeserializeOwned> FromRequest<App> for Body<T> {
    type Rejection = Failure;

    async fn from_request(request: Request, app: &App) -> Result<Self> {
        match Json::from_request(request, app).await {
            Ok(Json(body)) => Ok(Self(body)),
            Err(rejection @ (JsonRejection::JsonDataError(_) | JsonRejection::JsonSyntaxError(_))) => {
                Err(Failure::Malformed(rejection.body_text()))
            }
            Err(rejection) => Err(Failure::Status(rejection.status())),
        }
    }
}

/// A typed query, likewise.
pub(crate) struct Params<T>(T);

impl<T: DeserializeOwned> FromRequestParts<App> for Params<T> {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, _: &App) -> Result<Self> {
        Query::try_from_uri(&parts.uri)
            .map(|Query(query)| Self(query))
            .map_err(|rejection| Failure::Malformed(rejection.body_text()))
    }
}

fn parse_optional<T: TryFrom<String, Error = placet_domain::Refusal>>(
    given: Option<String>,
) -> Result<Option<T>> {
    Ok(given.map(T::try_from).transpose()?)
}

fn texts(items: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    items.into_iter().map(|item| item.to_string()).collect()
}

/// How an enum's variant is written.
fn word(variant: impl serde::Serialize) -> String {
    serde_json::json!(variant).as_str().unwrap_or_default().to_owned()
}

/// How many items a list returns.
fn page_size(limit: Option<usize>) -> Result<usize> {
    match limit.unwrap_or(50) {
        size @ 1..=200 => Ok(size),
        _ => Err(Failure::Malformed("limit must be between 1 and 200".to_owned())),
    }
}
