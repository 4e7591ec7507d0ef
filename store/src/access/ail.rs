//! What an application reads and writes about people through the API.

use std::sync::Arc;

use diesel::prelude::*;
use placet_domain::access::ail::{Situation, Write};
use placet_domain::access::gate::{Reason, Wanted};
use placet_domain::access::grant::{Grant, Source, longest_of_each};
use placet_domain::catalog::application::Application;
use placet_domain::catalog::master_list::MasterList;
use placet_domain::catalog::renamings::Renaming;
use placet_domain::people::person::Person;
use placet_domain::{Actor, ApplicationId, ClientId, PersonId, Refusal, RoleName, Roles, role};

use crate::access::grant::is_live;
use crate::db::schema::{grants, people, used_applications as used};
use crate::db::transaction::{Hold, Tx};
use crate::people::PersonRow;
use crate::{Result, Store};

/// A person as one application may see them.
#[derive(Debug)]
pub struct Ail {
    pub person: Person,
    /// The application's own values.
    pub programs: Vec<Grant>,
    pub ail_programs: String,
    pub ail_applications: Option<String>,
    /// Says which of the values are flagged.
    pub master_list: Arc<MasterList>,
}

impl Tx<'_> {
    pub(crate) fn ail(
        &mut self,
        person: Person,
        application: &Application,
        client: Option<&ClientId>,
    ) -> Result<Ail> {
        let (grants, used) = (self.grants(&person.id)?, self.used_applications(&person.id)?);
        self.ail_from(person, grants, &used, application, client)
    }

    fn ail_from(
        &mut self,
        person: Person,
        mut grants: Vec<Grant>,
        used: &[(ApplicationId, String)],
        application: &Application,
        client: Option<&ClientId>,
    ) -> Result<Ail> {
        let clients = application.all_clients();
        grants.retain(|grant| {
            client.map_or(clients.contains(&grant.client.id), |client| grant.client.id == *client)
        });
        let is_own = |grant: &Grant| grant.application.id == application.id;
        let reader = self.with_guarded_aliases(application)?;
        let listed = grants.iter().filter(|grant| reader.lists(grant));
        let ail_programs = role::join(&listed.map(|grant| grant.role.clone()).collect(), ",");
        grants.retain(is_own);
        let ail_applications = placet_domain::sign_in::claims::ail_applications(application, used);
        let master_list = self.master_list()?;
        Ok(Ail { person, programs: longest_of_each(grants), ail_programs, ail_applications, master_list })
    }

    fn addressed_person(&mut self, id: &PersonId) -> Result<Person> {
        Ok(self.person(id)?.ok_or(Refusal::NoSuchUser)?)
    }

    /// Call it under the person's lock.
    pub(crate) fn write_ail(
        &mut self,
        actor: &Actor,
        person: &PersonId,
        application: &Application,
        client: &ClientId,
        write: &Write,
    ) -> Result<()> {
        self.hold_roles(&application.id, Hold::Shared)?;
        let (definition, renamings) = self.definition_and_renamings(&application.id)?;
        let own = grants::table
            .filter(grants::person_id.eq(person.as_str()))
            .filter(grants::application_id.eq(application.id.as_str()))
            .filter(grants::client_id.eq(client.as_str()))
            .filter(grants::source.eq(<&str>::from(Source::Application)))
            .filter(grants::revoked_at.is_null());
        let rows: Vec<(String, String, Option<String>)> =
            own.select((grants::id, grants::role, grants::renamed_by)).load(self.conn)?;
        let rows = rows.into_iter().map(|(id, role, renamed_by)| {
            Ok((id, renamings.original(&role.parse()?, renamed_by.as_deref()).clone()))
        });
        let rows: Vec<(String, RoleName)> = rows.collect::<Result<_>>()?;
        let held = self.grants_in(person, &application.id, client)?;

        let mut introduced = Roles::new();
        for (Renaming { new, .. }, _) in renamings.running() {
            let by_right = grants::table
                .filter(grants::application_id.eq(application.id.as_str()))
                .filter(grants::role.eq(new.as_str()).and(grants::renamed_by.is_null()));
            if !diesel::select(diesel::dsl::exists(by_right)).get_result::<bool>(self.conn)? {
                introduced.insert(new.clone());
            }
        }
        let situation = Situation {
            introduced: &introduced,
            application: &renamings.applied_to(definition, self.now),
            renamings: &renamings,
            list: &*if application.strict_roles { self.master_list()? } else { Arc::default() },
            written: &rows.iter().map(|(_, role)| role.clone()).collect(),
            granted: &held
                .into_iter()
                .filter(|grant| grant.source != Source::Application)
                .map(|grant| grant.role)
                .collect(),
        };
        let plan = situation.plan(write)?;
        if plan == Default::default() {
            return Ok(());
        }
        let leaving = rows.into_iter().filter(|(_, role)| plan.remove.contains(role)).map(|(id, _)| id);
        let wanted = |role: &RoleName| Wanted {
            person,
            application: &application.id,
            client,
            role: role.clone(),
            source: Source::Application,
            starts_at: None,
            until: None,
        };
        let (leaving, wanted) = (Vec::from_iter(leaving), Vec::from_iter(plan.add.iter().map(wanted)));
        self.exchange(actor, Reason::Write { person, client }, &leaving, &wanted)
    }

    /// Up to `most` of the people who have signed in to the application, hold one of its roles or were created by it.
    fn people_of(
        &mut self,
        application: &ApplicationId,
        roles: Option<&Roles>,
        range: Range<'_>,
        most: i64,
    ) -> Result<Vec<String>> {
        macro_rules! page {
            ($query:expr, $person:expr) => {{
                let query = $query.select($person).distinct().order($person).limit(most).into_boxed();
                match range {
                    Range::After(cursor) => query.filter($person.gt(cursor)),
                    Range::Only(id) => query.filter($person.eq(id)),
                }
                .load::<String>(self.conn)?
            }};
        }
        let holding =
            grants::table.filter(grants::application_id.eq(application.as_str())).filter(is_live!(self.now));
        if let Some(roles) = roles {
            return Ok(page!(
                holding.filter(grants::role.eq_any(roles.iter().map(RoleName::as_str))),
                grants::person_id
            ));
        }
        let candidates = [
            page!(holding, grants::person_id),
            page!(used::table.filter(used::application_id.eq(application.as_str())), used::person_id),
            page!(people::table.filter(people::created_by.eq(application.as_str())), people::id),
        ];
        // The database merges them, because the cursor follows its idea of order.
        Ok(page!(people::table.filter(people::id.eq_any(candidates.concat())), people::id))
    }
}

