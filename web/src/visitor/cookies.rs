//! Placet's cookies. Each holds one random token and nothing else.

use axum::http::HeaderMap;
use axum::response::{IntoResponse, Response};
use axum_extra::extract::cookie::{self, CookieJar, SameSite};

use crate::App;

#[derive(Clone, Copy)]
pub enum Cookie {
    Session,
    /// Ties the sign-in form to a browser that has no session yet.
    Guest,
}

impl Cookie {
    pub fn read(self, app: &App, headers: &HeaderMap) -> Option<String> {
        let jar = CookieJar::from_headers(headers);
        jar.get(self.build(app, "").name())
            .map(|cookie| cookie.value().to_owned())
            .filter(|value| !value.is_empty())
    }

    pub fn set(self, app: &App, value: &str, response: impl IntoResponse) -> Response {
        (CookieJar::new().add(self.build(app, value)), response).into_response()
    }

    pub fn clear(self, app: &App, response: impl IntoResponse) -> Response {
        let mut cookie = self.build(app, "");
        cookie.make_removal();
        (CookieJar::new().add(cookie), response).into_response()
    }

    fn build(self, app: &App, value: &str) -> cookie::Cookie<'static> {
        let secure = app.public_url.starts_with("https:");
        // The prefix keeps a neighbouring subdomain from planting the cookie.
        let prefix = if secure { "__Host-" } else { "" };
        let name = match self {
            Self::Session => "placet_session",
            Self::Guest => "placet_guest",
        };
        let cookie = cookie::Cookie::build((format!("{prefix}{name}"), value.to_owned()));
        cookie.path("/").http_only(true).secure(secure).same_site(SameSite::Lax).build()
    }
}
