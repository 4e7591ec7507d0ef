//! What an application is told about a person, whatever the protocol.

use std::collections::{BTreeMap, BTreeSet};

use crate::access::grant::Grant;
use crate::catalog::application::Application;
use crate::people::person::Attributes;
use crate::people::person::Person;
use crate::sign_in::identity::LinkedIdentity;
use crate::{ApplicationId, ClientId, Roles, role};

#[derive(Clone, Debug, PartialEq)]
pub struct Claims {
    pub person: Person,
    pub client: Option<ClientId>,
    pub roles: Roles,
    pub ail_programs: String,
    pub ail_applications: Option<String>,
    pub attributes: Attributes,
    /// By provider.
    pub identity_card: BTreeMap<String, Attributes>,
}

impl Claims {
    /// `grants` are all that the person holds now; `used` has each application they have used, with its hash.
    pub fn new(
        person: Person,
        application: &Application,
        client: Option<&ClientId>,
        grants: &[Grant],
        used: &[(ApplicationId, String)],
    ) -> Self {
        let in_client = || grants.iter().filter(|grant| Some(&grant.client.id) == client);
        let own = in_client().filter(|grant| grant.application.id == application.id);
        let roles: Roles = own.map(|grant| grant.role.clone()).collect();
        let listed = in_client().filter(|grant| application.lists(grant));
        let ail_programs = role::join(&listed.map(|grant| grant.role.clone()).collect(), ",");
        let ail_applications = ail_applications(application, used);
        let mut attributes = person.attributes.clone();
        attributes.retain(|name, _| application.release.contains(name));
        Self {
            person,
            client: client.cloned(),
            roles,
            ail_programs,
            ail_applications,
            attributes,
            identity_card: BTreeMap::new(),
        }
    }

    #[must_use]
    pub fn with_cards(self, identities: Vec<LinkedIdentity>) -> Self {
        let filled = identities.into_iter().filter(|own| !own.card.is_empty());
        Self { identity_card: filled.map(|own| (own.provider.to_string(), own.card)).collect(), ..self }
    }
}

/// `None` for an application that is denied the list.
pub fn ail_applications(application: &Application, used: &[(ApplicationId, String)]) -> Option<String> {
    application.ail_applications.then(|| {
        let entries: BTreeSet<String> = used.iter().map(|(id, hash)| format!("{id}:{hash}")).collect();
        Vec::from_iter(entries).join(",")
    })
}

/// The clients that a sign-in can be for. With more than one, the person chooses.
pub fn client_candidates(application: &Application, grants: &[Grant]) -> Vec<ClientId> {
    let all: Vec<ClientId> = application.all_clients().into_iter().cloned().collect();
    let has_roles = |client: &&ClientId| grants.iter().any(|grant| grant.is_for(&application.id, client));
    let with_roles: Vec<ClientId> = all.iter().filter(has_roles).cloned().collect();
    if with_roles.is_empty() { all } else { with_roles }
}