#[derive(Clone, Copy)]
enum Range<'a> {
    After(&'a str),
    Only(&'a str),
}

impl Store {
    pub fn look_up_ail(&self, actor: &Actor, person: &PersonId, client: Option<&ClientId>) -> Result<Ail> {
        self.look_up(|tx| {
            let application = tx.known_application(actor.technical()?)?;
            if !application.ail_lookup {
                return Err(Refusal::LookupNotAllowed.into());
            }
            if client.is_some() {
                application.pick_client(client)?;
            }
            let person = tx.addressed_person(person)?;
            tx.ail(person, &application, client)
        })
    }

    pub fn write_ail(
        &self,
        actor: &Actor,
        person: &PersonId,
        client: Option<&ClientId>,
        write: &Write,
    ) -> Result<Ail> {
        self.write(|tx| {
            let application = tx.known_application(actor.technical()?)?;
            // Also for a write that only removes, or changes nothing.
            application.require_writes()?;
            let chosen = application.pick_client(client)?;
            tx.lock_person(person)?;
            let person = tx.addressed_person(person)?;
            tx.write_ail(actor, &person.id, &application, chosen, write)?;
            // A write that changes nothing must not serve as a look-up.
            if !application.ail_lookup
                && tx.people_of(&application.id, None, Range::Only(person.id.as_str()), 1)?.is_empty()
            {
                return Ok(Ail {
                    person,
                    programs: Vec::new(),
                    ail_programs: String::new(),
                    ail_applications: None,
                    master_list: Arc::default(),
                });
            }
            tx.ail(person, &application, client)
        })
    }

    pub fn user_of(&self, actor: &Actor, application: &ApplicationId, person: &PersonId) -> Result<Ail> {
        actor.require_to_be(application)?;
        self.snapshot(|tx| {
            if tx.people_of(application, None, Range::Only(person.as_str()), 1)?.is_empty() {
                return Err(Refusal::NoSuchUser.into());
            }
            let (person, application) = (tx.known_person(person)?, tx.known_application(application)?);
            tx.ail(person, &application, None)
        })
    }

    /// By federation id, with the cursor for the next page if there is one.
    pub fn users_of(
        &self,
        actor: &Actor,
        id: &ApplicationId,
        role: Option<&RoleName>,
        after: Option<&PersonId>,
        most: usize,
    ) -> Result<(Vec<Ail>, Option<PersonId>)> {
        actor.require_to_be(id)?;
        self.snapshot(|tx| {
            let (application, (_, renamings)) = (tx.known_application(id)?, tx.definition_and_renamings(id)?);
            let stored_as = role.map(|role| renamings.twins(role).chain([role]).cloned().collect());
            let ids = tx.people_of(
                id,
                stored_as.as_ref(),
                Range::After(after.map_or("", PersonId::as_str)),
                i64::try_from(most)? + 1,
            )?;
            let shown = &ids[..ids.len().min(most)];
            let rows = people::table.filter(people::id.eq_any(shown)).order(people::id);
            let rows = rows.select(PersonRow::as_select()).load(tx.conn)?;
            let (mut grants, used) = (tx.grants_of_each(shown)?, tx.used_by_each(shown)?);
            let mut page = Vec::new();
            for person in tx.people_from(rows)? {
                let held =
                    grants.remove(person.id.as_str()).filter(|_| person.require_within_dates(tx.now).is_ok());
                let held = held.into_iter().flatten().filter_map(Grant::in_force).collect();
                let used = used.get(person.id.as_str()).map_or(&[][..], Vec::as_slice);
                page.push(tx.ail_from(person, held, used, &application, None)?);
            }
            let next = page.last().filter(|_| ids.len() > most).map(|last| last.person.id.clone());
            page.retain(|ail| role.is_none_or(|role| ail.programs.iter().any(|grant| grant.role == *role)));
            Ok((page, next))
        })
    }
}
