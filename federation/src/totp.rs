//! One-time codes (RFC 6238: six digits, 30 seconds, SHA-1, which every authenticator supports) and recovery codes.

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use placet_domain::Timestamp;
use totp_rs::{Algorithm, Secret, TOTP};

use crate::master_key::MasterKey;
use crate::{Result, secret};

const STEP_SECONDS: i64 = 30;
const PURPOSE: &str = "totp";

pub struct Totp(TOTP);

impl Totp {
    fn new(seed: Vec<u8>) -> Self {
        Self(TOTP::new_unchecked(Algorithm::SHA1, 6, 0, STEP_SECONDS as u64, seed))
    }

    pub fn generate() -> Result<Self> {
        Ok(Self::new(secret::random_bytes::<20>()?.into()))
    }

    /// Base32 as authenticators show it. `None` if it is not that, or is shorter than 80 bits.
    pub fn parse(text: &str) -> Option<Self> {
        Secret::Encoded(text.replace([' ', '='], "").to_uppercase())
            .to_bytes()
            .ok()
            .filter(|seed| seed.len() >= 10)
            .map(Self::new)
    }

    pub fn seal(&self, master: &MasterKey) -> Result<String> {
        master.seal(PURPOSE, &self.0.secret)
    }

    pub fn open(master: &MasterKey, sealed: &str) -> Result<Self> {
        master.open(PURPOSE, sealed).map(Self::new)
    }

    pub fn key(&self) -> String {
        self.0.get_secret_base32()
    }

    /// What the QR code holds.
    pub fn address(&self, issuer: &str, account: &str) -> String {
        let [issuer, account] = [issuer, account].map(|text| utf8_percent_encode(text, NON_ALPHANUMERIC));
        format!("otpauth://totp/{issuer}:{account}?secret={}&issuer={issuer}", self.key())
    }

    pub fn code_at(&self, time: Timestamp) -> String {
        self.0.generate(time.seconds().unsigned_abs())
    }

    /// The time step that the code belongs to, if it is this one or a neighbour.
    pub fn step_of(&self, code: &str, now: Timestamp) -> Option<i64> {
        let (code, current) = (code.replace(' ', ""), now.seconds() / STEP_SECONDS);
        (current - 1..=current + 1)
            .rev()
            .find(|step| secret::same(&self.code_at((step * STEP_SECONDS * 1000).into()), &code))
    }
}

/// Ten codes of 80 bits each, which is enough to store them under a fast hash.
pub fn recovery_codes() -> Result<Vec<String>> {
    let code = |_| Ok(secret::random_bytes::<10>()?.chunks(2).map(hex::encode).collect::<Vec<_>>().join("-"));
    (0..10).map(code).collect()
}

pub fn recovery_hash(code: &str) -> String {
    secret::hash(&code.replace(['-', ' '], "").to_lowercase())
}
