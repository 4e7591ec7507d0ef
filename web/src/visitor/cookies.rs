//! Placet's cookies. Each holds one random token, or the code of a language.

use axum::http::HeaderMap;
use axum::response::{IntoResponse, Response};
use axum_extra::extract::cookie::{self, CookieJar, SameSite};

use placet_federation::secret;

use crate::App;

#[derive(Clone, Copy)]
pub enum Cookie<'a> {
    Session,
    /// Ties the sign-in form to a browser that has no session yet.
    Guest,
    /// The upstream provider has been asked once in this run of the browser.
    Checked,
    /// The language that was chosen on the sign-in page.
    Language,
    /// The PEP's, on an application's origin.
    Pass(&'a str),
    /// Ties the hand-over of a sign-in to the browser that began it there.
    Verifier(&'a str),
}

impl<'a> Cookie<'a> {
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
        // Browsers do not keep the ports of one host apart, so these names do.
        let on = |origin: &'a str, name| (origin, format!("{name}_{}", &secret::hash(origin)[..8]));
        let (origin, name) = match self {
            Self::Session => (app.public_url.as_str(), "placet_session".to_owned()),
            Self::Guest => (app.public_url.as_str(), "placet_guest".to_owned()),
            Self::Checked => (app.public_url.as_str(), "placet_checked".to_owned()),
            Self::Language => (app.public_url.as_str(), "placet_language".to_owned()),
            Self::Pass(origin) => on(origin, "placet_pass"),
            Self::Verifier(origin) => on(origin, "placet_verifier"),
        };
        let secure = origin.starts_with("https:");
        // The prefix keeps a neighbouring subdomain from planting the cookie.
        let prefix = if secure { "__Host-" } else { "" };
        let cookie = cookie::Cookie::build((format!("{prefix}{name}"), value.to_owned()));
        cookie.path("/").http_only(true).secure(secure).same_site(SameSite::Lax).build()
    }
}
