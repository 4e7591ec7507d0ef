//! Gives each request an id, a line in the log and a count in the metrics.

use super::Sender;
use std::time::Instant;

use axum::extract::{MatchedPath, Request};
use axum::http::HeaderValue;
use axum::response::Response;
use tracing::Instrument;

use crate::App;

const ID: &str = "x-request-id";
const PROBES: [&str; 3] = ["/healthz", "/readyz", "/metrics"];

fn is_plain(id: &&str) -> bool {
    (1..=64).contains(&id.len()) && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
}

pub async fn observe<Answer: Future<Output = Response>>(
    app: &App,
    request: Request,
    next: impl FnOnce(Request) -> Answer,
) -> Response {
    let sender = request.extensions().get::<Sender>().copied();
    let given = request.headers().get(ID).and_then(|id| id.to_str().ok()).filter(is_plain);
    let id = given.map_or_else(|| uuid::Uuid::new_v4().simple().to_string(), str::to_owned);
    // The route and never the address, which can hold a code or a mailed link's token.
    let route = request.extensions().get::<MatchedPath>().map_or("unknown", MatchedPath::as_str).to_owned();
    let (method, began, span) = (
        String::from_iter(request.method().as_str().chars().take(10)),
        Instant::now(),
        tracing::error_span!("request", id),
    );

    let mut response = next(request).instrument(span.clone()).await;

    let (status, took) = (response.status().as_u16(), began.elapsed());
    app.0.metrics.count(&route, status, took);
    if !PROBES.contains(&route.as_str()) {
        let (from, millis) =
            (sender.map(|sender| sender.address.to_string()), u64::try_from(took.as_millis()).ok());
        span.in_scope(
            || tracing::info!(target: "placet_requests", %method, route, status, millis, from, "answered"),
        );
    }
    response
        .headers_mut()
        .extend(HeaderValue::try_from(id).ok().map(|id| (axum::http::HeaderName::from_static(ID), id)));
    response
}
