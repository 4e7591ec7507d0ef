//! What Placet knows about particular providers.

use serde::{Deserialize, Serialize};

use super::Upstream;
use crate::Level;

const ITSME_BASIC: &str = "http://itsme.services/v2/claim/acr_basic";
/// The person types their itsme code, where a fingerprint would otherwise do.
const ITSME_ADVANCED: &str = "http://itsme.services/v2/claim/acr_advanced";
const AUTH0_TWO_FACTORS: &str = "http://schemas.openid.net/pape/policies/2007/06/multi-factor";
/// An `amr` value: providers report it, and cannot be asked for it.
const MFA: &str = "mfa";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Preset {
    Itsme,
    Fas,
    Umbrella,
    Entra,
    Google,
    Okta,
    Auth0,
}

fn texts(words: &[&str]) -> Option<Vec<String>> {
    Some(words.iter().map(|word| (*word).to_owned()).collect())
}

impl Preset {
    /// What a sign-in gives when it reports nothing, and what each report gives.
    fn levels(self) -> (Level, Vec<(String, Level)>) {
        let named =
            |all: &[(&str, Level)]| all.iter().map(|(name, level)| ((*name).to_owned(), *level)).collect();
        match self {
            Self::Itsme => (Level::APP, named(&[(ITSME_BASIC, Level::APP), (ITSME_ADVANCED, Level::APP)])),
            Self::Fas => {
                let name = |level: Level| format!("urn:be:fedict:iam:fas:Level{}", level.number());
                (Level::LOWEST, Level::NAMED.map(|level| (name(level), level)).into())
            }
            Self::Umbrella | Self::Google => (Level::PASSWORD, Vec::new()),
            Self::Entra | Self::Auth0 => (Level::PASSWORD, named(&[(MFA, Level::TWO_FACTORS)])),
            Self::Okta => {
                let two_factors = [MFA, "urn:okta:loa:2fa:any"].map(|name| (name, Level::TWO_FACTORS));
                let resists_phishing = ["phr", "phrh"].map(|name| (name, Level::APP));
                (Level::PASSWORD, named(&[two_factors, resists_phishing].concat()))
            }
        }
    }
}

impl Upstream {
    /// Fills in what the entry leaves to its preset.
    pub fn apply_preset(&mut self) {
        let Some(preset) = self.preset else { return };
        let (name, scopes) = match preset {
            Preset::Itsme => {
                self.encrypted.get_or_insert(true);
                (texts(&["given_name", "family_name"]), texts(&["profile", "email"]))
            }
            Preset::Fas => {
                self.claims.subject.get_or_insert_with(|| "egovNRN".to_owned());
                (texts(&["givenName", "surname"]), texts(&["profile", "egovnrn"]))
            }
            Preset::Umbrella => {
                const HASH: &str = "urn:oid:1.3.6.1.4.1.42750.1.1.1";
                self.claims.subject.get_or_insert_with(|| HASH.to_owned());
                self.claims.email.get_or_insert_default();
                if self.claims.card.is_empty() {
                    let card = [
                        ("EAAHash", HASH),
                        ("uid", "urn:oid:0.9.2342.19200300.100.1.1"),
                        ("email", "urn:oid:0.9.2342.19200300.100.1.3"),
                        ("EAABirthdate", "urn:oid:1.3.6.1.4.1.42750.1.1.2"),
                    ];
                    self.claims.card = card.map(|(ours, theirs)| (ours.to_owned(), theirs.to_owned())).into();
                }
                (None, None)
            }
            Preset::Entra | Preset::Google | Preset::Okta | Preset::Auth0 => (None, None),
        };
        let (level, levels) = preset.levels();
        self.level.get_or_insert(level);
        if self.levels.is_empty() {
            self.levels.extend(levels);
        }
        self.claims.name = self.claims.name.take().or(name);
        if let Some(oidc) = &mut self.oidc {
            oidc.scopes = oidc.scopes.take().or(scopes);
        }
    }

    /// The `acr_values` that ask an OIDC provider for this level.
    pub fn acr_for(&self, needed: Level) -> Option<&str> {
        let (enough, is_step_up) = (self.names_for(needed), needed > self.level_of([]));
        match self.preset {
            Some(Preset::Entra | Preset::Google) => None,
            Some(Preset::Auth0) => is_step_up.then_some(AUTH0_TWO_FACTORS),
            Some(Preset::Okta) => enough.into_iter().find(|name| is_step_up && *name != MFA),
            // Both give the same level unless `levels` says otherwise, so the order alone would not choose.
            Some(Preset::Itsme) if needed < Level::APP && enough.contains(&ITSME_BASIC) => Some(ITSME_BASIC),
            Some(Preset::Itsme) if enough.contains(&ITSME_ADVANCED) => Some(ITSME_ADVANCED),
            _ => self.name_for(needed),
        }
    }

    /// The claim that names a person's organisation, and the values that are let in. `None` lets in all.
    pub fn tenant_check(&self) -> Option<(&'static str, &[String])> {
        let tenants = &self.oidc.as_ref()?.tenants;
        match self.preset {
            Some(Preset::Google) => Some(("hd", if tenants.is_empty() { &self.domains } else { tenants })),
            _ => (!tenants.is_empty()).then_some(("tid", tenants)),
        }
    }

    /// Anyone in the world can have an account at these, so the entry must say whose count.
    pub(super) fn tenant_rules(&self) -> [(bool, &'static str); 3] {
        let issuer = self.oidc.as_ref().map_or("", |oidc| oidc.issuer.as_str());
        let is_shared = ["/common/v2.0", "/organizations/v2.0"]
            .iter()
            .any(|end| issuer.trim_end_matches('/').ends_with(end));
        // A tenant's administrators set every other claim, also to the value of another tenant's person.
        let can_be_chosen =
            self.directory_match.as_ref().is_some_and(|own| !["oid", "sub"].contains(&own.claim.as_str()));
        [
            (
                is_shared && self.tenant_check().is_none(),
                "this issuer serves every tenant, so list yours in oidc.tenants",
            ),
            (
                can_be_chosen && self.oidc.as_ref().is_some_and(|oidc| oidc.tenants.len() > 1),
                "with several tenants, directory_match.claim must be oid or sub",
            ),
            (
                self.tenant_check().is_some_and(|(_, allowed)| allowed.is_empty()),
                "google needs your Workspace domains, in domains or oidc.tenants",
            ),
        ]
    }
}
