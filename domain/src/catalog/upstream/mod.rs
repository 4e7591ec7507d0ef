//! Identity providers that people can sign in through.

mod preset;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use self::preset::Preset;
use crate::address::{Endpoint, WebAddress};
use crate::catalog::secret::Secret;
use crate::text::{self, Name};
use crate::{Level, Timestamp, UpstreamId};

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
    /// An address at one of these leads from the sign-in page straight here.
    #[serde(default)]
    pub domains: Vec<String>,
    pub directory_match: Option<DirectoryMatch>,
    pub oidc: Option<OidcUpstream>,
    pub saml: Option<SamlUpstream>,
}

/// An administrator's word that a claim of this provider is the id under which a directory has pushed the person.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DirectoryMatch {
    pub claim: String,
    #[serde(default)]
    pub id: MatchedId,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum MatchedId {
    /// SCIM's `externalId`.
    #[default]
    ExternalId,
    /// SCIM's `id`.
    FederationId,
}

impl DirectoryMatch {
    /// The usual names of what people can change, or what is handed on to a successor.
    fn is_name_or_address(&self) -> bool {
        const NAMES: [&str; 11] = [
            "upn",
            "name",
            "displayname",
            "nickname",
            "username",
            "preferred_username",
            "unique_name",
            "given_name",
            "family_name",
            "0.9.2342.19200300.100.1.3",
            "1.3.6.1.4.1.5923.1.1.1.6",
        ];
        let claim = self.claim.to_lowercase();
        let last = claim.rsplit(['/', ':']).next().unwrap_or_default();
        last.is_empty() || last.contains("mail") || NAMES.contains(&last)
    }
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
    /// The organisations that may sign in at a provider that serves many: Entra ID's `tid`, or Google's `hd`.
    #[serde(default)]
    pub tenants: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SamlUpstream {
    /// Present only in a catalog file. A document fills in the rest, and an address becomes `metadata_url`.
    #[serde(skip_serializing)]
    pub metadata: Option<String>,
    /// A workflow keeps a copy of it, which takes the place of the next three keys.
    pub metadata_url: Option<WebAddress>,
    pub entity_id: String,
    pub sso_url: Option<Endpoint>,
    pub certificates: Vec<String>,
    /// Left out, the request has a `NameIDPolicy` without a format.
    pub name_id_policy: Option<NameIdPolicy>,
    /// Left out: `minimum`.
    pub comparison: Option<Comparison>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum NameIdPolicy {
    Persistent,
    Transient,
    Email,
    Unspecified,
    /// The request has no such element.
    None,
}

/// How a SAML request asks for a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Comparison {
    Minimum,
    /// It lists every class that is enough.
    Exact,
    /// It does not ask.
    None,
}

/// How fetching a provider's `metadata_url` has gone.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct MetadataState {
    /// When the copy in use was fetched.
    pub fetched_at: Option<Timestamp>,
    /// Why the latest try failed.
    pub fault: Option<String>,
}

impl Upstream {
    /// Whether this is an address at one of its domains.
    pub fn serves(&self, address: &str) -> bool {
        let domain = address.rsplit_once('@').map(|(_, domain)| text::fold(domain));
        self.domains.iter().any(|own| Some(text::fold(own)) == domain)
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
        self.names_for(needed).first().copied()
    }

    /// Its names for all the levels that are enough, the lowest first.
    pub fn names_for(&self, needed: Level) -> Vec<&str> {
        let mut enough = Vec::from_iter(self.levels.iter().filter(|(_, level)| **level >= needed));
        enough.sort_by_key(|(_, level)| **level);
        enough.into_iter().map(|(name, _)| name.as_str()).collect()
    }

    pub(crate) fn faults(&self) -> Vec<&'static str> {
        let service_code = self.oidc.as_ref().and_then(|oidc| oidc.service_code.as_ref());
        let is_secret = |name: &String| {
            ["NationalNumber", "egovNRN", "EAAKey", "42750.1.1.3"].iter().any(|part| name.ends_with(part))
        };
        let is_domain = |own: &String| format!("a@{own}").parse::<crate::people::person::Email>().is_ok();
        let fetched = self.saml.as_ref().and_then(|saml| saml.metadata_url.as_ref());
        let given = self.saml.as_ref().filter(|_| fetched.is_none());
        let rules = [
            (
                self.directory_match.as_ref().is_some_and(DirectoryMatch::is_name_or_address),
                "directory_match.claim must be a stable id, and not a name or an address",
            ),
            (!self.domains.iter().all(is_domain), "domains are written like example.org, without an @"),
            (!fetched.is_none_or(WebAddress::is_protected), "saml.metadata_url must be an https address"),
            (self.id.as_str().eq_ignore_ascii_case(EID), "the id eid is the card's"),
            (self.oidc.is_some() == self.saml.is_some(), "it needs either oidc or saml"),
            (
                self.preset.is_some_and(|preset| (preset == Preset::Umbrella) != self.saml.is_some()),
                "its preset is for the other protocol",
            ),
            (self.preset == Some(Preset::Itsme) && service_code.is_none(), "itsme needs oidc.service_code"),
            (
                given.is_some_and(|saml| saml.sso_url.is_none()),
                "saml needs metadata with an HTTP-Redirect sign-on service",
            ),
            (
                given.is_some_and(|saml| saml.certificates.is_empty()),
                "saml needs metadata with a signing certificate",
            ),
            (
                self.claims.card.values().any(is_secret),
                "a national number or EAAKey cannot be on the identity card",
            ),
        ];
        rules
            .into_iter()
            .chain(self.tenant_rules())
            .filter_map(|(broken, fault)| broken.then_some(fault))
            .collect()
    }
}

/// The faults of providers that claim the same domain.
pub fn shared_domains(all: &[Upstream]) -> Vec<String> {
    let mut owners = BTreeMap::new();
    let claimed = all.iter().flat_map(|own| own.domains.iter().map(|domain| (text::fold(domain), &own.id)));
    let fault = |(domain, id): (String, _)| {
        let other = owners.insert(domain.clone(), id).filter(|other| *other != id)?;
        Some(format!("the upstreams \"{other}\" and \"{id}\" both have the domain {domain}"))
    };
    claimed.filter_map(fault).collect()
}
