//! The applications that a person has signed in to.

use std::collections::BTreeMap;

use diesel::dsl::exists;
use diesel::prelude::*;
use placet_domain::permission::Action;
use placet_domain::{Actor, ApplicationId, PersonId, Timestamp};

use crate::db::schema::{applications, people, used_applications as used};
use crate::db::statement::{Prepared, execute_on_either, on_either};
use crate::db::transaction::Tx;
use crate::{Result, Store};

impl Tx<'_> {
    /// Each with its hash.
    pub(crate) fn used_applications(&mut self, person: &PersonId) -> Result<Vec<(ApplicationId, String)>> {
        let own = used::table.inner_join(applications::table).filter(used::person_id.eq(person.as_str()));
        let rows: Vec<(String, String)> =
            on_either!(self.conn, |conn| own.select((applications::id, applications::hash)).load(conn))?;
        rows.into_iter().map(|(id, hash)| Ok((id.parse()?, hash))).collect()
    }

    /// The same for a page of people.
    pub(crate) fn used_by_each(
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

    pub(crate) fn note_use(&mut self, person: &PersonId, application: &ApplicationId) -> Result<()> {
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

    /// Whether the person has signed in to the application, or was created by it.
    pub(crate) fn is_known_to(&mut self, person: &PersonId, application: &ApplicationId) -> Result<bool> {
        let has_used = used::table.find((person.as_str(), application.as_str()));
        let created = people::table.find(person.as_str()).filter(people::created_by.eq(application.as_str()));
        Ok(diesel::select(exists(has_used).or(exists(created))).get_result(self.conn)?)
    }
}

impl Store {
    /// At any application.
    pub fn has_signed_anyone_in(&self) -> Result<bool> {
        self.read(|tx| Ok(used::table.select(used::last_at).first::<i64>(tx.conn).optional()?.is_some()))
    }

    /// When the person last signed in to each application that they have used.
    pub fn last_sign_ins(
        &self,
        actor: &Actor,
        person: &PersonId,
    ) -> Result<BTreeMap<ApplicationId, Timestamp>> {
        actor.require(Action::ReadGrants(person))?;
        let own = used::table.filter(used::person_id.eq(person.as_str()));
        let rows: Vec<(String, i64)> =
            self.read(|tx| Ok(own.select((used::application_id, used::last_at)).load(tx.conn)?))?;
        rows.into_iter().map(|(id, at)| Ok((id.parse()?, at.into()))).collect()
    }
}
