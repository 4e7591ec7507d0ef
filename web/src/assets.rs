//! Stylesheets and images. They lie under `/_pep/`, the one prefix that an application's proxy passes on.

use axum::extract::{Path, State};
use axum::http::header;
use axum::response::{IntoResponse, Response};
use placet_domain::ThemeId;

use crate::{App, Failure, Result};

const CSS: &str = "text/css; charset=utf-8";

fn asset(media_type: &str, body: impl IntoResponse) -> Response {
    let headers = [
        (header::CONTENT_TYPE, media_type),
        (header::CACHE_CONTROL, "max-age=300"),
        // An SVG logo that is opened by itself must not run scripts.
        (header::CONTENT_SECURITY_POLICY, "default-src 'none'; style-src 'unsafe-inline'; sandbox"),
    ];
    (headers, body).into_response()
}

pub async fn stylesheet(State(app): State<App>) -> Response {
    asset(CSS, app.templates.asset("placet.css"))
}

pub async fn script(State(app): State<App>) -> Response {
    asset("text/javascript; charset=utf-8", app.templates.asset("submit.js"))
}

pub async fn fragment_script(State(app): State<App>) -> Response {
    asset("text/javascript; charset=utf-8", app.templates.asset("fragment.js"))
}

pub async fn picker_script(State(app): State<App>) -> Response {
    asset("text/javascript; charset=utf-8", app.templates.asset("picker.js"))
}

pub async fn passkey_script(State(app): State<App>) -> Response {
    asset("text/javascript; charset=utf-8", app.templates.asset("passkey.js"))
}

pub async fn icon(State(app): State<App>) -> Response {
    asset("image/svg+xml", app.templates.asset("icon.svg"))
}

pub async fn theme_stylesheet(State(app): State<App>, Path(id): Path<ThemeId>) -> Result {
    Ok(asset(CSS, placet_templates::pages::theme_stylesheet(&app.store.theme(&id)?.ok_or(Failure::MISSING)?)))
}

pub async fn logo(State(app): State<App>, Path(id): Path<ThemeId>) -> Result {
    let logo = app.store.logo(&id)?.ok_or(Failure::MISSING)?;
    Ok(asset(&logo.media_type, logo.content))
}
