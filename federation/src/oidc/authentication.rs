//! How an application proves who it is at the token endpoint.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::OauthError;
use crate::parameters::Parameters;
use crate::secret;

pub struct Credentials {
    pub id: String,
    /// The readings of the secret. RFC 6749 form-encodes it inside Basic; many libraries do not.
    secrets: Vec<String>,
}

impl Credentials {
    pub fn read(authorization: Option<&str>, form: &Parameters) -> Result<Self, OauthError> {
        let Some(basic) = authorization.and_then(|header| scheme_value(header, "Basic")) else {
            let id = form.owned("client_id").ok_or_else(refused)?;
            return Ok(Self { id, secrets: Vec::from_iter(form.owned("client_secret")) });
        };
        if form.get("client_secret").is_some() {
            return Err(OauthError::invalid_request("use one way of authenticating, not two"));
        }
        let pair = STANDARD
            .decode(basic)
            .ok()
            .and_then(|bytes| String::from_utf8(bytes).ok())
            .ok_or_else(refused)?;
        let (id, secret) = pair.split_once(':').ok_or_else(refused)?;
        let decode =
            |text: &str| Parameters::parse(format!("v={}", text.replace('&', "%26"))).text("v").to_owned();
        let id = decode(id);
        if form.get("client_id").is_some_and(|other| other != id) {
            return Err(refused());
        }
        Ok(Self { id, secrets: vec![decode(secret), secret.to_owned()] })
    }

    pub fn matches(&self, secret_hash: &str) -> bool {
        self.secrets.iter().any(|secret| secret::same(&secret::hash(secret), secret_hash))
    }
}

pub fn refused() -> OauthError {
    OauthError::new("invalid_client", "the application's id or credentials are missing or wrong")
}

/// What follows `scheme` in an `Authorization` header.
pub fn scheme_value<'a>(header: &'a str, scheme: &str) -> Option<&'a str> {
    header
        .split_once(' ')
        .filter(|(name, _)| name.eq_ignore_ascii_case(scheme))
        .map(|(_, value)| value.trim())
}
