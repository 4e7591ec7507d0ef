//! Placet as a WebAuthn relying party. `webauthn-rs` makes the challenges and verifies the answers.

use std::time::Duration;

use placet_domain::PersonId;
use placet_domain::address::WebAddress;
use placet_domain::people::person::Person;
use placet_domain::sign_in::identity::Mishap;
use placet_domain::sign_in::passkey::{Passkey, Shown, Unfit, relying_party_id};
use serde::de::DeserializeOwned;
use serde_json::Value;
use webauthn_rs_core::WebauthnCore;
use webauthn_rs_core::error::WebauthnError;
use webauthn_rs_core::proto::{
    AttestationConveyancePreference, AuthenticationState, COSEAlgorithm, Credential, PublicKeyCredential,
    UserVerificationPolicy,
};

use crate::{Result, secret};

/// How long the browser's dialog stays open.
const TIMEOUT: Duration = Duration::from_secs(300);

type Outcome<T> = std::result::Result<T, Mishap>;

pub struct RelyingParty(WebauthnCore);

pub struct Challenge {
    /// For `navigator.credentials`, as JSON.
    pub options: String,
    /// What the answer is checked against. The browser must not be able to change it.
    pub state: Value,
}

/// What a browser sends back to sign in.
pub struct Assertion(PublicKeyCredential);

fn refused(cause: impl std::fmt::Display) -> Mishap {
    tracing::warn!(%cause, "a passkey was refused");
    Mishap::PasskeyRefused
}

fn mishap(cause: WebauthnError) -> Mishap {
    match cause {
        WebauthnError::UserNotVerified => Mishap::PasskeyUnverified,
        WebauthnError::CredentialPossibleCompromise => Mishap::PasskeyCopied,
        other => refused(other),
    }
}

fn read<T: DeserializeOwned>(json: &str) -> Outcome<T> {
    serde_json::from_str(json)
        .map_err(|cause| refused(format!("it is malformed at column {}", cause.column())))
}

fn id_of(credential_id: &[u8]) -> String {
    hex::encode(secret::sha256(credential_id))
}

/// It is stored on the device, and a federation id may be too long or say who the person is.
fn handle(person: &PersonId) -> [u8; 32] {
    secret::sha256(format!("passkey {person}").as_bytes())
}

fn shown(credential: &Credential, is_verified: bool) -> Outcome<Shown> {
    Ok(Shown {
        id: id_of(&credential.cred_id),
        credential: serde_json::to_string(credential).map_err(refused)?,
        is_synced: credential.backup_eligible,
        is_verified,
    })
}

fn credentials(passkeys: &[Passkey]) -> serde_json::Result<Vec<Credential>> {
    passkeys.iter().map(|own| serde_json::from_str(&own.credential)).collect()
}

impl Assertion {
    pub fn read(answer: &str) -> Outcome<Self> {
        read(answer).map(Self)
    }

    pub fn passkey_id(&self) -> String {
        id_of(&self.0.raw_id)
    }
}

impl RelyingParty {
    /// Answers count from this very origin alone: not from another port, and not from a subdomain.
    pub fn new(origin: &str) -> std::result::Result<Self, Unfit> {
        let origin = WebAddress::parse(origin).map_err(|_| Unfit::NotSecure)?;
        let (id, origins) = (relying_party_id(&origin)?, vec![origin.url().clone()]);
        Ok(Self(WebauthnCore::new_unsafe_experts_only(
            "Placet",
            id,
            origins,
            TIMEOUT,
            Some(false),
            Some(false),
        )))
    }

    /// The key is to stay on the device with the person's name, so that it can sign in by itself.
    pub fn begin_registration(&self, person: &Person, existing: &[Passkey]) -> Result<Challenge> {
        let builder = self
            .0
            .new_challenge_register_builder(
                &handle(&person.id),
                person.username.as_str(),
                person.name.as_str(),
            )?
            .attestation(AttestationConveyancePreference::None)
            .credential_algorithms(vec![COSEAlgorithm::ES256, COSEAlgorithm::EDDSA, COSEAlgorithm::RS256])
            .require_resident_key(true)
            .user_verification_policy(UserVerificationPolicy::Required)
            .exclude_credentials(Some(credentials(existing)?.into_iter().map(|own| own.cred_id).collect()));
        let (options, state) = self.0.generate_challenge_register(builder)?;
        Ok(Challenge {
            options: serde_json::to_string(&options.public_key)?,
            state: serde_json::to_value(state)?,
        })
    }

    pub fn register(&self, state: Value, answer: &str) -> Outcome<Shown> {
        let state = serde_json::from_value(state).map_err(refused)?;
        let credential = self.0.register_credential(&read(answer)?, &state, None).map_err(mishap)?;
        shown(&credential, credential.user_verified)
    }

    /// With no `passkeys`, any will do and it must verify its user. With some, it is a second step, where a touch is enough.
    pub fn begin_sign_in(&self, passkeys: &[Passkey]) -> Result<Challenge> {
        let policy = if passkeys.is_empty() {
            UserVerificationPolicy::Required
        } else {
            UserVerificationPolicy::Preferred
        };
        let builder = self.0.new_challenge_authenticate_builder(credentials(passkeys)?, Some(policy))?;
        let (options, mut state) = self.0.generate_challenge_authenticate(builder)?;
        state.set_allowed_credentials(Vec::new());
        Ok(Challenge {
            options: serde_json::to_string(&options.public_key)?,
            state: serde_json::to_value(state)?,
        })
    }

    /// `passkey` is the stored one that the assertion names, and `owner` whose it is.
    pub fn verify(
        &self,
        state: Value,
        Assertion(answer): &Assertion,
        passkey: &Passkey,
        owner: &PersonId,
    ) -> Outcome<Shown> {
        if answer.get_user_unique_id().is_some_and(|own| !own.is_empty() && own != handle(owner)) {
            return Err(refused("it names another person"));
        }
        let mut state: AuthenticationState = serde_json::from_value(state).map_err(refused)?;
        let mut credential: Credential = read(&passkey.credential)?;
        state.set_allowed_credentials(vec![Credential {
            // The challenge alone says whether the user must be verified.
            registration_policy: UserVerificationPolicy::Discouraged_DO_NOT_USE,
            // Phones back a key up after they have made it, and the library would refuse that as tampering.
            backup_eligible: credential.backup_eligible || is_backup_eligible(answer),
            ..credential.clone()
        }]);
        let result = self.0.authenticate_credential(answer, &state).map_err(mishap)?;
        credential.counter = result.counter();
        (credential.backup_eligible, credential.backup_state) =
            (result.backup_eligible(), result.backup_state());
        shown(&credential, result.user_verified())
    }
}

/// The flag BE, which follows the hash of the relying party's id. The signature covers it.
fn is_backup_eligible(answer: &PublicKeyCredential) -> bool {
    answer.response.authenticator_data.get(32).is_some_and(|flags| flags & 0b1000 != 0)
}
