//! A person's ways in, and an administrator's view of them.

use placet_domain::people::person::Person;
use placet_domain::sign_in::identity::{Credentials, Mishap};
use placet_domain::sign_in::passkey::Unfit;
use placet_domain::{Refusal, Timestamp};
use qrcode::types::QrError;
use qrcode::{Color, QrCode};
use serde::Serialize;

use super::sign_in::{Ceremony, Means};

#[derive(Debug, Default, Serialize)]
pub struct Account {
    pub person: Option<Person>,
    pub credentials: Credentials,
    pub identities: Vec<IdentityRow>,
    pub means: Vec<Means>,
    pub takes_passwords: bool,
    /// Why there can be no passkeys here.
    pub unfit: Option<Unfit>,
    pub done: Option<Done>,
    pub mishap: Option<Mishap>,
    pub refusal: Option<Refusal>,
}

#[derive(Debug, Serialize)]
pub struct IdentityRow {
    name: String,
    key: String,
    linked_at: Timestamp,
}

#[derive(Clone, Copy, Debug, Serialize, strum::VariantArray)]
#[serde(rename_all = "kebab-case")]
pub enum Done {
    PasswordChanged,
    TotpRemoved,
    Linked,
    Unlinked,
    PasswordRemoved,
    PasskeyAdded,
    PasskeyRenamed,
    PasskeyRemoved,
}

impl Account {
    #[must_use]
    pub fn about(self, person: &Person, credentials: Credentials, means: Vec<Means>) -> Self {
        let identities = credentials.identities.iter().map(|own| IdentityRow {
            name: means
                .iter()
                .find(|means| means.id == own.provider)
                .map_or_else(|| own.provider.to_string(), |means| means.name.clone()),
            key: own.subject_hash.clone(),
            linked_at: own.linked_at,
        });
        Self { person: Some(person.clone()), identities: identities.collect(), credentials, means, ..self }
    }
}

#[derive(Debug, Serialize)]
pub struct Enrol {
    pub action: String,
    pub address: String,
    pub key: String,
    /// The secret, sealed for the way back.
    pub pending: String,
    /// The QR code as an SVG path, in a square of `side` that includes its margin.
    pub path: String,
    pub side: usize,
    pub wrong: bool,
    pub sample_code: Option<String>,
}

impl Enrol {
    pub fn new(action: String, address: String, key: String, pending: String) -> Result<Self, QrError> {
        const MARGIN: usize = 4;
        let code = QrCode::new(&address)?;
        let dark = code.to_colors().into_iter().enumerate().filter(|(_, colour)| *colour == Color::Dark);
        let path = dark
            .map(|(at, _)| format!("M{} {}h1v1h-1z", at % code.width() + MARGIN, at / code.width() + MARGIN))
            .collect();
        Ok(Self {
            action,
            address,
            key,
            pending,
            path,
            side: code.width() + 2 * MARGIN,
            wrong: false,
            sample_code: None,
        })
    }
}

#[derive(Debug, Serialize)]
pub struct RecoveryCodes {
    pub codes: Vec<String>,
    pub next: String,
}

#[derive(Debug, Default, Serialize)]
pub struct AddPasskey {
    pub action: String,
    pub name: String,
    pub passkey: Ceremony,
    pub mishap: Option<Mishap>,
    pub refusal: Option<Refusal>,
}

/// Asks for the mailed link that `confirm_first_factor` wants.
#[derive(Debug, Default, Serialize)]
pub struct SecondProof {
    pub action: String,
    /// `None` for someone who has none.
    pub address: Option<String>,
    pub is_mailed: bool,
    pub refusal: Option<Refusal>,
}

super::templates!(AddPasskey => "add-passkey", SecondProof => "second-proof", Account => "account", Enrol => "enrol", RecoveryCodes => "recovery-codes");
