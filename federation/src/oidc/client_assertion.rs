//! `private_key_jwt` (RFC 7523).

use josekit::jwk::{Jwk, JwkSet};
use josekit::jws::{ES256, JwsVerifier, PS256, RS256};
use placet_domain::Timestamp;
use placet_domain::catalog::application::Application;
use serde_json::Value;

use super::OauthError;
use super::authentication::refused;
use super::discovery::{DEVICE, INTROSPECT, PUSH, REVOKE, TOKEN};
use crate::keys::{unverified_part, verified_claims};
use crate::secret;

pub const TYPE: &str = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";
pub const ALGORITHMS: [&str; 3] = ["RS256", "PS256", "ES256"];
const SKEW_SECONDS: f64 = 60.0;
/// Used ids are kept until they expire, so that cannot be far off. Some libraries take an hour.
const LONGEST_SECONDS: f64 = 3600.0;

pub struct SpentId {
    pub id: String,
    pub expires_at: Timestamp,
}

fn verifier(algorithm: &str, key: &Jwk) -> Option<Box<dyn JwsVerifier>> {
    Some(match algorithm {
        "RS256" => Box::new(RS256.verifier_from_jwk(key).ok()?),
        "PS256" => Box::new(PS256.verifier_from_jwk(key).ok()?),
        "ES256" => Box::new(ES256.verifier_from_jwk(key).ok()?),
        _ => return None,
    })
}

/// What is wrong with a key set that an operator gives.
pub fn check_key_set(json: &str) -> Result<(), String> {
    let set = JwkSet::from_bytes(json).map_err(|error| format!("it is not a JSON Web Key Set: {error}"))?;
    if set.keys().iter().any(|key| key.parameter("d").is_some() || key.parameter("k").is_some()) {
        return Err("it holds a private key; give the public keys only".to_owned());
    }
    let usable =
        set.keys().iter().any(|key| ALGORITHMS.iter().any(|algorithm| verifier(algorithm, key).is_some()));
    if usable { Ok(()) } else { Err("it has no RSA (2048 bits or more) or P-256 signing key".to_owned()) }
}

/// The claims of a JWT that one of these keys has signed.
pub(crate) fn verify_with_set(token: &str, key_set: &str) -> Option<Value> {
    signed_by(token, key_set).map(|(claims, _)| claims)
}

/// The same, with what that key is known by.
pub(super) fn signed_by(token: &str, key_set: &str) -> Option<(Value, String)> {
    let (header, set) = (unverified_part(token, 0)?, JwkSet::from_bytes(key_set).ok()?);
    set.keys().into_iter().find_map(|key| {
        // The signature alone decides: a token need not name its key.
        let mut key = key.clone();
        key.set_parameter("kid", None).ok()?;
        verified_claims(token, verifier(header["alg"].as_str()?, &key)?.as_ref()).zip(known_by(&key))
    })
}

/// Its modulus or its point, which stay whatever else is edited in the set.
fn known_by(key: &Jwk) -> Option<String> {
    Some(key.parameter("n").or(key.parameter("x"))?.as_str()?.to_owned())
}

pub(super) fn keys_in(key_set: &str) -> Vec<String> {
    JwkSet::from_bytes(key_set).iter().flat_map(JwkSet::keys).filter_map(known_by).collect()
}

pub fn verify(
    token: &str,
    application: &Application,
    issuer: &str,
    now: Timestamp,
) -> Result<SpentId, OauthError> {
    let claims =
        application.oidc.jwks.as_ref().and_then(|keys| verify_with_set(token, keys)).ok_or_else(refused)?;
    let (id, now) = (application.id.as_str(), now.seconds() as f64);
    let is_placet = |audience: &Value| {
        ["", TOKEN, INTROSPECT, REVOKE, DEVICE, PUSH]
            .iter()
            .any(|path| *audience == format!("{issuer}{path}"))
    };
    let expires = claims["exp"].as_f64().unwrap_or(0.0);
    let jti = claims["jti"].as_str().unwrap_or_default();
    let rules = [
        (claims["iss"] == id && claims["sub"] == id, "iss and sub must be the application's id"),
        (
            claims["aud"].as_array().map_or(is_placet(&claims["aud"]), |all| all.iter().any(is_placet)),
            "aud must be the issuer",
        ),
        (now < expires + SKEW_SECONDS, "exp is missing or has passed"),
        (expires <= now + LONGEST_SECONDS + SKEW_SECONDS, "exp must be within an hour"),
        (claims["nbf"].as_f64().is_none_or(|start| start <= now + SKEW_SECONDS), "nbf has not come yet"),
        (!jti.is_empty(), "jti is required"),
    ];
    if let Some((_, fault)) = rules.into_iter().find(|(holds, _)| !holds) {
        return Err(OauthError::invalid_client(format!("client_assertion: {fault}")));
    }
    let expires_at = Timestamp::from(((expires + SKEW_SECONDS + 1.0) * 1000.0) as i64);
    Ok(SpentId { id: secret::hash(&format!("assertion {id} {jti}")), expires_at })
}
