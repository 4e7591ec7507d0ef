//! Whom somebody may find by typing a part of a name.

use diesel::prelude::*;
use placet_domain::Actor;
use placet_domain::people::person::Person;
use placet_domain::permission::Action;

use crate::db::query::containing;
use crate::db::schema::{identity_references as members, people};
use crate::people::PersonRow;
use crate::{Result, Store};

const MOST: i64 = 10;
const SHORTEST: usize = 2;

impl Store {
    /// Platform duties find everyone. A steward finds the members of their clients, and a manager their own people,
    /// their manager and those beside them. Nobody else finds anyone.
    pub fn suggest_people(&self, actor: &Actor, search: &str) -> Result<Vec<Person>> {
        let Actor::Person(me) = actor else { return Ok(Vec::new()) };
        if search.trim().chars().count() < SHORTEST {
            return Ok(Vec::new());
        }
        self.snapshot(|tx| {
            let mut found = people::table
                .filter(people::search_text.like(containing(search)).escape('\\'))
                .filter(people::active)
                .order(people::username)
                .limit(MOST)
                .select(PersonRow::as_select())
                .into_boxed();
            if !actor.may(Action::Audit) && !actor.may(Action::Assist) {
                let mut clients = Vec::new();
                for application in tx.stewarded(actor)? {
                    clients.extend(tx.require_mandate(actor, &application.id)?);
                }
                let is_manager = tx.is_manager(&me.id)?;
                if clients.is_empty() && !is_manager {
                    return Ok(Vec::new());
                }
                let line = Vec::from_iter(
                    me.manager.iter().filter(|_| is_manager).chain([&me.id]).map(ToString::to_string),
                );
                let of_clients =
                    members::table.filter(members::client_id.eq_any(clients)).select(members::person_id);
                let is_near = people::id.eq_any(line.clone()).or(people::manager_id.eq_any(line));
                found = found.filter(is_near.or(people::id.eq_any(of_clients)));
            }
            let rows = found.load(tx.conn)?;
            tx.people_from(rows)
        })
    }
}
