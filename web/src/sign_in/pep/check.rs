//! What a proxy asks about a request.

use axum::extract::State;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{AppendHeaders, IntoResponse, Response};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use placet_domain::address::WebAddress;
use placet_domain::sign_in::claims::Claims;
use placet_domain::{Refusal, role};
use placet_federation::parameters::Parameters;
use placet_federation::secret;
use placet_store::Check;

use super::hand_over::SIGN_IN;
use crate::visitor::{Cookie, Query};
use crate::{App, Result};

/// Beside these, everything outside ASCII is escaped.
const ESCAPED: &AsciiSet = &CONTROLS.add(b'%');

pub async fn auth(State(app): State<App>, Query(query): Query, headers: HeaderMap) -> Result {
    refuse_look_alikes(&headers)?;
    let address = original_address(&headers)?;
    let application = super::application_at(&app, "X-Forwarded-Uri", &address, query.get("application"))?;
    let origin = address.origin();
    let check = match Cookie::Pass(&origin).read(&app, &headers) {
        Some(token) => app.store.check_pass(&secret::hash(&token), &origin, &application)?,
        None => Check::SignIn,
    };
    let back = Parameters::default().with("returnURL", address.url().as_str());
    let (status, location) = match check {
        Check::Through(claims) => return Ok(identity(&claims)),
        Check::SignIn => (
            StatusCode::UNAUTHORIZED,
            back.with("client_id", application.id.as_str()).append_to(&format!("{origin}{SIGN_IN}")),
        ),
        Check::LacksRole(client) => {
            (StatusCode::FORBIDDEN, app.coarse_role_request(&application, client.as_ref(), back))
        }
    };
    // nginx understands only 401 and 403, and redirects by itself. Caddy and Traefik pass the answer on.
    let status = if query.get("redirect") == Some("true") { StatusCode::FOUND } else { status };
    Ok((status, [(header::LOCATION, location)]).into_response())
}

/// For a proxy that cannot filter the headers of a CORS preflight by itself. It names nobody, and refuses what would
/// make the application take the request for another.
pub async fn preflight(headers: HeaderMap) -> Result<()> {
    refuse_look_alikes(&headers)?;
    let overrides = |name: &&str| {
        let plain = name.replace('_', "-");
        plain.starts_with("x-") && plain.contains("method") && plain != "x-forwarded-method"
    };
    match headers.keys().map(|name| name.as_str()).find(overrides) {
        Some(name) => Err(Refusal::BadValue { field: "header", value: name.to_owned() }.into()),
        None => Ok(()),
    }
}

/// CGI and its heirs read `X_Placet_Roles` as `X-Placet-Roles`, and a proxy overwrites only the latter.
fn refuse_look_alikes(headers: &HeaderMap) -> Result<()> {
    let looks_alike = |name: &&str| {
        let plain = name.replace(|c: char| !c.is_ascii_alphanumeric(), "-");
        plain.starts_with("x-placet-") && plain != *name
    };
    match headers.keys().map(|name| name.as_str()).find(looks_alike) {
        Some(name) => Err(Refusal::BadValue { field: "header", value: name.to_owned() }.into()),
        None => Ok(()),
    }
}

fn original_address(headers: &HeaderMap) -> Result<WebAddress> {
    let part = |field: &'static str, is_plain: fn(&str) -> bool| {
        let value = String::from_utf8_lossy(headers.get(field).ok_or(Refusal::Missing { field })?.as_bytes());
        if is_plain(&value) { Ok(value) } else { Err(Refusal::BadValue { field, value: value.into_owned() }) }
    };
    let scheme = part("X-Forwarded-Proto", |scheme| matches!(scheme, "http" | "https" | "ws" | "wss"))?
        .replace("ws", "http");
    let host = part("X-Forwarded-Host", |host| {
        host.chars().all(|c| c.is_ascii_alphanumeric() || "-._:[]".contains(c))
    })?;
    // Proxies and applications disagree on where these lead, and no browser sends them.
    let path = part("X-Forwarded-Uri", |uri| {
        let path = uri.split('?').next().unwrap_or_default().to_lowercase().replace("%2e", ".");
        uri.starts_with('/') && !path.contains(['\\', '#']) && path.split('/').all(|segment| segment != "..")
    })?;
    Ok(WebAddress::parse(&format!("{scheme}://{host}{path}"))?)
}

/// Every header is always sent, so that the proxy always has something to put over a forged one.
fn identity(claims: &Claims) -> Response {
    let headers = [
        ("x-placet-user", claims.person.id.to_string()),
        ("x-placet-username", claims.person.username.to_string()),
        ("x-placet-name", claims.person.name.to_string()),
        ("x-placet-email", claims.person.email.to_string()),
        ("x-placet-client", claims.client.as_ref().map(ToString::to_string).unwrap_or_default()),
        ("x-placet-roles", role::join(&claims.roles, ",")),
        ("x-placet-ail-programs", claims.ail_programs.clone()),
        ("x-placet-ail-applications", claims.ail_applications.clone().unwrap_or_default()),
    ];
    AppendHeaders(headers.map(|(name, value)| (name, utf8_percent_encode(&value, ESCAPED).to_string())))
        .into_response()
}
