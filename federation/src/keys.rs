//! The keys that sign what applications are told.

use std::collections::HashSet;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use josekit::jwe::{self, JweAlgorithm};
use josekit::jwk::KeyPair;
use josekit::jws::{self, ES256, JwsHeader, JwsSigner, JwsVerifier, RS256};
use openssl::asn1::Asn1Time;
use openssl::bn::BigNum;
use openssl::hash::MessageDigest;
use openssl::pkey::{PKey, Private};
use openssl::x509::{X509, X509NameBuilder};
use placet_domain::catalog::application::Algorithm;
use placet_domain::sign_in::signing_key::{KeyKind, Phase, SealedKey};
use placet_domain::{Span, Timestamp};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::master_key::MasterKey;
use crate::{Error, Result, secret};

/// How soon a running process notices a rotation.
pub const RELOAD_AFTER: Duration = Duration::from_secs(1);

const MOST_REMEMBERED: usize = 10_000;
const TOKEN_KEYS: &[KeyKind] = &[KeyKind::Rs256, KeyKind::Es256];

pub fn generate(master: &MasterKey, kind: KeyKind, now: Timestamp) -> Result<SealedKey> {
    let id = hex::encode(secret::random_bytes::<8>()?);
    let mut pem = match kind {
        KeyKind::Es256 | KeyKind::Audit => ES256.generate_key_pair()?.to_pem_private_key(),
        _ => RS256.generate_key_pair(2048)?.to_pem_private_key(),
    };
    if !TOKEN_KEYS.contains(&kind) {
        pem.extend(certificate(&id, &PKey::private_key_from_pem(&pem)?, now)?.to_pem()?);
    }
    Ok(SealedKey { sealed: master.seal(&id, &pem)?, id, kind, signs_from: now })
}

/// Self-signed: in SAML a certificate only wraps a key that is trusted through the metadata.
fn certificate(id: &str, key: &PKey<Private>, now: Timestamp) -> Result<X509> {
    let mut name = X509NameBuilder::new()?;
    name.append_entry_by_text("CN", &format!("Placet {id}"))?;
    let name = name.build();
    let mut builder = X509::builder()?;
    builder.set_version(2)?;
    builder.set_serial_number(&*BigNum::from_hex_str(id)?.to_asn1_integer()?)?;
    builder.set_subject_name(&name)?;
    builder.set_issuer_name(&name)?;
    builder.set_not_before(&*Asn1Time::from_unix((now - Span::days(1)).seconds())?)?;
    builder.set_not_after(&*Asn1Time::from_unix((now + Span::days(3650)).seconds())?)?;
    builder.set_pubkey(key)?;
    builder.sign(key, MessageDigest::sha256())?;
    Ok(builder.build())
}

struct JoseKey {
    signer: Box<dyn JwsSigner>,
    verifier: Box<dyn JwsVerifier>,
    public: Value,
}

pub struct CertifiedKey {
    pub(crate) private: PKey<Private>,
    /// DER, in Base64.
    pub(crate) certificate: String,
}

/// One key, as each protocol needs it.
struct Opened {
    jose: JoseKey,
    certified: Option<CertifiedKey>,
}

impl Opened {
    fn new(master: &MasterKey, key: &SealedKey) -> Result<Self> {
        let bundle = master.open(&key.id, &key.sealed)?;
        let private = PKey::private_key_from_pem(&bundle)?;
        let pem = private.private_key_to_pem_pkcs8()?;
        let (signer, verifier, mut public): (Box<dyn JwsSigner>, Box<dyn JwsVerifier>, _) =
            if matches!(key.kind, KeyKind::Es256 | KeyKind::Audit) {
                let public = ES256.key_pair_from_pem(&pem)?.to_jwk_public_key();
                (
                    Box::new(ES256.signer_from_pem(&pem)?),
                    Box::new(ES256.verifier_from_pem(private.public_key_to_pem()?)?),
                    public,
                )
            } else {
                let public = RS256.key_pair_from_pem(&pem)?.to_jwk_public_key();
                (
                    Box::new(RS256.signer_from_pem(&pem)?),
                    Box::new(RS256.verifier_from_pem(private.public_key_to_pem()?)?),
                    public,
                )
            };
        public.set_key_id(&key.id);
        public.set_key_use("sig");
        if key.kind == KeyKind::Decryption {
            public.set_key_use("enc");
            public.set_algorithm("RSA-OAEP-256");
        }
        let certificate = X509::from_pem(&bundle).and_then(|own| own.to_der()).ok();
        let certified =
            certificate.map(|der| CertifiedKey { private, certificate: openssl::base64::encode_block(&der) });
        Ok(Self { jose: JoseKey { signer, verifier, public: serde_json::to_value(&public)? }, certified })
    }
}

