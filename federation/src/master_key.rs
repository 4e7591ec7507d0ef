//! Seals the secrets that must be read back, so that a copy of the database does not give them away.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use openssl::symm::{Cipher, decrypt_aead, encrypt_aead};

use placet_domain::{ApplicationId, DirectoryId, LinkId, UpstreamId};

use crate::{Error, Result, secret};

const NONCE: usize = 12;
const TAG: usize = 16;

#[derive(Clone)]
pub struct MasterKey([u8; 32]);

impl MasterKey {
    /// `text` is random, not a passphrase: it is hashed once and not stretched.
    pub fn new(text: &str) -> Self {
        Self(secret::sha256(text.as_bytes()))
    }

    /// AES-256-GCM. `purpose` ties the result to its place, so that sealed values cannot be swapped.
    pub fn seal(&self, purpose: &str, plain: &[u8]) -> Result<String> {
        let (nonce, mut tag) = (secret::random_bytes::<NONCE>()?, [0; TAG]);
        let body =
            encrypt_aead(Cipher::aes_256_gcm(), &self.0, Some(&nonce), purpose.as_bytes(), plain, &mut tag)?;
        Ok(URL_SAFE_NO_PAD.encode([&nonce[..], &tag, &body].concat()))
    }

    /// For an identifier that is too easy to guess for a plain hash, such as a national number.
    pub fn keyed_hash(&self, text: &str) -> Result<String> {
        let key = secret::sha256(&[b"identifiers", &self.0[..]].concat());
        Ok(URL_SAFE_NO_PAD.encode(secret::hmac(&key, text.as_bytes())?))
    }

    /// A secret that follows from another, for whoever has this key.
    pub fn derived_token(&self, purpose: &str, from: &str) -> Result<String> {
        let key = secret::hmac(&self.0, purpose.as_bytes())?;
        Ok(URL_SAFE_NO_PAD.encode(secret::hmac(&key, from.as_bytes())?))
    }

    pub fn seal_webhook_secret(&self, application: &ApplicationId, secret: &str) -> Result<String> {
        self.seal(&format!("webhook {application}"), secret.as_bytes())
    }

    pub fn open_webhook_secret(&self, application: &ApplicationId, sealed: &str) -> Result<String> {
        Ok(String::from_utf8_lossy(&self.open(&format!("webhook {application}"), sealed)?).into_owned())
    }

    pub fn seal_client_secret(&self, upstream: &UpstreamId, secret: &str) -> Result<String> {
        self.seal(&format!("upstream {upstream}"), secret.as_bytes())
    }

    pub fn open_client_secret(&self, upstream: &UpstreamId, sealed: &str) -> Result<String> {
        Ok(String::from_utf8_lossy(&self.open(&format!("upstream {upstream}"), sealed)?).into_owned())
    }

    pub fn seal_bind_password(&self, directory: &DirectoryId, password: &str) -> Result<String> {
        self.seal(&format!("directory {directory}"), password.as_bytes())
    }

    /// Empty for a directory that is read anonymously.
    pub fn open_bind_password(&self, directory: &DirectoryId, sealed: Option<&str>) -> Result<String> {
        let Some(sealed) = sealed else { return Ok(String::new()) };
        Ok(String::from_utf8_lossy(&self.open(&format!("directory {directory}"), sealed)?).into_owned())
    }

    /// What a mailed link carries. The store knows only the id, which opens nothing without this key.
    pub fn link_token(&self, id: &LinkId) -> Result<String> {
        self.seal("link", id.as_str().as_bytes())
    }

    pub fn link_id(&self, token: &str) -> Option<LinkId> {
        String::from_utf8(self.open("link", token).ok()?).ok()?.parse().ok()
    }

    pub fn open(&self, purpose: &str, sealed: &str) -> Result<Vec<u8>> {
        let open = || {
            let bytes = URL_SAFE_NO_PAD.decode(sealed).ok()?;
            let (nonce, rest) = bytes.split_at_checked(NONCE)?;
            let (tag, body) = rest.split_at_checked(TAG)?;
            decrypt_aead(Cipher::aes_256_gcm(), &self.0, Some(nonce), purpose.as_bytes(), body, tag).ok()
        };
        open().ok_or(Error::WrongMasterKey)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sealed_value_opens_only_with_its_key_and_purpose() {
        let key = MasterKey::new("one");
        let sealed = key.seal("here", b"secret").unwrap();
        assert_eq!(key.open("here", &sealed).unwrap(), b"secret");
        assert!(key.open("there", &sealed).is_err());
        assert!(key.open("here", "AAAA").is_err());
        assert!(MasterKey::new("two").open("here", &sealed).is_err());
    }
}
