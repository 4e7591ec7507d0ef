//! Reading queries and forms. A form is only handed over once it has passed the CSRF check.

use std::convert::Infallible;

use axum::body::Bytes;
use axum::extract::multipart::{Multipart, MultipartError};
use axum::extract::{DefaultBodyLimit, FromRequest, FromRequestParts, Request};
use axum::http::HeaderMap;
use axum::http::request::Parts;
use placet_federation::parameters::Parameters;
use placet_federation::secret;

use super::Cookie;
use crate::{App, Failure, Result};

const LARGEST_UPLOAD: usize = 32 * 1024 * 1024;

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
    let headers = request.headers().clone();
    let body = Bytes::from_request(request, app).await?;
    require_token(Parameters::parse(body), &headers, app, cookies)
}

fn require_token(
    form: Parameters,
    headers: &HeaderMap,
    app: &App,
    cookies: &[Cookie<'_>],
) -> Result<Parameters> {
    let from_elsewhere =
        headers.get("sec-fetch-site").is_some_and(|site| site != "same-origin" && site != "none");
    let secrets: Vec<String> = cookies.iter().filter_map(|cookie| cookie.read(app, headers)).collect();
    let has_token = secrets.iter().any(|cookie| secret::same(&csrf_token(cookie), form.text("csrf_token")));
    if has_token && !from_elsewhere { Ok(form) } else { Err(Failure::StaleForm) }
}

/// Like [`Posted`], for an administrator's form that may be large and may carry a file.
pub struct Uploaded {
    pub form: Parameters,
    /// Its media type and content.
    pub file: Option<(String, Bytes)>,
}

impl FromRequest<App> for Uploaded {
    type Rejection = Failure;

    async fn from_request(mut request: Request, app: &App) -> Result<Self> {
        DefaultBodyLimit::max(LARGEST_UPLOAD).apply(&mut request);
        let headers = request.headers().clone();
        if !headers.get("content-type").is_some_and(|kind| kind.as_bytes().starts_with(b"multipart/")) {
            return Posted::from_request(request, app).await.map(|Posted(form)| Self { form, file: None });
        }
        let mut parts = Multipart::from_request(request, app)
            .await
            .map_err(|rejection| Failure::Status(rejection.status()))?;
        let (mut fields, mut file, unread) =
            (Vec::new(), None, |cause: MultipartError| Failure::Status(cause.status()));
        while let Some(part) = parts.next_field().await.map_err(unread)? {
            let (name, media_type) = (
                part.name().unwrap_or_default().to_owned(),
                part.content_type().unwrap_or_default().to_owned(),
            );
            match part.file_name() {
                Some("") => {}
                Some(_) => file = Some((media_type, part.bytes().await.map_err(unread)?)),
                None => fields.push((name, part.text().await.map_err(unread)?)),
            }
        }
        Ok(Self {
            form: require_token(Parameters::from_iter(fields), &headers, app, &[Cookie::Session])?,
            file,
        })
    }
}
