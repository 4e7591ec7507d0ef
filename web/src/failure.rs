//! How a handler fails, and how that is shown: as a page to people, as a problem document to programs.

use axum::extract::rejection::BytesRejection;
use std::sync::Arc;

use axum::extract::Request;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};
use placet_domain::Refusal;
use placet_domain::refusal::Kind;
use placet_federation::oidc::discovery::{DEVICE, INTROSPECT, PUSH, REVOKE, TOKEN, USERINFO};
use placet_templates::pages::general::{Notice, Topic};

use crate::api::problem::Problem;
use crate::sign_in::bearer::{Bearer, bearer_token};
use crate::visitor::path_and_query;
use crate::{App, Visitor};

pub type Result<T = Response> = std::result::Result<T, Failure>;

#[derive(Clone, Debug)]
pub enum Failure {
    Refused(Refusal),
    /// The request could not be read. The text is for a programmer.
    Malformed(String),
    /// A bearer token is missing (`false`) or no good (`true`).
    Unauthenticated {
        had_token: bool,
    },
    StaleForm,
    /// A status that needs no more words.
    Status(StatusCode),
    /// For the log only.
    Internal(Arc<dyn std::error::Error + Send + Sync>),
}

impl Failure {
    pub const MISSING: Self = Self::Status(StatusCode::NOT_FOUND);

    pub fn internal(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self::Internal(cause.into().into())
    }

    pub fn status(&self) -> StatusCode {
        match self {
            Self::Refused(refusal) => status_of(refusal),
            Self::Malformed(_) => StatusCode::BAD_REQUEST,
            Self::Unauthenticated { .. } => StatusCode::UNAUTHORIZED,
            Self::StaleForm => StatusCode::FORBIDDEN,
            Self::Status(status) => *status,
            Self::Internal(_) => StatusCode::INTERNAL_SERVER_ERROR,
        }
    }

    /// For a form that is shown again with the refusal above it. Other failures go on.
    pub fn into_refusal(self) -> Result<Refusal> {
        match self {
            Self::Refused(refusal) => Ok(refusal),
            other => Err(other),
        }
    }

    fn notice(&self) -> Notice {
        let topic = match (self, self.status()) {
            (Self::StaleForm, _) => Topic::StaleForm,
            (_, StatusCode::FORBIDDEN) => Topic::Forbidden,
            (_, StatusCode::NOT_FOUND | StatusCode::METHOD_NOT_ALLOWED) => Topic::NotFound,
            (_, StatusCode::CONFLICT) => Topic::Conflict,
            (_, StatusCode::PAYLOAD_TOO_LARGE) => Topic::TooLarge,
            (_, StatusCode::TOO_MANY_REQUESTS | StatusCode::SERVICE_UNAVAILABLE) => Topic::Busy,
            (_, status) if status.is_client_error() => Topic::Invalid,
            _ => Topic::Failure,
        };
        Notice { topic, refusal: self.clone().into_refusal().ok() }
    }
}

pub fn status_of(refusal: &Refusal) -> StatusCode {
    match refusal.kind() {
        Kind::Invalid => StatusCode::BAD_REQUEST,
        Kind::Forbidden => StatusCode::FORBIDDEN,
        Kind::NotFound => StatusCode::NOT_FOUND,
        Kind::Conflict => StatusCode::CONFLICT,
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

impl From<BytesRejection> for Failure {
    fn from(rejection: BytesRejection) -> Self {
        Self::Status(rejection.status())
    }
}

impl From<placet_store::Error> for Failure {
    fn from(error: placet_store::Error) -> Self {
        match error {
            placet_store::Error::Refused(refusal) => Self::Refused(refusal),
            failed => Self::internal(failed),
        }
    }
}

impl From<placet_federation::Error> for Failure {
    fn from(error: placet_federation::Error) -> Self {
        match error {
            placet_federation::Error::Refused(refusal) => Self::Refused(refusal),
            failed => Self::internal(failed),
        }
    }
}

impl From<placet_templates::Error> for Failure {
    fn from(error: placet_templates::Error) -> Self {
        Self::internal(error)
    }
}

/// Only marks the response: [`render`] has what it takes to write the body.
impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        (self.status(), axum::Extension(self)).into_response()
    }
}

pub async fn render<Answer: Future<Output = Response>>(
    app: &App,
    request: Request,
    next: impl FnOnce(Request) -> Answer,
) -> Response {
    let path = request.uri().path();
    let for_programs = path.starts_with("/api/")
        || ["/metrics", TOKEN, USERINFO, INTROSPECT, REVOKE, DEVICE, PUSH].contains(&path);
    let for_directories = path.starts_with("/scim/");
    let kept = [header::COOKIE, header::ACCEPT_LANGUAGE, header::AUTHORIZATION];
    let own = request.headers().iter().filter(|(name, _)| kept.contains(name));
    let headers: HeaderMap = own.map(|(name, value)| (name.clone(), value.clone())).collect();
    let repeatable = request.method().is_safe().then(|| request.uri().clone());

    let mut response = next(request).await;
    let Some(failure) = response.extensions_mut().remove::<Failure>().or_else(|| rejection(&response)) else {
        return response;
    };
    if let Failure::Internal(cause) = &failure {
        tracing::error!(%cause, "a request failed");
    }
    if for_directories {
        return crate::people::scim::error(&failure);
    }
    let is_forbidden = matches!(failure, Failure::Refused(Refusal::NotAllowed));
    if for_programs {
        let bearer =
            bearer_token(&headers).filter(|_| is_forbidden).and_then(|own| Bearer::read(app, own).ok()?);
        return Problem::response(
            &bearer.and_then(Bearer::lacked_level).map_or(failure, |own| own.missed().into()),
        );
    }
    // What a platform role would show is answered as unknown to those who lack it.
    let may_be_withheld = is_forbidden || matches!(failure, Failure::Refused(Refusal::UnknownRequest));
    // The page must appear even when it is the store that has failed.
    let page = |visitor: Visitor| {
        let failure = match (visitor.withheld.as_ref().filter(|_| may_be_withheld), &repeatable) {
            (Some(own), Some(uri)) => {
                return Ok(app.to_step_up(path_and_query(uri), true, own.needed).into_response());
            }
            (Some(own), None) => &own.needed.missed().into(),
            (None, _) => &failure,
        };
        visitor.render_only(failure.status(), &failure.notice())
    };
    Visitor::new(app, &headers)
        .and_then(page)
        .or_else(|_| Visitor::new(app, &HeaderMap::new()).and_then(page))
        .unwrap_or_else(|_| failure.status().into_response())
}

/// The framework's own refusals, which come as plain text or with no body.
fn rejection(response: &Response) -> Option<Failure> {
    let is_bare = response
        .headers()
        .get(header::CONTENT_TYPE)
        .is_none_or(|kind| kind.as_bytes().starts_with(b"text/plain"));
    // The PEP's 401 and 403 say where to go, and are complete as they are.
    let leads_on = response.headers().contains_key(header::LOCATION);
    (response.status().is_client_error() && is_bare && !leads_on).then(|| Failure::Status(response.status()))
}
