//! Gathers what an application is told, and records that it was told.

use std::collections::BTreeMap;

use diesel::prelude::*;
use placet_domain::access::grant::Grant;
use placet_domain::catalog::application::Application;
use placet_domain::people::person::Person;
use placet_domain::sign_in::claims::Claims;
use placet_domain::{Actor, ApplicationId, ClientId, PersonId};
use serde_json::json;

use crate::Result;
use crate::db::schema::{applications, used_applications as used};
use crate::db::statement::{Prepared, execute_on_either, on_either};
use crate::db::transaction::Tx;

impl Tx<'_> {
    /// The claims for a new token or assertion. Requests whose roles it carries are thereby in effect.
    /// Call it under the person's lock.
    pub fn issue_claims(
        &mut self,
        grants: &[Grant],
        person: &Person,
        application: &Application,
        client: Option<&ClientId>,
    ) -> Result<Claims> {
        let actor = Actor::Delegate { person: person.id.clone(), application: application.id.clone() };
        self.note_use(&person.id, &application.id)?;
        if let Some(client) = client {
            self.ensure_identity_reference(&actor, &person.id, client)?;
            let carried = grants.iter().filter(|grant| grant.is_for(&application.id, client));
            self.mark_effective(&actor, carried.filter_map(|grant| grant.request.as_ref()))?;
        }
        let claims = self.claims(grants, person, application, client)?;
        let detail = json!({ "application": application.id, "client": client, "roles": claims.roles });
        self.audit(&actor, "claims.issued", &person.id, detail)?;
        Ok(claims)
    }

    pub fn claims(
        &mut self,
        grants: &[Grant],
        person: &Person,
        application: &Application,
        client: Option<&ClientId>,
    ) -> Result<Claims> {
        let used =
            if application.ail_applications { self.used_applications(&person.id)? } else { Vec::new() };
        let cards = if application.identity_card { self.linked_identities(&person.id)? } else { Vec::new() };
        Ok(Claims::new(person.clone(), application, client, grants, &used).with_cards(cards))
    }

    /// Each with its hash.
    pub fn used_applications(&mut self, person: &PersonId) -> Result<Vec<(ApplicationId, String)>> {
        let own = used::table.inner_join(applications::table).filter(used::person_id.eq(person.as_str()));
        let rows: Vec<(String, String)> =
            on_either!(self.conn, |conn| own.select((applications::id, applications::hash)).load(conn))?;
        rows.into_iter().map(|(id, hash)| Ok((id.parse()?, hash))).collect()
    }

    /// The same for a page of people.
    pub fn used_by_each(
        &mut self,
        people: &[String],
    ) -> Result<BTreeMap<String, Vec<(ApplicationId, String)>>> {
        let theirs = used::table.inner_join(applications::table).filter(used::person_id.eq_any(people));
        let columns = (used::person_id, applications::id, applications::hash);
        let mut all: BTreeMap<String, Vec<_>> = BTreeMap::new();
        for (person, id, hash) in theirs.select(columns).load::<(String, String, String)>(self.conn)? {
            all.entry(person).or_default().push((id.parse()?, hash));
        }
        Ok(all)
    }

    fn note_use(&mut self, person: &PersonId, application: &ApplicationId) -> Result<()> {
        let now = self.now.millis();
        let insert = diesel::insert_into(used::table)
            .values((
                used::person_id.eq(person.as_str()),
                used::application_id.eq(application.as_str()),
                used::first_at.eq(now),
                used::last_at.eq(now),
            ))
            .on_conflict((used::person_id, used::application_id));
        execute_on_either!(self, Prepared(insert.do_update().set(used::last_at.eq(now))))?;
        Ok(())
    }
}
