//! Every route, in one table. The permission matrix in the tests must list each of them.

use axum::Router;
use axum::routing::{MethodRouter, get, post};
use placet_federation::oidc::discovery::{
    AUTHORIZE, DISCOVERY, INTROSPECT, JWKS, LOGOUT, REVOKE, TOKEN, USERINFO,
};
use placet_federation::saml as saml_paths;

use crate::access_request::{self, form, page};
use crate::{App, api, assets, health, lists, oidc, pep, saml, sign_in};

macro_rules! table {
    ($($method:ident $path:expr => $handler:expr,)*) => {
        vec![$((stringify!($method), $path, $method($handler))),*]
    };
}

fn table() -> Vec<(&'static str, &'static str, MethodRouter<App>)> {
    table! {
        get "/" => lists::my_access,
        get "/requests" => lists::my_requests,
        get "/inbox" => lists::inbox,
        get "/admin/mail" => lists::failed_mails,

        get access_request::ENTRY => form::show,
        post access_request::ENTRY => form::submit,
        get access_request::CLOSING => form::closing,
        get "/requests/{id}" => page::show,
        post "/requests/{id}" => page::decide,
        post "/requests/{id}/withdrawal" => page::withdraw,
        post "/requests/{id}/revocation" => page::revoke,

        get "/login" => sign_in::password::show,
        post "/login" => sign_in::password::submit,
        get "/logout" => sign_in::sign_out::show,
        post "/logout" => sign_in::sign_out::submit,
        get sign_in::active::PAGE => sign_in::active::show,
        post sign_in::active::PAGE => sign_in::active::end,
        get "/setup/{token}" => sign_in::setup::show,
        post "/setup/{token}" => sign_in::setup::submit,

        get DISCOVERY => oidc::discovery,
        get JWKS => oidc::jwks,
        get AUTHORIZE => oidc::authorize::authorize,
        post AUTHORIZE => oidc::repeat_as_get,
        post TOKEN => oidc::token::token,
        post INTROSPECT => oidc::token_status::introspect,
        post REVOKE => oidc::token_status::revoke,
        get USERINFO => oidc::userinfo,
        post USERINFO => oidc::userinfo,
        get LOGOUT => oidc::logout::begin,
        post LOGOUT => oidc::repeat_as_get,
        post oidc::logout::CONFIRM => oidc::logout::confirm,

        get saml_paths::METADATA => saml::metadata,
        get saml_paths::SIGN_ON => saml::sign_on::receive,
        post saml_paths::SIGN_ON => saml::sign_on::receive,
        get saml::sign_on::RESUME => saml::sign_on::resume,
        get "/saml/launch/{application}" => saml::sign_on::launch,
        get saml_paths::LOGOUT => saml::logout::receive,
        post saml_paths::LOGOUT => saml::logout::receive,

        get "/_pep/auth" => pep::check::auth,
        get pep::hand_over::SIGN_IN => pep::hand_over::begin,
        get pep::hand_over::AUTHORIZE => pep::hand_over::authorize,
        get pep::hand_over::CALLBACK => pep::hand_over::finish,
        get "/_pep/logout" => pep::hand_over::sign_out,

        get "/api/v1/openapi.json" => api::description::document,
        get "/api/v1/docs" => api::description::page,
        post "/api/v1/access-requests" => api::access_request::create,
        get "/api/v1/access-requests" => api::access_request::list,
        get "/api/v1/access-requests/{id}" => api::access_request::read,
        post "/api/v1/access-requests/{id}/decisions" => api::access_request::decide,
        post "/api/v1/access-requests/{id}/withdrawal" => api::access_request::withdraw,
        post "/api/v1/access-requests/{id}/revocation" => api::access_request::revoke,

        get "/healthz" => health::alive,
        get "/readyz" => health::ready,
        get "/_pep/static/placet.css" => assets::stylesheet,
        get "/_pep/static/submit.js" => assets::script,
        get "/_pep/static/icon.svg" => assets::icon,
        get "/_pep/themes/{id}/theme.css" => assets::theme_stylesheet,
        get "/_pep/themes/{id}/logo" => assets::logo,
    }
}

pub fn router() -> Router<App> {
    table().into_iter().fold(Router::new(), |router, (_, path, handler)| router.route(path, handler))
}

/// Each route as `GET /path`.
pub fn route_list() -> Vec<String> {
    table().into_iter().map(|(method, path, _)| format!("{} {path}", method.to_uppercase())).collect()
}
