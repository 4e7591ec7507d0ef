//! The authorization request of the code flow.

use placet_domain::catalog::application::Application;
use placet_domain::{Span, Timestamp};

use super::{OauthError, has_word};
use crate::parameters::Parameters;
use crate::secret;

pub const GOVERNANCE: &str = "governance";
pub const OFFLINE_ACCESS: &str = "offline_access";
pub const SCOPES: [&str; 4] = ["openid", "profile", "email", GOVERNANCE];

/// Replaces `prompt` and `max_age` on the way through the sign-in page, so that they are met once and not for ever.
const SINCE: &str = "placet_authenticated_since";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AuthorizationRequest {
    /// The known scopes among those asked for.
    pub scope: String,
    pub nonce: Option<String>,
    pub code_challenge: Option<String>,
    /// `prompt=none`: no page may be shown.
    pub passive: bool,
    /// An older sign-in does not do.
    pub authenticated_since: Option<Timestamp>,
}

impl AuthorizationRequest {
    /// Call it once the redirect address is known to be the application's, since errors go there.
    pub fn read(
        parameters: &Parameters,
        application: &Application,
        now: Timestamp,
    ) -> Result<Self, OauthError> {
        OauthError::require_once_each(parameters)?;
        for (name, error) in
            [("request", "request_not_supported"), ("request_uri", "request_uri_not_supported")]
        {
            if parameters.get(name).is_some() {
                return Err(OauthError::new(error, "send the parameters in the query"));
            }
        }
        if OauthError::required(parameters, "response_type")? != "code" {
            return Err(OauthError::new("unsupported_response_type", "response_type must be code"));
        }
        if !matches!(parameters.get("response_mode"), None | Some("query" | "form_post")) {
            return Err(OauthError::invalid_request("response_mode must be query or form_post"));
        }
        if parameters.is_garbled("state") {
            return Err(OauthError::invalid_request("state is not UTF-8, so it cannot come back as it was"));
        }
        let scope = scope(parameters, application)?;
        let prompt = parameters.text("prompt");
        if has_word(prompt, "none") && prompt.trim() != "none" {
            return Err(OauthError::invalid_request("prompt=none cannot be combined with other values"));
        }
        Ok(Self {
            scope,
            nonce: parameters.owned("nonce"),
            code_challenge: code_challenge(parameters, application.oidc.public)?,
            passive: has_word(prompt, "none"),
            authenticated_since: authenticated_since(parameters, now)?,
        })
    }

    /// The parameters with which to come back after a detour.
    pub fn resumption(&self, parameters: &Parameters) -> Parameters {
        let since = self.authenticated_since.map(|since| since.to_string());
        parameters.clone().without("prompt").without("max_age").with_optional(SINCE, since.as_deref())
    }
}

/// The known scopes among those asked for. The application's entry stands in for consent to `offline_access`.
pub fn scope(parameters: &Parameters, application: &Application) -> Result<String, OauthError> {
    let asked = parameters.text("scope");
    if has_word(asked, GOVERNANCE) && !application.governance_api {
        return Err(OauthError::new("invalid_scope", "the scope governance needs governance_api = true"));
    }
    let known = SCOPES.into_iter().chain(application.oidc.offline_for.map(|_| OFFLINE_ACCESS));
    Ok(Vec::from_iter(known.filter(|scope| has_word(asked, scope))).join(" "))
}

fn authenticated_since(parameters: &Parameters, now: Timestamp) -> Result<Option<Timestamp>, OauthError> {
    let max_age = parameters.get("max_age").map(str::parse::<u32>).transpose();
    let max_age = max_age.map_err(|_| OauthError::invalid_request("max_age must be a number of seconds"))?;
    let forced = ["login", "select_account"].iter().any(|word| has_word(parameters.text("prompt"), word));
    let limits = [
        forced.then_some(now),
        max_age.map(|age| now - Span::seconds(i64::from(age))),
        parameters.text(SINCE).parse().ok(),
    ];
    Ok(limits.into_iter().flatten().max())
}

/// Many libraries use standard Base64, where RFC 7636 wants the URL-safe kind. It is as hard to guess.
fn is_pkce_value(text: &str) -> bool {
    (43..=128).contains(&text.trim_end_matches('=').len())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "-._~+/=".contains(c))
}

fn code_challenge(parameters: &Parameters, required: bool) -> Result<Option<String>, OauthError> {
    match (parameters.get("code_challenge"), parameters.get("code_challenge_method")) {
        (None, None) if !required => Ok(None),
        (Some(challenge), Some("S256")) if is_pkce_value(challenge) => {
            Ok(Some(challenge.trim_end_matches('=').replace('+', "-").replace('/', "_")))
        }
        (None, _) | (_, Some("S256")) => {
            Err(OauthError::invalid_request("code_challenge is missing or malformed"))
        }
        _ => Err(OauthError::invalid_request("code_challenge_method must be S256")),
    }
}

/// A verifier for a code without a challenge is refused too: it points to a downgrade (RFC 9700, 4.8.2).
pub fn pkce_holds(challenge: Option<&str>, verifier: Option<&str>) -> bool {
    match (challenge, verifier) {
        (None, None) => true,
        (Some(challenge), Some(verifier)) => {
            is_pkce_value(verifier) && secret::same(challenge, &secret::hash(verifier))
        }
        _ => false,
    }
}

/// Exact, except that a native application picks its loopback port as it starts (RFC 8252, 7.3). One with a secret
/// shows that it is native by registering no port.
pub fn is_redirect_uri_of(application: &Application, given: &str) -> bool {
    let on_any_port = |own: &str| match (on_loopback(own), on_loopback(given)) {
        (Some((host, port, path)), Some((given_host, _, given_path))) => {
            (host, path) == (given_host, given_path)
                && if application.oidc.public {
                    port.is_none() || host != LOCALHOST
                } else {
                    port.is_none() && host != LOCALHOST
                }
        }
        _ => false,
    };
    application.oidc.redirect_uris.iter().any(|own| own.as_str() == given || on_any_port(own.as_str()))
}

const LOCALHOST: &str = "http://localhost";

/// The host, the port, and what follows the first slash.
fn on_loopback(uri: &str) -> Option<(&str, Option<u16>, &str)> {
    let hosts = ["http://127.0.0.1", "http://[::1]", LOCALHOST];
    let (host, rest) = hosts.into_iter().find_map(|host| Some((host, uri.strip_prefix(host)?)))?;
    let (port, path) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
    let port = match port.strip_prefix(':') {
        Some(digits) if digits.bytes().all(|own| own.is_ascii_digit()) => Some(digits.parse().ok()?),
        None if port.is_empty() => None,
        _ => return None,
    };
    Some((host, port, path.strip_prefix('/').unwrap_or(path)))
}
