//! Checkpoints and receipts are JWS documents, which the public key alone verifies.

use josekit::jws::ES256;
use serde::de::DeserializeOwned;

use crate::keys::{unverified_part, verified_claims};

pub fn verify<T: DeserializeOwned>(public_pem: &str, document_type: &str, token: &str) -> Option<T> {
    let token = token.trim();
    unverified_part(token, 0).filter(|header| header["typ"] == document_type)?;
    verified_claims(token, &ES256.verifier_from_pem(public_pem.trim()).ok()?)
}
