//! Reading queries and forms. A form is only handed over once it has passed the CSRF check.

use std::convert::Infallible;

use axum::body::Bytes;
use axum::extract::{FromRequest, FromRequestParts, Request};
use axum::http::request::Parts;
use placet_federation::parameters::Parameters;
use placet_federation::secret;

use super::Cookie;
use crate::{App, Failure, Result};

pub fn csrf_token(cookie: &str) -> String {
    secret::hash(&format!("csrf {cookie}"))
}

pub struct Query(pub Parameters);

impl FromRequestParts<App> for Query {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &App) -> std::result::Result<Self, Infallible> {
        Ok(Self(Parameters::parse(parts.uri.query().unwrap_or_default())))
    }
}

/// A form from a page that was shown to this session.
pub struct Posted(pub Parameters);

/// A form from a page that was shown to this browser, signed in or not.
pub struct GuestPosted(pub Parameters);

impl FromRequest<App> for Posted {
    type Rejection = Failure;

    async fn from_request(request: Request, app: &App) -> Result<Self> {
        checked(request, app, &[Cookie::Session]).await.map(Self)
    }
}

impl FromRequest<App> for GuestPosted {
    type Rejection = Failure;

    async fn from_request(request: Request, app: &App) -> Result<Self> {
        checked(request, app, &[Cookie::Session, Cookie::Guest]).await.map(Self)
    }
}

async fn checked(request: Request, app: &App, cookies: &[Cookie<'_>]) -> Result<Parameters> {
    let from_elsewhere =
        request.headers().get("sec-fetch-site").is_some_and(|site| site != "same-origin" && site != "none");
    let secrets: Vec<String> =
        cookies.iter().filter_map(|cookie| cookie.read(app, request.headers())).collect();
    let body =
        Bytes::from_request(request, app).await.map_err(|rejection| Failure::Status(rejection.status()))?;
    let form = Parameters::parse(body);
    let has_token = secrets.iter().any(|cookie| secret::same(&csrf_token(cookie), form.text("csrf_token")));
    if has_token && !from_elsewhere { Ok(form) } else { Err(Failure::StaleForm) }
}
