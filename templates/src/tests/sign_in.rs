use placet_domain::Level;
use placet_domain::assurance::Assurance;
use placet_domain::sign_in::identity::{Credentials, Identity, LinkedIdentity, Mishap};
use placet_domain::sign_in::passkey::{Passkey, Unfit};
use strum::VariantNames;

use super::*;
use crate::pages::account::*;
use crate::pages::device::*;

pub fn identity() -> Identity {
    let (provider, assurance) = ("up".parse().unwrap(), Assurance::password());
    Identity {
        provider,
        subject_hash: text(),
        assurance,
        name: text(),
        email: None,
        email_is_verified: false,
        signed_in_at: None,
        directory_id: None,
        card: Default::default(),
    }
}

pub fn ceremony() -> Ceremony {
    Ceremony { options: text(), challenge: text(), elsewhere: Some(text()) }
}

pub fn passkey(used_at: Option<Timestamp>) -> Passkey {
    Passkey {
        id: text(),
        name: text(),
        is_synced: used_at.is_some(),
        created_at: now(),
        used_at,
        credential: text(),
    }
}

impl Renderer {
    pub(super) fn sign_in_pages(&mut self) {
        let means = || {
            vec![Means {
                id: identity().provider,
                name: text(),
                level: Level::CARD,
                existing_only: false,
                has_domains: true,
            }]
        };
        let mishap =
            |kind: &str| serde_json::from_value::<Mishap>(json!({"kind": kind, "name": HOSTILE})).ok();
        for kind in Mishap::VARIANTS {
            let matching = Some(Matching { provider: text(), can_create: true });
            self.check(SignIn {
                mishap: Some(mishap(kind).unwrap()),
                means: means(),
                matching,
                ..SignIn::default()
            });
        }
        for can_enrol in [true, false] {
            self.check(SignIn { is_short: true, can_enrol, ..SignIn::default() });
            self.check(SignIn {
                is_short: true,
                can_enrol,
                can_add_passkey: true,
                without_level: Some(text()),
                ..SignIn::default()
            });
            self.check(SignIn {
                is_short: can_enrol,
                passkey: Some(ceremony()),
                takes_name: true,
                takes_password: can_enrol,
                asks_name_first: true,
                ..SignIn::default()
            });
            self.check(ResetForm { query: text(), is_for_recovery: can_enrol, has_directory: true });
            self.check(SecondProof { address: can_enrol.then(text), ..SecondProof::default() });
        }
        self.check(CodeForm {
            action: text(),
            query: text(),
            wrong: true,
            paused_until: Some(now()),
            sample_code: Some(text()),
            ..CodeForm::default()
        });
        self.check(DeviceCode { code: text(), refusal: Some(Refusal::UnknownDeviceCode) });
        for offline_for in [None, Some(Span::days(30))] {
            self.check(DeviceConsent {
                action: text(),
                code: text(),
                application: text(),
                person: text(),
                client: Some(text()),
                held: roles(),
                reads_profile: true,
                reads_email: true,
                governs: true,
                offline_for,
            });
        }
        self.check(CardPrompt { image: text(), onward: text() });
        self.check(Registration {
            query: text(),
            application: Some(text()),
            name: text(),
            email: text(),
            refusal: None,
        });
        self.check(SecondProof { address: Some(text()), is_mailed: true, ..SecondProof::default() });
        self.check(AddPasskey {
            name: text(),
            passkey: ceremony(),
            mishap: mishap("expired"),
            ..AddPasskey::default()
        });
        self.check(CodeForm { passkey: Some(ceremony()), is_for_recovery: true, ..CodeForm::default() });
        self.check(PasskeyDetour {});
        self.check(Enrol::new(text(), text(), text(), text()).unwrap());
        self.check(RecoveryCodes { codes: vec![text()], next: text() });
        self.check(SampleProvider { name: HOSTILE, people: vec![(text(), text())], cancel: text() });
        for (done, number) in Done::VARIANTS.iter().zip(0..) {
            let linked = LinkedIdentity {
                provider: identity().provider,
                subject_hash: text(),
                card: Default::default(),
                linked_at: now(),
            };
            let credentials = Credentials {
                has_password: number > 0,
                directory: (number == 2).then(text),
                has_totp: number > 1,
                recovery_codes: 1,
                identities: vec![linked; number],
                passkeys: if number > 2 { vec![passkey(None), passkey(Some(now()))] } else { vec![] },
            };
            self.check(
                Account {
                    done: Some(*done),
                    mishap: mishap("cancelled"),
                    takes_passwords: true,
                    unfit: Unfit::VARIANTS.get(number).copied(),
                    ..Account::default()
                }
                .about(&person(), credentials, means()),
            );
        }
    }
}
