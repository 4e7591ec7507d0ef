//! The eID card. A wrong PIN or a missing reader aborts the TLS handshake, which would leave a navigation
//! on the browser's own error page. So the handshake is made for an image, and the page goes on either way.

use std::net::{IpAddr, SocketAddr};

use axum::extract::{ConnectInfo, State};
use axum::http::{HeaderMap, HeaderName, HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Redirect};
use placet_federation::parameters::Parameters;
use placet_federation::upstream::eid::{self, Authorities, Certificate};
use placet_templates::pages::sign_in::CardPrompt;

use super::attempt::{Attempt, Stage, carried, carrying};
use super::{page, upstream};
use crate::visitor::Query;
use crate::{App, Failure, Result, Visitor, assets, headers};

pub const READ: &str = "/eid/card";
pub const DELIVER: &str = "/login/card";

pub struct CardReader {
    /// The origin that asks browsers for a certificate.
    pub url: String,
    pub authorities: Authorities,
    pub existing_only: bool,
    /// The header in which these proxies, and nobody else, pass a certificate on.
    pub proxy: Option<(HeaderName, Vec<IpAddr>)>,
}

/// What the browser showed to the card's own listener.
#[derive(Clone)]
pub struct Presented(pub Vec<Certificate>);

pub(super) fn ask(mut visitor: Visitor, query: &Parameters, attempt: &str) -> Result {
    page::look_ahead(&mut visitor, query)?;
    let (origin, attempt) = (
        &visitor.app.card.as_ref().ok_or(Failure::MISSING)?.url,
        Parameters::default().with("attempt", attempt),
    );
    let prompt = CardPrompt {
        image: attempt.append_to(&format!("{origin}{READ}")),
        onward: attempt.append_to(upstream::RETURN),
    };
    // Browsers start this timer when the page has loaded, and so after the image has succeeded or failed.
    let refresh = HeaderValue::try_from(format!("0; url={}", prompt.onward)).map_err(Failure::internal)?;
    let page = visitor
        .with_guest_cookie(([(header::REFRESH, refresh)], visitor.render_only(StatusCode::OK, &prompt)?));
    headers::allow_images_from(origin, page)
}

pub async fn from_listener(
    State(app): State<App>,
    ConnectInfo(Presented(chain)): ConnectInfo<Presented>,
    Query(query): Query,
) -> Result {
    read(&app, &chain, &query).await
}

pub async fn from_proxy(
    State(app): State<App>,
    ConnectInfo(peer): ConnectInfo<SocketAddr>,
    Query(query): Query,
    headers: HeaderMap,
) -> Result {
    let (name, trusted) = app.card.as_ref().and_then(|card| card.proxy.as_ref()).ok_or(Failure::MISSING)?;
    let value = headers.get(name).filter(|_| trusted.contains(&peer.ip().to_canonical()));
    read(&app, &Vec::from_iter(value.and_then(|value| eid::from_header(value.as_bytes()))), &query).await
}

async fn read(app: &App, chain: &[Certificate], query: &Parameters) -> Result {
    let answer = app
        .card
        .as_ref()
        .ok_or(Failure::MISSING)?
        .authorities
        .identify(chain, &app.keys.master, &app.http, app.store.now())
        .await;
    let onward = carrying(app, query.text("attempt"), &answer)?.append_to(&app.address(DELIVER));
    // Each attempt is to take a handshake of its own, and so the card.
    Ok(([(header::CONNECTION, "close"), (header::CACHE_CONTROL, "no-store")], Redirect::to(&onward))
        .into_response())
}

/// The image's last stop, back where the cookie shows that it is the browser which began the attempt.
pub async fn deliver(visitor: Visitor, Query(query): Query) -> Result {
    if let Some(mut attempt) = Attempt::find(&visitor, query.text("attempt"))?
        && let Stage::Elsewhere(errand) = &mut attempt.stage
    {
        errand.answer = carried(&visitor.app, &query);
        attempt.save(&visitor.app)?;
    }
    Ok(assets::icon(axum::extract::State(visitor.app)).await)
}
