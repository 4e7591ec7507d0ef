//! Gathers what an application is told, and records that it was told.

use placet_domain::access::grant::Grant;
use placet_domain::catalog::application::Application;
use placet_domain::catalog::claim::Source;
use placet_domain::people::person::Person;
use placet_domain::sign_in::claims::Claims;
use placet_domain::{Actor, ClientId, PersonId};
use serde_json::json;

use crate::Result;
use crate::db::transaction::Tx;

impl Tx<'_> {
    /// The claims for a new token or assertion. If it `tells_roles`, their requests are thereby in effect.
    /// Call it under the person's lock.
    pub(super) fn issue_claims(
        &mut self,
        grants: &[Grant],
        person: &Person,
        (application, client): (&Application, Option<&ClientId>),
        tells_roles: bool,
    ) -> Result<Claims> {
        let actor = Actor::Delegate { person: person.id.clone(), application: application.id.clone() };
        self.note_use(&person.id, &application.id)?;
        if let Some(client) = client {
            self.ensure_identity_reference(&actor, &person.id, client)?;
        }
        if let Some(client) = client.filter(|_| tells_roles) {
            self.put_in_effect(grants, &person.id, application, client)?;
        }
        let claims = self.claims(grants, person, application, client)?;
        let roles = tells_roles.then_some(&claims.roles);
        let detail = json!({ "application": application.id, "client": client, "roles": roles });
        self.audit(&actor, "claims.issued", &person.id, detail)?;
        Ok(claims)
    }

    pub(super) fn put_in_effect(
        &mut self,
        grants: &[Grant],
        person: &PersonId,
        application: &Application,
        client: &ClientId,
    ) -> Result<()> {
        let actor = Actor::Delegate { person: person.clone(), application: application.id.clone() };
        let carried = grants.iter().filter(|grant| grant.is_for(&application.id, client));
        self.mark_effective(&actor, carried.filter_map(|grant| grant.request.as_ref()))
    }

    pub(super) fn claims(
        &mut self,
        grants: &[Grant],
        person: &Person,
        application: &Application,
        client: Option<&ClientId>,
    ) -> Result<Claims> {
        let used =
            if application.ail_applications { self.used_applications(&person.id)? } else { Vec::new() };
        let cards = if application.identity_card { self.linked_identities(&person.id)? } else { Vec::new() };
        let wants_groups = application.claims.values().any(|rule| rule.from == Some(Source::Groups));
        let groups = if wants_groups { self.memberships(&person.id)? } else { Default::default() };
        let reader = self.with_guarded_aliases(application)?;
        Ok(Claims::new(person.clone(), &reader, client, grants, &used)
            .with_cards(cards)
            .with_custom(&application.claims, &groups))
    }
}
