//! Applications, in the form that the catalog file and the store share.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::address::{Endpoint, WebAddress};
use crate::catalog::claim::ClaimRule;
use crate::catalog::policy::Policy;
use crate::catalog::role_entry::{NameOrTable, Risk, RoleEntry};
use crate::catalog::saml::SamlSettings;
use crate::catalog::secret::Secret;
use crate::text::{self, Name};
use crate::{ApplicationId, ClientId, Named, PersonId, Refusal, RoleName, Roles};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub struct Application {
    pub id: ApplicationId,
    pub name: Name,
    #[serde(default)]
    pub description: String,
    /// Its heading among the applications that can be requested.
    #[serde(default)]
    pub category: Option<Name>,
    /// Where people open it, if not at the first of `urls`.
    #[serde(default)]
    pub home_url: Option<WebAddress>,
    /// Present only in a catalog file: the store keeps its hash, apart from the rest.
    #[serde(default, skip_serializing)]
    pub secret: Option<Secret>,
    #[serde(default)]
    pub urls: Vec<WebAddress>,
    #[serde(default)]
    pub return_urls: Vec<WebAddress>,
    #[serde(skip)]
    pub roles: Roles,
    /// Those of `roles` that have a description or a risk. A document has all of them under the one key.
    #[serde(default, rename = "roles")]
    pub described_roles: Vec<RoleEntry>,
    /// Roles that nothing but an approver's decision grants.
    #[serde(default)]
    pub approval_only: Roles,
    /// Sets of roles of which a person holds at most one in a client.
    #[serde(default)]
    pub conflicts: Vec<Roles>,
    /// The role without which the PEP lets nobody through.
    #[serde(default)]
    pub coarse_role: Option<RoleName>,
    /// Whether an OIDC or SAML sign-in, too, sends those who lack that role to the access request.
    #[serde(default)]
    pub enforce_coarse_role: bool,
    #[serde(default)]
    pub min_assurance: crate::Level,
    /// The attributes of people that it is told.
    #[serde(default)]
    pub release: BTreeSet<String>,
    /// Further claims and SAML attributes, by the name that it wants.
    #[serde(default)]
    pub claims: BTreeMap<String, ClaimRule>,
    /// Whether it is told the cards of a person's linked identities.
    #[serde(default)]
    pub identity_card: bool,
    /// The look of its sign-in pages, where no `CICD` picks another.
    #[serde(default)]
    pub theme: Option<crate::ThemeId>,
    /// Who answers for its role names. Named like approvers.
    #[serde(default)]
    pub owners: Vec<PersonId>,
    /// Whether it may read the AIL of anyone whose federation id it knows.
    #[serde(default)]
    pub ail_lookup: bool,
    /// Whether it may write roles through the API.
    #[serde(default = "yes")]
    pub writes_roles: bool,
    /// Whether it may write to people who have never signed in to it, and whom it did not create.
    #[serde(default = "yes")]
    pub writes_to_strangers: bool,
    /// Whether a value that is not on the master list is refused rather than flagged.
    #[serde(default)]
    pub strict_roles: bool,
    /// Clients that it belongs to without having a policy for them.
    #[serde(default)]
    pub clients: BTreeSet<ClientId>,
    #[serde(default)]
    pub ail_scope: AilScope,
    /// Whether it is told which applications a person has used.
    #[serde(default = "yes")]
    pub ail_applications: bool,
    /// Whether it may act with all the rights of the person who signed in to it.
    #[serde(default)]
    pub governance_api: bool,
    /// Whether it is a directory, which may create, change and disable anyone.
    #[serde(default)]
    pub scim: bool,
    /// Whether the directory takes over the people and groups that are here already.
    #[serde(default)]
    pub scim_adopts: bool,
    #[serde(default)]
    pub webhook: Option<crate::catalog::webhook::Webhook>,
    #[serde(default)]
    pub oidc: OidcSettings,
    #[serde(default)]
    pub saml: Option<SamlSettings>,
    #[serde(default)]
    pub policies: Vec<Policy>,
    #[serde(default)]
    pub access_review: crate::catalog::review_plan::Plan,
    /// It is gone: only its id and name are kept, so that what happened in it can still be read.
    #[serde(default)]
    pub retired: bool,
}

impl Serialize for Application {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let described_roles = self.roles.iter().map(|role| self.role(role)).collect();
        Self::serialize(&Self { described_roles, ..self.clone() }, serializer)
    }
}

impl<'de> Deserialize<'de> for Application {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut own = Self::deserialize(deserializer)?;
        own.roles = own.described_roles.iter().map(|entry| entry.name.clone()).collect();
        own.described_roles.retain(|entry| !entry.is_bare());
        own.described_roles.sort_by(|one, other| one.name.cmp(&other.name));
        Ok(own)
    }
}

fn yes() -> bool {
    true
}

