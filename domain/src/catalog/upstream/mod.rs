//! Identity providers that people can sign in through.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::address::Endpoint;
use crate::catalog::secret::Secret;
use crate::text::Name;
use crate::{Level, UpstreamId};

/// The card's place among the providers. No upstream may have this id.
pub const EID: &str = "eid";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Upstream {
    pub id: UpstreamId,
    pub name: Name,
    pub preset: Option<Preset>,
    #[serde(default)]
    pub disabled: bool,
    /// What a sign-in gives when none of `levels` is reported.
    pub level: Option<Level>,
    /// By the provider's own `acr`, `amr` or SAML context class.
    #[serde(default)]
    pub levels: BTreeMap<String, Level>,
    /// An unknown identity can be linked to an account, but cannot create one.
    #[serde(default)]
    pub existing_only: bool,
    #[serde(default)]
    pub session_check: bool,
    #[serde(default)]
    pub trust_email: bool,
    /// Whether its tokens or assertions must be encrypted.
    pub encrypted: Option<bool>,
    #[serde(default)]
    pub claims: ClaimNames,
    pub oidc: Option<OidcUpstream>,
    pub saml: Option<SamlUpstream>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Preset {
    Itsme,
    Fas,
    Umbrella,
}

/// Where the provider puts what.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ClaimNames {
    /// A stable identifier, compared in any letter case. Left out: `sub`, or a NameID that is not transient.
    pub subject: Option<String>,
    /// Joined with spaces.
    pub name: Option<Vec<String>>,
    /// Empty where the provider has no address that mail could go to.
    pub email: Option<String>,
    /// The identity card: our name for each of the provider's.
    pub card: BTreeMap<String, String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OidcUpstream {
    pub issuer: Endpoint,
    pub client_id: String,
    /// Present only in a catalog file. Without one, Placet authenticates with `private_key_jwt`.
    #[serde(default, skip_serializing)]
    pub secret: Option<Secret>,
    pub scopes: Option<Vec<String>>,
    pub service_code: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SamlUpstream {
    /// Present only in a catalog file: applying it fills in the rest.
    #[serde(skip_serializing)]
    pub metadata: Option<String>,
    pub entity_id: String,
    pub sso_url: Option<Endpoint>,
    pub certificates: Vec<String>,
}

fn texts(words: &[&str]) -> Option<Vec<String>> {
    Some(words.iter().map(|word| (*word).to_owned()).collect())
}

impl Upstream {
    /// Fills in what the entry leaves to its preset.
    pub fn apply_preset(&mut self) {
        let Some(preset) = self.preset else { return };
        let (level, levels, name, scopes): (Level, Vec<(String, Level)>, _, _) = match preset {
            Preset::Itsme => {
                self.encrypted.get_or_insert(true);
                let levels = ["basic", "advanced"]
                    .map(|acr| (format!("http://itsme.services/v2/claim/acr_{acr}"), Level::APP));
                (
                    Level::APP,
                    levels.into(),
                    texts(&["given_name", "family_name"]),
                    texts(&["profile", "email"]),
                )
            }
            Preset::Fas => {
                self.claims.subject.get_or_insert_with(|| "egovNRN".to_owned());
                let levels = Level::NAMED
                    .map(|level| (format!("urn:be:fedict:iam:fas:Level{}", level.number()), level));
                (
                    Level::LOWEST,
                    levels.into(),
                    texts(&["givenName", "surname"]),
                    texts(&["profile", "egovnrn"]),
                )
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
                (Level::PASSWORD, Vec::new(), None, None)
            }
        };
        self.level.get_or_insert(level);
        if self.levels.is_empty() {
            self.levels.extend(levels);
        }
        self.claims.name = self.claims.name.take().or(name);
        if let Some(oidc) = &mut self.oidc {
            oidc.scopes = oidc.scopes.take().or(scopes);
        }
    }

    /// The highest of the reported levels.
    pub fn level_of<'a>(&self, reported: impl IntoIterator<Item = &'a str>) -> Level {
        let known = reported.into_iter().filter_map(|name| self.levels.get(name).copied());
        known.max().or(self.level).unwrap_or(Level::PASSWORD)
    }

    pub fn highest_level(&self) -> Level {
        self.level_of(self.levels.keys().map(String::as_str)).max(self.level_of([]))
    }

    /// The provider's name for the lowest level that is enough.
    pub fn name_for(&self, needed: Level) -> Option<&str> {
        self.levels
            .iter()
            .filter(|(_, level)| **level >= needed)
            .min_by_key(|(_, level)| **level)
            .map(|(name, _)| name.as_str())
    }

    pub(crate) fn faults(&self) -> Vec<&'static str> {
        let service_code = self.oidc.as_ref().and_then(|oidc| oidc.service_code.as_ref());
        let is_secret = |name: &String| {
            ["NationalNumber", "egovNRN", "EAAKey", "42750.1.1.3"].iter().any(|part| name.ends_with(part))
        };
        let rules = [
            (self.id.as_str().eq_ignore_ascii_case(EID), "the id eid is the card's"),
            (self.oidc.is_some() == self.saml.is_some(), "it needs either oidc or saml"),
            (
                self.preset.is_some_and(|preset| (preset == Preset::Umbrella) != self.saml.is_some()),
                "its preset is for the other protocol",
            ),
            (self.preset == Some(Preset::Itsme) && service_code.is_none(), "itsme needs oidc.service_code"),
            (
                self.saml.as_ref().is_some_and(|saml| saml.sso_url.is_none()),
                "saml needs metadata with an HTTP-Redirect sign-on service",
            ),
            (
                self.saml.as_ref().is_some_and(|saml| saml.certificates.is_empty()),
                "saml needs metadata with a signing certificate",
            ),
            (
                self.claims.card.values().any(is_secret),
                "a national number or EAAKey cannot be on the identity card",
            ),
        ];
        rules.into_iter().filter_map(|(broken, fault)| broken.then_some(fault)).collect()
    }
}
