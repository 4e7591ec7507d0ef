//! Errors as RFC 9457 has them.

use axum::Json;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use placet_domain::Refusal;
use serde::Serialize;
use utoipa::ToSchema;

use crate::Failure;

/// An RFC 9457 problem document.
#[derive(Serialize, ToSchema)]
pub struct Problem {
    /// Always `about:blank`; `code` tells problems apart.
    r#type: &'static str,
    title: &'static str,
    status: u16,
    /// What is wrong, for a person to read.
    detail: String,
    /// What is wrong, for a program to read, such as `already-approved`.
    code: String,
    /// With the code not-on-list: names from the master list, the best first.
    #[serde(skip_serializing_if = "Option::is_none")]
    suggestions: Option<Vec<String>>,
}

impl Problem {
    pub fn response(failure: &Failure) -> Response {
        let status = failure.status();
        let title = status.canonical_reason().unwrap_or("Error");
        let (code, detail) = match failure {
            Failure::Refused(refusal) => {
                (serde_json::json!(refusal)["code"].as_str().map(str::to_owned), refusal.to_string())
            }
            Failure::Malformed(detail) => (Some("malformed".to_owned()), detail.clone()),
            Failure::Unauthenticated { had_token: false } => (None, "send a bearer token".to_owned()),
            Failure::Unauthenticated { .. } => {
                (None, "the token is not valid, or its sign-in has ended".to_owned())
            }
            Failure::Status(StatusCode::UNSUPPORTED_MEDIA_TYPE) => {
                (None, "send Content-Type: application/json".to_owned())
            }
            Failure::Status(StatusCode::PAYLOAD_TOO_LARGE) => {
                (None, "the body is too large for this route".to_owned())
            }
            Failure::Status(StatusCode::REQUEST_TIMEOUT) => (None, "the body came too slowly".to_owned()),
            Failure::Status(StatusCode::SERVICE_UNAVAILABLE) => {
                (None, "Placet is busy; nothing has changed, so try again".to_owned())
            }
            _ => (None, title.to_lowercase()),
        };
        let code = code.unwrap_or_else(|| title.to_lowercase().replace(' ', "-"));
        let suggestions = match failure {
            Failure::Refused(Refusal::NotOnList { suggestions, .. }) => Some(super::texts(suggestions)),
            _ => None,
        };
        let problem =
            Self { suggestions, r#type: "about:blank", title, status: status.as_u16(), detail, code };
        let mut response =
            (status, [(header::CONTENT_TYPE, "application/problem+json")], Json(problem)).into_response();
        if let Failure::Unauthenticated { had_token } = failure {
            let challenge = if *had_token { "Bearer error=\"invalid_token\"" } else { "Bearer" };
            response.headers_mut().insert(header::WWW_AUTHENTICATE, HeaderValue::from_static(challenge));
        }
        response
    }
}