/// Whose roles an application finds in `ail_programs`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum AilScope {
    #[default]
    Own,
    All,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct OidcSettings {
    pub redirect_uris: Vec<Endpoint>,
    pub post_logout_redirect_uris: Vec<Endpoint>,
    pub backchannel_logout_uri: Option<Endpoint>,
    /// It runs in a browser or on a device, and so has no credentials.
    pub public: bool,
    /// Its public keys for `private_key_jwt`, as JSON. A catalog file may name a file instead.
    pub jwks: Option<String>,
    pub signing_algorithm: Algorithm,
    /// Its own APIs, for which it can get access tokens. The first is the default.
    pub audiences: Vec<String>,
    /// How long its tokens with the scope `offline_access` last. Left out, it gets none.
    pub offline_for: Option<crate::Span>,
    /// Whether it may use the device flow.
    pub device: bool,
    pub require_pushed_requests: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
pub enum Algorithm {
    #[default]
    Rs256,
    Es256,
}

impl Application {
    /// Whether the name is, or could be taken for, an `approval_only` role.
    pub fn guards(&self, name: &RoleName) -> bool {
        self.approval_only.iter().any(|own| crate::spelling::could_pass_for(name, own))
    }

    /// By the names as they stand. The store also takes unfinished renames into account.
    pub fn check_conflicts(&self, roles: &Roles) -> Result<(), Refusal> {
        crate::catalog::conflict::Conflicts { sets: &self.conflicts, renamings: &Default::default() }
            .check(roles)
    }

    pub fn role(&self, name: &RoleName) -> RoleEntry {
        let described = self.described_roles.iter().find(|entry| entry.name == *name);
        described.cloned().unwrap_or_else(|| RoleEntry::named(name.clone()))
    }

    pub fn is_high_risk(&self, role: &RoleName) -> bool {
        self.role(role).risk == Some(Risk::High)
    }

    pub fn home(&self) -> Option<&WebAddress> {
        self.home_url.as_ref().or(self.urls.first())
    }

    pub fn auto_roles(&self) -> Roles {
        self.policies.iter().flat_map(|policy| policy.auto_roles.clone()).collect()
    }

    pub fn named(&self) -> Named<ApplicationId> {
        Named { id: self.id.clone(), name: self.name.to_string() }
    }

    pub fn policy(&self, client: &ClientId) -> Option<&Policy> {
        self.policies.iter().find(|policy| policy.client == *client)
    }

    /// Every client that it belongs to.
    pub fn all_clients(&self) -> BTreeSet<&ClientId> {
        self.policies.iter().map(|policy| &policy.client).chain(&self.clients).collect()
    }

    /// The client that a call is for, which can be left out where there is just one.
    pub fn pick_client(&self, named: Option<&ClientId>) -> Result<&ClientId, Refusal> {
        let (all, application) = (Vec::from_iter(self.all_clients()), self.name.to_string());
        match (named, all.as_slice()) {
            (Some(named), _) => all
                .iter()
                .copied()
                .find(|own| *own == named)
                .ok_or(Refusal::UnknownClient { value: named.to_string(), application }),
            (None, [only]) => Ok(only),
            (None, []) => Err(Refusal::NoClient { application }),
            (None, _) => Err(Refusal::SeveralClients {
                clients: all.iter().map(|own| own.as_str()).collect::<Vec<_>>().join(", "),
            }),
        }
    }

    /// With no settings at all.
    pub fn bare(id: &ApplicationId, name: &Name) -> serde_json::Result<Self> {
        serde_json::from_value(serde_json::json!({ "id": id, "name": name }))
    }

    /// How long before the end of a grant in this client its holder is warned.
    pub fn warn_before(&self, client: &ClientId) -> crate::Span {
        self.policy(client).map_or_else(crate::catalog::policy::usual_warning, |policy| policy.warn_before)
    }

    /// Whether a secret stays when the entry is saved without one. Keys of its own take a secret's place.
    pub fn keeps_secret(&self) -> bool {
        !self.oidc.public && self.oidc.jwks.is_none() && !self.retired
    }

    /// Whether its first secret can be made on its contract page. One that has other credentials, or may act for people, gets it from the catalog.
    pub fn takes_secret(&self) -> bool {
        self.keeps_secret() && !self.governance_api && !self.scim
    }

    /// Whether a page of Placet may link back to `address` on this application's behalf.
    pub fn owns(&self, address: &WebAddress) -> bool {
        self.urls.iter().chain(&self.return_urls).any(|prefix| prefix.covers(address).is_some())
    }
}

/// An API trusts the roles in any token that names it, and an application any token with its id. So no application's
/// audience may be another's audience or id.
pub fn shared_audiences(all: &[Application]) -> Vec<String> {
    let clashes = |own: &Application, audience: &String| {
        let is_claimed = |other: &&Application| {
            other.id != own.id && (other.id.as_str() == audience || other.oidc.audiences.contains(audience))
        };
        let other = all.iter().find(is_claimed)?;
        Some(format!(
            "application \"{}\": the audience \"{audience}\" belongs to \"{}\" too",
            own.id, other.id
        ))
    };
    all.iter()
        .flat_map(|own| own.oidc.audiences.iter().filter_map(move |audience| clashes(own, audience)))
        .collect()
}

/// The applications whose `urls` have the longest prefix of `address`.
pub fn at_address<'a>(all: &'a [Application], address: &WebAddress) -> Vec<&'a Application> {
    highest(all, |application| application.urls.iter().filter_map(|url| url.covers(address)).max())
}

pub fn loosely_at_address<'a>(all: &'a [Application], address: &WebAddress) -> Vec<&'a Application> {
    let address = address.as_loosely_read();
    highest(all, |application| {
        let on_its_host = application.urls.iter().filter(|url| url.shares_origin(&address));
        on_its_host.filter_map(|url| url.as_loosely_read().covers(&address)).max()
    })
}

/// An id wins over a name, so that every application can be named without doubt.
pub fn by_name<'a>(all: &'a [Application], name: &str) -> Vec<&'a Application> {
    let wanted = text::fold(name);
    highest(all, |application| {
        [application.name.as_str(), application.id.as_str()].iter().rposition(|key| text::fold(key) == wanted)
    })
}

fn highest(all: &[Application], score: impl Fn(&Application) -> Option<usize>) -> Vec<&Application> {
    let scored =
        Vec::from_iter(all.iter().filter_map(|application| Some((score(application)?, application))));
    let best = scored.iter().map(|(score, _)| *score).max();
    scored.into_iter().filter(|(score, _)| Some(*score) == best).map(|(_, application)| application).collect()
}
