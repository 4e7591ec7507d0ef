//! The OpenID Connect provider's messages.

pub mod audience;
pub mod authentication;
pub mod authorize;
pub mod client_assertion;
pub mod device;
pub mod discovery;
pub mod token;

use serde::Serialize;

use crate::parameters::Parameters;

/// An error in OAuth's terms (RFC 6749, sections 4.1.2.1 and 5.2).
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct OauthError {
    pub error: &'static str,
    pub error_description: String,
}

impl OauthError {
    pub fn new(error: &'static str, description: impl AsRef<str>) -> Self {
        // The specification allows printable ASCII only, less the quote and the backslash.
        let forbidden = |c: char| !(' '..='~').contains(&c) || c == '"' || c == '\\';
        Self { error, error_description: description.as_ref().replace(forbidden, "?") }
    }

    pub fn invalid_request(description: impl AsRef<str>) -> Self {
        Self::new("invalid_request", description)
    }

    pub fn invalid_client(description: impl AsRef<str>) -> Self {
        Self::new("invalid_client", description)
    }

    pub fn required<'a>(parameters: &'a Parameters, name: &str) -> Result<&'a str, Self> {
        parameters.get(name).ok_or_else(|| Self::invalid_request(format!("{name} is required")))
    }

    /// Only `resource` may come several times (RFC 8707).
    pub fn require_once_each(parameters: &Parameters) -> Result<(), Self> {
        parameters
            .clone()
            .without("resource")
            .repeated()
            .map_or(Ok(()), |name| Err(Self::invalid_request(format!("{name} was given more than once"))))
    }
}

/// Whether a space-separated list, such as a scope, has this word.
pub fn has_word(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}
