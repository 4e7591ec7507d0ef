//! The authorization request of the code flow.

use placet_domain::application::Application;

use super::{OauthError, has_word};
use crate::parameters::Parameters;
use crate::secret;

pub const GOVERNANCE: &str = "governance";
pub const SCOPES: [&str; 4] = ["openid", "profile", "email", GOVERNANCE];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AuthorizationRequest {
    /// The known scopes among those asked for.
    pub scope: String,
    pub nonce: Option<String>,
    pub code_challenge: Option<String>,
    /// `prompt=none`: no page may be shown.
    pub passive: bool,
}

impl AuthorizationRequest {
    /// Call it once the redirect address is known to be the application's, since errors go there.
    pub fn read(parameters: &Parameters, application: &Application) -> Result<Self, OauthError> {
        if let Some(name) = parameters.repeated() {
            return Err(OauthError::invalid_request(format!("{name} was given more than once")));
        }
        match parameters.get("response_type") {
            Some("code") => {}
            Some(_) => {
                return Err(OauthError::new("unsupported_response_type", "response_type must be code"));
            }
            None => return Err(OauthError::invalid_request("response_type is required")),
        }
        let asked = parameters.text("scope");
        if has_word(asked, GOVERNANCE) && !application.governance_api {
            return Err(OauthError::new("invalid_scope", "the scope governance needs governance_api = true"));
        }
        Ok(Self {
            scope: SCOPES.into_iter().filter(|scope| has_word(asked, scope)).collect::<Vec<_>>().join(" "),
            nonce: parameters.owned("nonce"),
            code_challenge: code_challenge(parameters)?,
            passive: has_word(parameters.text("prompt"), "none"),
        })
    }
}

fn is_pkce_value(text: &str) -> bool {
    (43..=128).contains(&text.len()) && text.chars().all(|c| c.is_ascii_alphanumeric() || "-._~".contains(c))
}

fn code_challenge(parameters: &Parameters) -> Result<Option<String>, OauthError> {
    match (parameters.get("code_challenge"), parameters.get("code_challenge_method")) {
        (None, None) => Ok(None),
        (Some(challenge), Some("S256")) if is_pkce_value(challenge) => Ok(Some(challenge.to_owned())),
        (_, Some("S256")) => Err(OauthError::invalid_request("code_challenge is missing or malformed")),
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
