//! How an application proves who it is at the token, introspection and revocation endpoints.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use placet_domain::Timestamp;
use placet_domain::catalog::application::Application;

use super::OauthError;
use super::client_assertion::{self, SpentId};
use crate::keys::unverified_part;
use crate::parameters::Parameters;
use crate::secret;

pub struct Credentials {
    pub id: String,
    proof: Proof,
}

enum Proof {
    None,
    /// The readings of the secret. RFC 6749 form-encodes it inside Basic; many libraries do not.
    Secret(Vec<String>),
    Assertion(String),
}

impl Credentials {
    pub fn read(authorization: Option<&str>, form: &Parameters) -> Result<Self, OauthError> {
        let basic = authorization.and_then(|header| scheme_value(header, "Basic"));
        let named = form.owned("client_id");
        let (id, proof) = match (basic, form.owned("client_secret"), form.owned("client_assertion")) {
            (None, None, None) => (named.clone(), Proof::None),
            (None, Some(secret), None) => (named.clone(), Proof::Secret(vec![secret])),
            (Some(basic), None, None) => read_basic(basic).ok_or_else(refused)?,
            // Some libraries send the secret both ways.
            (Some(basic), Some(secret), None) => match read_basic(basic).ok_or_else(refused)? {
                (id, Proof::Secret(readings)) if readings.contains(&secret) => {
                    (id, Proof::Secret(vec![secret]))
                }
                _ => {
                    return Err(OauthError::invalid_request(
                        "the secrets in the header and in the form differ",
                    ));
                }
            },
            (None, None, Some(token))
                if form.get("client_assertion_type") == Some(client_assertion::TYPE) =>
            {
                (
                    unverified_part(&token, 1).and_then(|claims| claims["sub"].as_str().map(str::to_owned)),
                    Proof::Assertion(token),
                )
            }
            (None, None, Some(_)) => {
                return Err(OauthError::invalid_request("client_assertion_type must be jwt-bearer"));
            }
            _ => return Err(OauthError::invalid_request("use one way of authenticating, not two")),
        };
        let id = id.filter(|id| named.is_none_or(|named| named == *id)).ok_or_else(refused)?;
        Ok(Self { id, proof })
    }

    pub fn of_secret((id, secret): (&str, &str)) -> Self {
        Self { id: id.to_owned(), proof: Proof::Secret(vec![secret.to_owned()]) }
    }

    /// For an assertion, gives the id that the caller must check has not been used before.
    pub fn verify(
        &self,
        application: &Application,
        secret_hashes: &[String],
        issuer: &str,
        now: Timestamp,
    ) -> Result<Option<SpentId>, OauthError> {
        match (&self.proof, application.oidc.public) {
            (Proof::None, true) => Ok(None),
            (Proof::Secret(readings), false)
                if readings
                    .iter()
                    .any(|text| secret_hashes.iter().any(|hash| secret::same(&secret::hash(text), hash))) =>
            {
                Ok(None)
            }
            (Proof::Assertion(token), false) => {
                client_assertion::verify(token, application, issuer, now).map(Some)
            }
            _ => Err(refused()),
        }
    }

    /// Which of [`all_credentials`] has been shown.
    pub fn shown(&self, application: &Application, secret_hashes: &[String]) -> Option<String> {
        match &self.proof {
            Proof::Secret(readings) => {
                readings.iter().map(|text| secret::hash(text)).find(|own| secret_hashes.contains(own))
            }
            Proof::Assertion(token) => {
                Some(client_assertion::signed_by(token, application.oidc.jwks.as_ref()?)?.1)
            }
            Proof::None => None,
        }
    }
}

/// A text for each secret and key that works now. They are not for others' eyes.
pub fn all_credentials(key_set: Option<&str>, secret_hashes: Vec<String>) -> Vec<String> {
    [secret_hashes, key_set.map(client_assertion::keys_in).unwrap_or_default()].concat()
}

fn read_basic(encoded: &str) -> Option<(Option<String>, Proof)> {
    let pair = String::from_utf8(STANDARD.decode(encoded).ok()?).ok()?;
    let (id, secret) = pair.split_once(':')?;
    let decode =
        |text: &str| Parameters::parse(format!("v={}", text.replace('&', "%26"))).text("v").to_owned();
    // Some libraries send a public application's id this way, with nothing after the colon.
    let proof =
        if secret.is_empty() { Proof::None } else { Proof::Secret(vec![decode(secret), secret.to_owned()]) };
    Some((Some(decode(id)), proof))
}

pub fn refused() -> OauthError {
    OauthError::invalid_client("the application's id or credentials are missing or wrong")
}

/// What follows `scheme` in an `Authorization` header.
pub fn scheme_value<'a>(header: &'a str, scheme: &str) -> Option<&'a str> {
    header
        .split_once(' ')
        .filter(|(name, _)| name.eq_ignore_ascii_case(scheme))
        .map(|(_, value)| value.trim())
}