struct Loaded {
    sealed: Vec<SealedKey>,
    opened: Vec<Opened>,
    /// The hashes of tokens whose signature was good. An application shows the same token for minutes.
    verified: Mutex<HashSet<[u8; 32]>>,
}

type Source =
    dyn Fn() -> std::result::Result<Vec<SealedKey>, Box<dyn std::error::Error + Send + Sync>> + Send + Sync;

/// The stored keys, opened once and kept in step with the store.
pub struct Keys {
    pub master: MasterKey,
    source: Box<Source>,
    cache: Mutex<Option<(Instant, Arc<Loaded>)>>,
}

impl Keys {
    pub fn new(master: MasterKey, source: Box<Source>) -> Self {
        Self { master, source, cache: Mutex::default() }
    }

    pub fn ring(&self, now: Timestamp) -> Result<KeyRing> {
        let cache = || self.cache.lock().unwrap_or_else(PoisonError::into_inner);
        let cached = cache().clone();
        if let Some((_, loaded)) = cached.clone().filter(|(at, _)| at.elapsed() < RELOAD_AFTER) {
            return Ok(KeyRing { loaded, now });
        }
        let (asked_at, sealed) = (Instant::now(), (self.source)().map_err(Error::KeySource)?);
        let loaded = match cached {
            Some((_, same)) if same.sealed == sealed => same,
            _ => Arc::new(Loaded {
                opened: sealed.iter().map(|key| Opened::new(&self.master, key)).collect::<Result<_>>()?,
                sealed,
                verified: Mutex::default(),
            }),
        };
        *cache() = Some((asked_at, loaded.clone()));
        Ok(KeyRing { loaded, now })
    }
}

fn key_set<'a>(keys: impl Iterator<Item = (&'a SealedKey, &'a Opened)>) -> Value {
    json!({ "keys": keys.map(|(_, opened)| &opened.jose.public).collect::<Vec<_>>() })
}

/// The keys as they stand at one moment.
pub struct KeyRing {
    loaded: Arc<Loaded>,
    pub now: Timestamp,
}

impl KeyRing {
    /// Those that sign come first.
    fn published(&self) -> impl Iterator<Item = (&SealedKey, &Opened)> {
        let Loaded { sealed, opened, .. } = &*self.loaded;
        let in_phase = move |phase| {
            sealed.iter().zip(opened).filter(move |(key, _)| key.phase(sealed, self.now) == phase)
        };
        [Phase::Signing, Phase::Next, Phase::Previous].into_iter().flat_map(in_phase)
    }

    fn of_kind(&self, kinds: &'static [KeyKind]) -> impl Iterator<Item = (&SealedKey, &Opened)> {
        self.published().filter(move |(key, _)| kinds.contains(&key.kind))
    }

    fn certified(&self, kinds: &'static [KeyKind]) -> impl Iterator<Item = &CertifiedKey> {
        self.of_kind(kinds).filter_map(|(_, opened)| opened.certified.as_ref())
    }

    pub(crate) fn saml_keys(&self) -> impl Iterator<Item = &CertifiedKey> {
        self.certified(&[KeyKind::Saml])
    }

    pub(crate) fn saml_signer(&self) -> Result<&CertifiedKey> {
        self.saml_keys().next().ok_or(Error::NoKey(KeyKind::Saml))
    }

    pub(crate) fn upstream_signer(&self) -> Result<&CertifiedKey> {
        self.certified(&[KeyKind::Upstream]).next().ok_or(Error::NoKey(KeyKind::Upstream))
    }

    pub(crate) fn decryption_keys(&self) -> impl Iterator<Item = &CertifiedKey> {
        self.certified(&[KeyKind::Decryption])
    }

    /// Each with its `use` in SAML metadata. Only the current key is offered for encryption.
    pub(crate) fn upstream_certificates(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let signing = self.certified(&[KeyKind::Upstream]).map(|key| ("signing", key));
        signing
            .chain(self.decryption_keys().take(1).map(|key| ("encryption", key)))
            .map(|(purpose, key)| (purpose, key.certificate.as_str()))
    }

    /// Those that are in use in SAML, as DER in Base64.
    pub fn certificates(&self) -> Vec<String> {
        let in_use = [self.saml_signer().ok(), self.upstream_signer().ok(), self.decryption_keys().next()];
        in_use.into_iter().flatten().map(|key| key.certificate.clone()).collect()
    }

