//! The provider's endpoints and its discovery document.

use serde_json::{Value, json};

use super::authorize::{OFFLINE_ACCESS, SCOPES};
use super::client_assertion::ALGORITHMS;
use placet_domain::Level;

pub const DISCOVERY: &str = "/.well-known/openid-configuration";
pub const AUTHORIZE: &str = "/oidc/authorize";
pub const TOKEN: &str = "/oidc/token";
pub const INTROSPECT: &str = "/oidc/introspect";
pub const REVOKE: &str = "/oidc/revoke";
pub const USERINFO: &str = "/oidc/userinfo";
pub const JWKS: &str = "/oidc/jwks";
pub const LOGOUT: &str = "/oidc/logout";
pub const DEVICE: &str = "/oidc/device";
pub const PUSH: &str = "/oidc/par";
/// The same document, where plain OAuth clients look for it (RFC 8414).
pub const OAUTH_DISCOVERY: &str = "/.well-known/oauth-authorization-server";

pub fn document(issuer: &str) -> Value {
    let at = |path: &str| format!("{issuer}{path}");
    let methods = ["client_secret_basic", "client_secret_post", "private_key_jwt", "none"];
    json!({
        "issuer": issuer,
        "authorization_endpoint": at(AUTHORIZE),
        "token_endpoint": at(TOKEN),
        "introspection_endpoint": at(INTROSPECT),
        "revocation_endpoint": at(REVOKE),
        "userinfo_endpoint": at(USERINFO),
        "jwks_uri": at(JWKS),
        "end_session_endpoint": at(LOGOUT),
        "device_authorization_endpoint": at(DEVICE),
        "pushed_authorization_request_endpoint": at(PUSH),
        "scopes_supported": ([&SCOPES[..], &[OFFLINE_ACCESS]].concat()),
        "response_types_supported": ["code"],
        "response_modes_supported": ["query", "form_post"],
        "grant_types_supported": ["authorization_code", "refresh_token", "client_credentials", super::device::GRANT_TYPE],
        "subject_types_supported": ["public"],
        "id_token_signing_alg_values_supported": ["RS256", "ES256"],
        "token_endpoint_auth_methods_supported": methods,
        "token_endpoint_auth_signing_alg_values_supported": ALGORITHMS,
        "revocation_endpoint_auth_methods_supported": methods,
        "revocation_endpoint_auth_signing_alg_values_supported": ALGORITHMS,
        "introspection_endpoint_auth_methods_supported": methods[..3],
        "introspection_endpoint_auth_signing_alg_values_supported": ALGORITHMS,
        "acr_values_supported": Level::NAMED.map(Level::acr),
        "ui_locales_supported": ["en", "de", "fr", "it", "nl"],
        "backchannel_logout_supported": true,
        "backchannel_logout_session_supported": true,
        "code_challenge_methods_supported": ["S256"],
        "claims_supported": [
            "sub", "roles", "ail_programs", "ail_applications", "client",
            "name", "given_name", "family_name", "preferred_username", "locale", "email", "email_verified",
            "auth_time", "acr", "amr", "sid",
        ],
        "authorization_response_iss_parameter_supported": true,
        "request_uri_parameter_supported": false,
    })
}
