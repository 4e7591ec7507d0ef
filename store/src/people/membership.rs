//! Who is a member of which client.

use std::collections::{BTreeMap, BTreeSet};

use diesel::prelude::*;
use diesel::sql_types::{BigInt, Text};
use placet_domain::permission::Action;
use placet_domain::{Actor, ClientId, PersonId};
use serde_json::json;

use crate::db::schema::{clients, identity_references};
use crate::db::statement::execute_on_either;
use crate::db::transaction::Tx;
use crate::{Result, Store};

impl Tx<'_> {
    /// Nobody joins a closed client this way. Every sign-in calls it, so it is one statement.
    pub(crate) fn ensure_identity_reference(
        &mut self,
        actor: &Actor,
        person: &PersonId,
        client: &ClientId,
    ) -> Result<()> {
        let open = clients::table.filter(clients::id.eq(client.as_str()).and(clients::is_closed.eq(false)));
        let row = (person.as_str().into_sql::<Text>(), clients::id, self.now.millis().into_sql::<BigInt>());
        let columns =
            (identity_references::person_id, identity_references::client_id, identity_references::created_at);
        let insert =
            diesel::insert_into(identity_references::table).values(open.select(row)).into_columns(columns);
        if execute_on_either!(self, insert.on_conflict_do_nothing())? > 0 {
            self.changed_people.insert(person.to_string());
            self.audit(actor, "identity-reference.created", person, json!({ "client": client }))?;
        }
        Ok(())
    }

    /// For many at once, and with no entry in the audit log of its own.
    pub(crate) fn ensure_identity_references(
        &mut self,
        members: BTreeSet<(&PersonId, &ClientId)>,
    ) -> Result<()> {
        let rows = Vec::from_iter(members.iter().map(|(person, client)| {
            (
                identity_references::person_id.eq(person.as_str()),
                identity_references::client_id.eq(client.as_str()),
                identity_references::created_at.eq(self.now.millis()),
            )
        }));
        let insert = diesel::insert_into(identity_references::table).values(&rows);
        if execute_on_either!(self, insert.on_conflict_do_nothing())? > 0 {
            self.changed_people.extend(members.iter().map(|(person, _)| person.to_string()));
        }
        Ok(())
    }

    /// Of those who have any.
    pub(crate) fn clients_of_each(
        &mut self,
        people: &[&str],
    ) -> Result<BTreeMap<String, BTreeSet<ClientId>>> {
        let theirs = identity_references::table.filter(identity_references::person_id.eq_any(people));
        let mut all = BTreeMap::<_, BTreeSet<_>>::new();
        for (person, client) in theirs
            .select((identity_references::person_id, identity_references::client_id))
            .load::<(String, String)>(self.conn)?
        {
            all.entry(person).or_default().insert(client.parse()?);
        }
        Ok(all)
    }

    pub(crate) fn clients_of(&mut self, person: &PersonId) -> Result<BTreeSet<ClientId>> {
        Ok(self.clients_of_each(&[person.as_str()])?.remove(person.as_str()).unwrap_or_default())
    }

    /// On an administrator's word, so also for closed clients. Says whether it changed.
    pub(crate) fn set_clients(
        &mut self,
        actor: &Actor,
        person: &PersonId,
        wanted: &BTreeSet<ClientId>,
    ) -> Result<bool> {
        self.lock_person(person)?;
        let before = self.clients_of(person)?;
        for client in wanted.difference(&before) {
            self.known_client(client)?;
            self.ensure_identity_references([(person, client)].into())?;
            self.audit(actor, "identity-reference.created", person, json!({ "client": client }))?;
        }
        for client in before.difference(wanted) {
            diesel::delete(identity_references::table.find((person.as_str(), client.as_str())))
                .execute(self.conn)?;
            self.changed_people.insert(person.to_string());
            self.audit(actor, "identity-reference.removed", person, json!({ "client": client }))?;
        }
        Ok(before != *wanted)
    }
}

impl Store {
    pub fn clients_of(&self, actor: &Actor, person: &PersonId) -> Result<BTreeSet<ClientId>> {
        actor.require(Action::Administer)?;
        self.read(|tx| tx.clients_of(person))
    }
}