    /// Those that a service provider must trust, as PEM. There are two while the key is rotated.
    pub fn saml_certificates(&self) -> Vec<String> {
        let pem = |key: &CertifiedKey| {
            let lines = Vec::from_iter(key.certificate.as_bytes().chunks(64).map(String::from_utf8_lossy));
            format!("-----BEGIN CERTIFICATE-----\n{}\n-----END CERTIFICATE-----", lines.join("\n"))
        };
        self.saml_keys().map(pem).collect()
    }

    pub fn jwks(&self) -> Value {
        key_set(self.of_kind(TOKEN_KEYS))
    }

    pub fn upstream_jwks(&self) -> Value {
        // A provider picks any key that is offered for encryption, so one that is on its way out is not.
        let is_leaving = |key: &SealedKey| key.phase(&self.loaded.sealed, self.now) == Phase::Previous;
        let offered = self
            .of_kind(&[KeyKind::Upstream])
            .chain(self.of_kind(&[KeyKind::Decryption]).filter(|(key, _)| !is_leaving(key)));
        key_set(offered)
    }

    /// `token_type` is the header's `typ`, which keeps one kind of token from passing for another.
    pub fn sign(&self, algorithm: Algorithm, token_type: &str, claims: &impl Serialize) -> Result<String> {
        self.sign_with(algorithm.into(), token_type, claims)
    }

    /// A checkpoint or a receipt; see [`crate::proof`].
    pub fn sign_proof(&self, document_type: &str, content: &impl Serialize) -> Result<String> {
        self.sign_with(KeyKind::Audit, document_type, content)
    }

    /// In PEM.
    pub fn audit_public_key(&self) -> Result<String> {
        let key = self.certified(&[KeyKind::Audit]).next().ok_or(Error::NoKey(KeyKind::Audit))?;
        Ok(String::from_utf8_lossy(&key.private.public_key_to_pem()?).into_owned())
    }

    pub(crate) fn sign_for_upstream(&self, claims: &Value) -> Result<String> {
        self.sign_with(KeyKind::Upstream, "JWT", claims)
    }

    fn sign_with(&self, kind: KeyKind, token_type: &str, claims: &impl Serialize) -> Result<String> {
        let (key, opened) = self.published().find(|(key, _)| key.kind == kind).ok_or(Error::NoKey(kind))?;
        let mut header = JwsHeader::new();
        header.set_token_type(token_type);
        header.set_key_id(&key.id);
        Ok(jws::serialize_compact(&serde_json::to_vec(claims)?, &header, opened.jose.signer.as_ref())?)
    }

    pub(crate) fn decrypt_token(&self, token: &str) -> Option<String> {
        let header = unverified_part(token, 0).filter(|header| header.get("zip").is_none())?;
        let algorithm =
            [jwe::RSA_OAEP_256, jwe::RSA_OAEP].into_iter().find(|own| header["alg"] == own.name())?;
        self.decryption_keys().find_map(|key| {
            let decrypter =
                algorithm.decrypter_from_pem(key.private.private_key_to_pem_pkcs8().ok()?).ok()?;
            String::from_utf8(jwe::deserialize_compact(token, &decrypter).ok()?.0).ok()
        })
    }

    /// The claims of a token of this type that one of the keys has signed. Its times are not checked.
    pub fn verify<T: DeserializeOwned>(&self, token_type: &str, token: &str) -> Option<T> {
        let header = unverified_part(token, 0)?;
        let (_, Opened { jose, .. }) = self
            .of_kind(TOKEN_KEYS)
            .find(|(key, _)| header["kid"] == key.id && header["typ"] == token_type)?;
        let hash = secret::sha256(token.as_bytes());
        let verified = || self.loaded.verified.lock().unwrap_or_else(PoisonError::into_inner);
        if verified().contains(&hash) {
            return serde_json::from_value(unverified_part(token, 1)?).ok();
        }
        let claims = verified_claims(token, jose.verifier.as_ref())?;
        let mut verified = verified();
        if verified.len() >= MOST_REMEMBERED {
            verified.clear();
        }
        verified.insert(hash);
        Some(claims)
    }
}

/// The header (0) or the claims (1) of a JWT, for finding the key that verifies it.
pub fn unverified_part(token: &str, index: usize) -> Option<Value> {
    use base64::Engine;
    let json = base64::engine::general_purpose::URL_SAFE_NO_PAD.decode(token.split('.').nth(index)?).ok()?;
    serde_json::from_slice(&json).ok().filter(Value::is_object)
}

pub(crate) fn verified_claims<T: DeserializeOwned>(token: &str, verifier: &dyn JwsVerifier) -> Option<T> {
    serde_json::from_slice(&jws::deserialize_compact(token, verifier).ok()?.0).ok()
}
