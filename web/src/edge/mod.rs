//! What every request passes before its handler: who sent it, how much it may take, and its line in the log.

mod body;
mod log;
mod proxies;
mod rate;

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use axum::body::HttpBody;
use axum::extract::{ConnectInfo, Request, State};
use axum::http::StatusCode;
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use placet_federation::oidc::discovery::{DEVICE, PUSH};
use tokio::sync::Semaphore;

pub use self::proxies::{Proxies, Sender, network_of};
use self::rate::Tally;
use crate::{App, Failure, Result, failure, headers};

/// Of a request's address and headers together.
pub const LARGEST_HEAD: usize = 64 * 1024;

/// The forms with which a stranger can make Placet hash a password, send a mail or store a row.
const SIGN_IN_FORMS: [&str; 8] =
    ["/upstream/", "/login", "/register", "/reset", "/links/", "/setup/", DEVICE, PUSH];
/// The pages on which a failed sign-in is recorded.
const SIGN_IN_STEPS: [&str; 2] = ["/upstream/", "/login/"];
const ALL_BODIES: usize = 96 * 1024 * 1024;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// From one network address.
    pub sign_ins_per_minute: u32,
    /// How long a sender can stay silent.
    pub patience: Duration,
    /// How many people one catalog can disable through the API.
    pub disabled_at_once: Option<usize>,
}

pub struct Edge {
    sign_ins: Tally,
    /// One permit for each byte of the bodies that are in memory.
    room: Arc<Semaphore>,
}

impl Default for Edge {
    fn default() -> Self {
        Self { sign_ins: Tally::default(), room: Arc::new(Semaphore::new(ALL_BODIES)) }
    }
}

/// From the outside in. It is one layer, because axum copies all the inner layers at each.
pub async fn pass(State(app): State<App>, mut request: Request, handler: Next) -> Response {
    let app = &app;
    identify(app, &mut request);
    let limited = async |request| limit(app, request, handler).await.into_response();
    let rendered = |request| failure::render(app, request, limited);
    let protected = |request| headers::protect(app, request, rendered);
    log::observe(app, request, protected).await
}

/// After this, the forwarded headers and the [`Sender`] can be believed.
fn identify(app: &App, request: &mut Request) {
    if let Some(ConnectInfo(peer)) = request.extensions().get::<ConnectInfo<SocketAddr>>().copied() {
        let sender = app.proxies.identify(peer.ip(), request.headers_mut());
        request.extensions_mut().insert(sender);
    }
}

async fn limit(app: &App, request: Request, next: Next) -> Result {
    // The listener's own limit is on its buffer, which a quick sender can overshoot.
    let headers = request.headers().iter().map(|(name, value)| name.as_str().len() + value.len() + 4);
    if headers.sum::<usize>() + request.uri().path_and_query().map_or(0, |own| own.as_str().len())
        > LARGEST_HEAD
    {
        return Err(Failure::Status(StatusCode::REQUEST_HEADER_FIELDS_TOO_LARGE));
    }
    let counted = if request.method().is_safe() { &SIGN_IN_STEPS[..] } else { &SIGN_IN_FORMS };
    if let Some(sender) = request.extensions().get::<Sender>()
        && counted.iter().any(|start| request.uri().path().starts_with(start))
        && app.0.edge.sign_ins.count(sender.address, app.store.now()) > app.limits.sign_ins_per_minute
    {
        return Err(Failure::Status(StatusCode::TOO_MANY_REQUESTS));
    }
    if request.body().is_end_stream() {
        return Ok(next.run(request).await);
    }
    let (request, intake) = body::watch(request, app.0.edge.room.clone(), app.limits.patience);
    let response = next.run(request).await;
    intake.objection().map_or(Ok(response), |status| Err(Failure::Status(status)))
}
