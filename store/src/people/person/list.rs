//! Lists of people, and finding one for an administrator or an auditor.

use std::collections::BTreeMap;

use diesel::prelude::*;
use placet_domain::people::person::{Person, Username};
use placet_domain::permission::Action;
use placet_domain::{Actor, PersonId};

use super::PersonRow;
use crate::db::schema::{people, platform_roles};
use crate::db::transaction::Tx;
use crate::{Result, Store};

const PAGE: i64 = 1000;

impl Tx<'_> {
    /// With one query for the platform roles of them all.
    pub(crate) fn people_from(&mut self, rows: Vec<PersonRow>) -> Result<Vec<Person>> {
        let roles: Vec<(String, String)> = platform_roles::table
            .filter(platform_roles::person_id.eq_any(rows.iter().map(|row| &row.id)))
            .load(self.conn)?;
        rows.iter()
            .map(|row| row.person(roles.iter().filter(|(id, _)| *id == row.id).map(|(_, role)| role)))
            .collect()
    }

    /// By username, leaving out the erased.
    pub(crate) fn people_by_id(&mut self, ids: &[&str]) -> Result<BTreeMap<PersonId, Person>> {
        let rows =
            people::table.filter(people::id.eq_any(ids)).select(PersonRow::as_select()).load(self.conn)?;
        Ok(self.people_from(rows)?.into_iter().map(|own| (own.id.clone(), own)).collect())
    }

    fn people_after(&mut self, search: &str, after: &str, most: i64) -> Result<Vec<Person>> {
        // Asking for the usernames alone lets the search run through an index that holds the text.
        let found: Vec<String> = people::table
            .filter(people::username.gt(after).and(people::erased_at.is_null()))
            .filter(people::search_text.like(crate::db::query::containing(search)).escape('\\'))
            .order(people::username)
            .limit(most)
            .select(people::username)
            .load(self.conn)?;
        let rows = people::table.filter(people::username.eq_any(found)).order(people::username);
        let rows = rows.select(PersonRow::as_select()).load(self.conn)?;
        self.people_from(rows)
    }

    /// Page by page, by username, until `each` answers `false`.
    pub(crate) fn walk_people(
        &mut self,
        mut each: impl FnMut(&mut Self, Vec<Person>) -> Result<bool>,
    ) -> Result<()> {
        let mut after = String::new();
        loop {
            let page = self.people_after("", &after, PAGE)?;
            let Some(last) = page.last() else { return Ok(()) };
            after = last.username.to_string();
            if !each(self, page)? {
                return Ok(());
            }
        }
    }
}

impl Store {
    /// By username or address.
    pub fn find_person(&self, actor: &Actor, name: &Username) -> Result<Option<Person>> {
        actor.require(Action::Audit)?;
        self.read(|tx| tx.account(name.as_str())?.map(|(id, _)| tx.known_person(&id)).transpose())
    }

    /// Whether a catalog could name somebody so.
    pub fn is_known(&self, actor: &Actor, written: &str) -> Result<bool> {
        actor.require(Action::Administer)?;
        self.read(|tx| Ok(tx.identify(written)?.is_some()))
    }

    /// Unless they have been erased.
    pub fn find_by_id(&self, actor: &Actor, id: &PersonId) -> Result<Option<Person>> {
        actor.require(Action::Administer)?;
        self.read(|tx| if tx.is_erased(id)? { Ok(None) } else { tx.person(id) })
    }

    /// Those who have this text in a name or their address, by username. A whole address finds its owner alone.
    pub fn search_people(
        &self,
        actor: &Actor,
        search: &str,
        after: &str,
        most: usize,
    ) -> Result<(Vec<Person>, Option<String>)> {
        actor.require(Action::Assist)?;
        let page = self.snapshot(|tx| {
            match search.parse().ok().map(|address| tx.person_at(&address)).transpose()?.flatten() {
                Some(owner) if !tx.is_erased(&owner)? => Ok(vec![tx.known_person(&owner)?]),
                _ => tx.people_after(search, &after.replace('\0', ""), i64::try_from(most)? + 1),
            }
        })?;
        Ok(crate::db::query::paged(page, most, |last| last.username.to_string()))
    }

    /// For showing who is meant where a catalog has ids.
    pub fn usernames(&self, ids: &[PersonId]) -> Result<Vec<(String, String)>> {
        let of = |ids: &[PersonId]| {
            self.read(|tx| {
                Ok(people::table
                    .filter(people::id.eq_any(ids.iter().map(PersonId::as_str)))
                    .select((people::id, people::username))
                    .load(tx.conn)?)
            })
        };
        Ok(ids.chunks(1000).map(of).collect::<Result<Vec<Vec<_>>>>()?.concat())
    }
}
