//! Signatures as the Standard Webhooks specification has them.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use placet_domain::Timestamp;

use crate::{Result, secret};

const PREFIX: &str = "whsec_";

pub fn new_secret() -> Result<String> {
    Ok(format!("{PREFIX}{}", STANDARD.encode(secret::random_bytes::<32>()?)))
}

/// `None` unless the secret has the specification's form.
pub fn key_of(secret: &str) -> Option<Vec<u8>> {
    STANDARD.decode(secret.strip_prefix(PREFIX)?).ok().filter(|key| (24..=64).contains(&key.len()))
}

pub fn headers(key: &[u8], id: &str, body: &str, now: Timestamp) -> Result<[(&'static str, String); 3]> {
    let signature = STANDARD.encode(secret::hmac(key, format!("{id}.{}.{body}", now.seconds()).as_bytes())?);
    Ok([
        ("webhook-id", id.to_owned()),
        ("webhook-timestamp", now.seconds().to_string()),
        ("webhook-signature", format!("v1,{signature}")),
    ])
}
