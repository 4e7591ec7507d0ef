//! The keys that sign what applications are told.

use josekit::jws::{self, JwsHeader, JwsSigner, JwsVerifier, RS256};
use openssl::pkey::PKey;
use openssl::rsa::Rsa;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::master_key::MasterKey;
use crate::{Error, Result, secret};

pub const ALGORITHM: &str = "RS256";

/// A new key's id, and the key sealed for the store.
pub fn generate(master: &MasterKey) -> Result<(String, String)> {
    let id = hex::encode(secret::random_bytes::<8>()?);
    let pem = PKey::from_rsa(Rsa::generate(2048)?)?.private_key_to_pem_pkcs8()?;
    let sealed = master.seal(&id, &pem)?;
    Ok((id, sealed))
}

pub struct SigningKey {
    id: String,
    signer: Box<dyn JwsSigner>,
    verifier: Box<dyn JwsVerifier>,
    public: Value,
}

impl SigningKey {
    pub fn open(master: &MasterKey, id: &str, sealed: &str) -> Result<Self> {
        let pem = master.open(id, sealed)?;
        let mut public = RS256.key_pair_from_pem(&pem)?.to_jwk_public_key();
        public.set_key_id(id);
        public.set_key_use("sig");
        Ok(Self {
            id: id.to_owned(),
            signer: Box::new(RS256.signer_from_pem(&pem)?),
            verifier: Box::new(RS256.verifier_from_jwk(&public)?),
            public: serde_json::to_value(&public)?,
        })
    }
}

/// The published keys, oldest first. The last one signs.
pub struct KeyRing(pub Vec<SigningKey>);

impl KeyRing {
    pub fn jwks(&self) -> Value {
        json!({ "keys": self.0.iter().map(|key| &key.public).collect::<Vec<_>>() })
    }

    /// `kind` is the header's `typ`, which keeps one kind of token from passing for another.
    pub fn sign(&self, kind: &str, claims: &impl Serialize) -> Result<String> {
        let key = self.0.last().ok_or_else(|| Error::NoKey(ALGORITHM.to_owned()))?;
        let mut header = JwsHeader::new();
        header.set_token_type(kind);
        header.set_key_id(&key.id);
        Ok(jws::serialize_compact(&serde_json::to_vec(claims)?, &header, key.signer.as_ref())?)
    }

    /// The claims of a token of this kind that one of the keys has signed. Its times are not checked.
    pub fn verify<T: DeserializeOwned>(&self, kind: &str, token: &str) -> Option<T> {
        let verifier = |header: &JwsHeader| {
            let key = self
                .0
                .iter()
                .find(|key| header.key_id() == Some(&key.id) && header.token_type() == Some(kind));
            Ok(key.map(|key| key.verifier.as_ref()))
        };
        let (claims, _) = jws::deserialize_compact_with_selector(token, verifier).ok()?;
        serde_json::from_slice(&claims).ok()
    }
}
