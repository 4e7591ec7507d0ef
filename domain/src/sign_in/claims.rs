//! What an application is told about a person, whatever the protocol.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use crate::Timestamp;
use crate::access::grant::Grant;
use crate::catalog::application::Application;
use crate::catalog::claim::{ClaimRule, Source};
use crate::people::person::Attributes;
use crate::people::person::Person;
use crate::sign_in::identity::LinkedIdentity;
use crate::{ApplicationId, ClientId, GroupId, Named, Roles, role};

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
    /// Those of its entry's `claims`. Each replaces Placet's own of that name, also when it is null.
    pub custom: BTreeMap<String, Value>,
    /// No token may outlast a role that has been switched on, or the person's end date.
    pub good_until: Option<Timestamp>,
}

#[derive(Default)]
pub struct Memberships {
    pub own: Vec<Named<GroupId>>,
    /// Those of their names that are a group's id. Whoever can name a group must not pass it off as that one.
    pub ids: BTreeSet<String>,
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
        let switched_on =
            in_client().filter(|grant| application.lists(grant)).filter_map(|grant| grant.active_until);
        let good_until = switched_on.chain(person.end_date).min();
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
            custom: BTreeMap::new(),
            good_until,
        }
    }

    #[must_use]
    pub fn with_cards(self, identities: Vec<LinkedIdentity>) -> Self {
        let filled = identities.into_iter().filter(|own| !own.card.is_empty());
        Self { identity_card: filled.map(|own| (own.provider.to_string(), own.card)).collect(), ..self }
    }

    #[must_use]
    pub fn with_custom(self, rules: &BTreeMap<String, ClaimRule>, groups: &Memberships) -> Self {
        let custom = rules.iter().map(|(name, rule)| (name.clone(), self.value_of(rule, groups))).collect();
        Self { custom, ..self }
    }

    /// Roles and groups give a list, even an empty one, so that an application sees that they are gone.
    fn value_of(&self, rule: &ClaimRule, groups: &Memberships) -> Value {
        let Some(source) = &rule.from else { return json!(rule.value) };
        let said = |own: &str| rule.map.as_ref().map_or(Some(own.to_owned()), |map| map.get(own).cloned());
        let person = &self.person;
        let single = match source {
            Source::Roles => {
                return json!(BTreeSet::from_iter(self.roles.iter().filter_map(|own| said(own.as_str()))));
            }
            Source::Groups => {
                let by_id = |own: &Named<GroupId>| rule.map.as_ref()?.get(own.id.as_str()).cloned();
                let by_name = |own: &Named<GroupId>| {
                    said(&own.name).filter(|_| rule.map.is_none() || !groups.ids.contains(&own.name))
                };
                return json!(BTreeSet::from_iter(
                    groups.own.iter().filter_map(|own| by_id(own).or_else(|| by_name(own)))
                ));
            }
            Source::FederationId => Some(person.id.as_str()),
            Source::Username => Some(person.username.as_str()),
            Source::Email => Some(person.email.as_str()),
            Source::Name => Some(person.name.as_str()),
            Source::GivenName => person.given_name.as_ref().map(|own| own.as_str()),
            Source::FamilyName => person.family_name.as_ref().map(|own| own.as_str()),
            Source::Client => self.client.as_ref().map(ClientId::as_str),
            Source::Attribute(name) => person.attributes.get(name).map(String::as_str),
        };
        json!(single.and_then(said))
    }

    /// Whoever signs in has an address that an administrator, a directory or a trusted provider gave, or has followed a
    /// link that was mailed to it. That says nothing of a placeholder, or of another text under the name `email`.
    pub fn is_verified(&self, address: &Value) -> bool {
        self.person.email.is_real() && *address == self.person.email.as_str()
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
