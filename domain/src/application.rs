//! Applications, in the form that the catalog file and the store share.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::address::{Endpoint, WebAddress};
use crate::catalog::Secret;
use crate::policy::Policy;
use crate::text::Name;
use crate::{ApplicationId, ClientId, Named, Roles};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Application {
    pub id: ApplicationId,
    pub name: Name,
    /// Present only in a catalog file: the store keeps its hash, apart from the rest.
    #[serde(default, skip_serializing)]
    pub secret: Option<Secret>,
    #[serde(default)]
    pub urls: Vec<WebAddress>,
    #[serde(default)]
    pub return_urls: Vec<WebAddress>,
    #[serde(default)]
    pub roles: Roles,
    /// Roles that nothing but an approver's decision grants.
    #[serde(default)]
    pub approval_only: Roles,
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
    #[serde(default)]
    pub oidc: OidcSettings,
    #[serde(default)]
    pub policies: Vec<Policy>,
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
}

impl Application {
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

    /// Whether a page of Placet may link back to `address` on this application's behalf.
    pub fn owns(&self, address: &WebAddress) -> bool {
        self.urls.iter().chain(&self.return_urls).any(|prefix| prefix.covers(address).is_some())
    }
}
