//! Lets browser applications call the endpoints that take no cookies.

use axum::http::request::Parts;
use axum::http::{HeaderName, HeaderValue, Method, header};
use placet_domain::address::WebAddress;
use placet_federation::oidc::discovery::{
    DEVICE, DISCOVERY, JWKS, OAUTH_DISCOVERY, PUSH, REVOKE, TOKEN, USERINFO,
};
use tower_http::cors::{AllowOrigin, CorsLayer};

use crate::App;

pub fn layer(app: App) -> CorsLayer {
    CorsLayer::new()
        .allow_origin(AllowOrigin::predicate(move |origin, request| is_allowed(&app, origin, request)))
        .allow_methods([Method::GET, Method::POST, Method::PUT, Method::PATCH])
        .allow_headers([
            header::AUTHORIZATION,
            header::CONTENT_TYPE,
            HeaderName::from_static("idempotency-key"),
        ])
        .expose_headers([header::WWW_AUTHENTICATE, header::LOCATION])
        .max_age(std::time::Duration::from_secs(600))
}

/// Anyone may read the public documents. The rest is for the origins of registered redirect addresses.
fn is_allowed(app: &App, origin: &HeaderValue, request: &Parts) -> bool {
    let path = request.uri.path();
    let is_registered = || {
        let applications = app.store.applications().unwrap_or_default();
        let addresses = applications.iter().flat_map(|application| &application.oidc.redirect_uris);
        addresses
            .filter_map(|uri| WebAddress::parse(uri.as_str()).ok())
            .any(|address| *origin == address.origin())
    };
    [DISCOVERY, OAUTH_DISCOVERY, JWKS].contains(&path)
        || ([TOKEN, USERINFO, REVOKE, DEVICE, PUSH].contains(&path) || path.starts_with("/api/"))
            && is_registered()
}
