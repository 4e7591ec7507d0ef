//! Random tokens, and the hashes under which they are stored.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;

use crate::Result;

pub fn random_bytes<const LENGTH: usize>() -> Result<[u8; LENGTH]> {
    let mut bytes = [0; LENGTH];
    openssl::rand::rand_bytes(&mut bytes)?;
    Ok(bytes)
}

/// 256 random bits, safe in an address and in a cookie.
pub fn token() -> Result<String> {
    Ok(URL_SAFE_NO_PAD.encode(random_bytes::<32>()?))
}

pub fn sha256(bytes: &[u8]) -> [u8; 32] {
    openssl::sha::sha256(bytes)
}

/// A fast hash, for secrets that are too long to guess. Passwords need [`crate::password`].
pub fn hash(secret: &str) -> String {
    URL_SAFE_NO_PAD.encode(sha256(secret.as_bytes()))
}

/// Compares in constant time.
pub fn same(one: &str, other: &str) -> bool {
    one.len() == other.len() && openssl::memcmp::eq(one.as_bytes(), other.as_bytes())
}

/// HMAC-SHA256.
pub fn hmac(key: &[u8], message: &[u8]) -> Result<Vec<u8>> {
    let key = openssl::pkey::PKey::hmac(key)?;
    Ok(openssl::sign::Signer::new(openssl::hash::MessageDigest::sha256(), &key)?
        .sign_oneshot_to_vec(message)?)
}
