//! A manager's people.

use diesel::prelude::*;
use placet_domain::access::grant::Grant;
use placet_domain::access::request::AccessRequest;
use placet_domain::people::person::Person;
use placet_domain::{Actor, PersonId, Refusal};

use crate::db::query::{containing, paged};
use crate::db::schema::people;
use crate::people::PersonRow;
use crate::{Result, Store};

pub struct Member {
    pub person: Person,
    pub grants: Vec<Grant>,
    pub waiting: Vec<AccessRequest>,
}

impl Store {
    pub fn is_manager(&self, person: &PersonId) -> Result<bool> {
        self.look_up(|tx| tx.is_manager(person))
    }

    /// The active people who report to the actor, by name. The cursor counts those that are passed over.
    pub fn team(
        &self,
        actor: &Actor,
        search: &str,
        after: u32,
        most: usize,
    ) -> Result<(Vec<Member>, Option<u32>)> {
        let manager = actor.in_person()?.id;
        self.snapshot(|tx| {
            let rows = people::table
                .filter(people::manager_id.eq(manager.as_str()))
                .filter(people::active)
                .filter(people::search_text.like(containing(search)).escape('\\'))
                .order((people::search_text, people::id))
                .offset(after.into())
                .limit(i64::try_from(most)? + 1)
                .select(PersonRow::as_select())
                .load(tx.conn)?;
            let next = after.saturating_add(most.try_into()?);
            let (team, next) = paged(tx.people_from(rows)?, most, |_| next);
            let ids = Vec::from_iter(team.iter().map(|person| person.id.to_string()));
            let (mut grants, waiting) = (tx.grants_of_each(&ids)?, tx.pending_of(&ids)?);
            let member = |person: Person| Member {
                grants: grants.remove(person.id.as_str()).unwrap_or_default(),
                waiting: waiting.iter().filter(|own| own.person.id == person.id).cloned().collect(),
                person,
            };
            Ok((team.into_iter().map(member).collect(), next))
        })
    }

    /// One of the actor's people, and what they hold.
    pub fn team_member(&self, actor: &Actor, id: &PersonId) -> Result<(Person, Vec<Grant>)> {
        let manager = Some(actor.in_person()?.id);
        self.snapshot(|tx| {
            let person = tx.person(id)?.filter(|own| own.active && own.manager == manager);
            Ok((person.ok_or(Refusal::NotAllowed)?, tx.held_grants(id)?))
        })
    }
}
