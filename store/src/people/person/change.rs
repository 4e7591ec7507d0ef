//! Writing a person.

use diesel::prelude::*;
use placet_domain::access::mover::Change;
use placet_domain::journal::process::ProcessKind;
use placet_domain::people::person::Person;
use placet_domain::text::Name;
use placet_domain::{Actor, ApplicationId, PersonId, Refusal, Timestamp, text};
use serde_json::json;

use crate::db::connection::AnyConnection;
use crate::db::schema::{people, platform_roles};
use crate::db::statement::execute_on_either;
use crate::db::transaction::Tx;
use crate::{Lane, Result};

macro_rules! fields {
    ($tx:expr, $person:expr, $attributes:expr) => {
        (
            people::username.eq($person.username.as_str()),
            people::email.eq($person.email.as_str()),
            people::name.eq($person.name.as_str()),
            people::given_name.eq($person.given_name.as_ref().map(Name::as_str)),
            people::family_name.eq($person.family_name.as_ref().map(Name::as_str)),
            people::modified_at.eq($tx.now.millis()),
            people::active.eq($person.active),
            people::search_text.eq(search_text($person)),
            people::attributes.eq($attributes),
            people::department.eq($person.department()),
            people::language.eq($person.language.map(<&str>::from)),
            people::start_date.eq($person.start_date.map(Timestamp::millis)),
            people::end_date.eq($person.end_date.map(Timestamp::millis)),
        )
    };
}

fn search_text(person: &Person) -> String {
    format!("{} {} {}", text::fold(person.name.as_str()), person.username, person.email)
}

impl Tx<'_> {
    /// Whether it changed. The caller reassigns the open requests.
    pub(crate) fn set_manager(
        &mut self,
        actor: &Actor,
        person: &PersonId,
        manager: Option<&PersonId>,
    ) -> Result<bool> {
        if manager == Some(person) {
            return Err(Refusal::Oneself.into());
        }
        let was = self.known_person(person)?.manager;
        if was.as_ref() == manager {
            return Ok(false);
        }
        self.owner_refuses_manager(person)?.map_or(Ok(()), Err)?;
        diesel::update(people::table.find(person.as_str()))
            .set((
                people::manager_id.eq(manager.map(PersonId::as_str)),
                people::modified_at.eq(self.now.millis()),
            ))
            .execute(self.conn)?;
        self.changed_people.insert(person.to_string());
        let now = manager.map(ToString::to_string).unwrap_or_default();
        let change = was.as_ref().map(|was| Change { attribute: None, was: was.to_string(), now });
        self.moves.entry(person.to_string()).or_default().extend(change);
        let detail = json!({ "manager": manager, "changes": { "manager": { "was": was, "now": manager } } });
        self.audit(actor, "person.manager-changed", person, detail).map(|()| true)
    }

    /// In a fixed order, so that two such transactions cannot wait for each other.
    pub(crate) fn lock_people(&mut self, ids: &[String]) -> Result<()> {
        if let AnyConnection::Postgres(conn) = self.conn {
            let all = people::table.filter(people::id.eq_any(ids)).order(people::id).select(people::id);
            all.for_no_key_update().execute(conn)?;
        }
        Ok(())
    }

    /// Everything that changes a person's requests or grants takes this lock first, so races have one winner.
    pub(crate) fn lock_person(&mut self, id: &PersonId) -> Result<()> {
        // On SQLite, a writer is alone already.
        if let AnyConnection::Postgres(conn) = self.conn {
            people::table.find(id.as_str()).select(people::id).for_no_key_update().execute(conn)?;
        }
        Ok(())
    }

    /// Creates or updates. Call it under the installation lock, which keeps the names unique across both columns.
    pub(crate) fn save_person(&mut self, person: &Person) -> Result<()> {
        let stored = people::table
            .find(person.id.as_str())
            .select((people::erased_at, (people::attributes, people::end_date)));
        let (erased_at, stored) =
            stored.first::<(Option<i64>, (String, Option<i64>))>(self.conn).optional()?.unzip();
        let (were, had_end) = stored.unzip();
        if erased_at.flatten().is_some() {
            return Err(Refusal::Erased.into());
        }
        person.check_dates()?;
        if were.is_some() {
            self.owner_refuses(person)?.map_or(Ok(()), Err)?;
        }
        for name in [person.username.as_str(), person.email.as_str()] {
            if self.account(name)?.is_some_and(|(owner, _)| owner != person.id) {
                return Err(Refusal::NameTaken { value: name.to_owned() }.into());
            }
        }
        let (id, attributes) = (person.id.as_str(), serde_json::to_string(&person.attributes)?);
        let fields = fields!(self, person, &attributes);
        if let Some(end) = person.end_date.filter(|_| person.active) {
            self.wake_by(Lane::Background, &ProcessKind::EndDate.of(&end))?;
        }
        self.changed_people.insert(id.to_owned());
        if let Some(were) = were.filter(|were| *were != attributes) {
            let changes = Change::of_attributes(&serde_json::from_str(&were)?, &person.attributes);
            self.moves.entry(id.to_owned()).or_default().extend(changes);
        }
        if let Some(department) = person.department() {
            let mover = people::table.find(id).filter(people::department.ne(department));
            diesel::update(mover).set(people::moved_at.eq(self.now.millis())).execute(self.conn)?;
        }
        if had_end.flatten().is_some_and(|end| Some(end.into()) != person.end_date) {
            diesel::update(people::table.find(id))
                .set(people::end_date_from_table.eq(false))
                .execute(self.conn)?;
        }
        if diesel::update(people::table.find(id)).set(fields.clone()).execute(self.conn)? == 0 {
            let row = (people::id.eq(id), people::created_at.eq(self.now.millis()), fields);
            diesel::insert_into(people::table).values(row).execute(self.conn)?;
        }
        if person.active {
            let returned = people::table.find(id).filter(people::left_directory);
            diesel::update(returned).set(people::left_directory.eq(false)).execute(self.conn)?;
        }
        diesel::delete(platform_roles::table.filter(platform_roles::person_id.eq(id))).execute(self.conn)?;
        for role in &person.platform_roles {
            let row = (platform_roles::person_id.eq(id), platform_roles::role.eq(<&str>::from(role)));
            diesel::insert_into(platform_roles::table).values(row).execute(self.conn)?;
        }
        Ok(())
    }

    /// Creates many at once, with their managers. They have no platform roles and no dates, and the caller has
    /// found their names free under the installation lock.
    pub(crate) fn add_people(&mut self, all: &[&Person]) -> Result<()> {
        let mut rows = Vec::new();
        for person in all.iter().copied() {
            let manager = people::manager_id.eq(person.manager.as_ref().map(PersonId::as_str));
            let own = (people::id.eq(person.id.as_str()), people::created_at.eq(self.now.millis()), manager);
            rows.push((own, fields!(self, person, serde_json::to_string(&person.attributes)?)));
            self.changed_people.insert(person.id.to_string());
        }
        Ok(execute_on_either!(self, diesel::insert_into(people::table).values(&rows)).map(drop)?)
    }

    /// Whether it was set: a password that the person already has stays.
    pub(crate) fn set_first_password(&mut self, id: &PersonId, hash: &str) -> Result<bool> {
        let without = people::table.find(id.as_str()).filter(people::password_hash.is_null());
        Ok(diesel::update(without).set(people::password_hash.eq(hash)).execute(self.conn)? > 0)
    }

    pub(crate) fn set_password(&mut self, id: &PersonId, hash: Option<&str>) -> Result<()> {
        diesel::update(people::table.find(id.as_str()))
            .set(people::password_hash.eq(hash))
            .execute(self.conn)?;
        Ok(())
    }

    pub(crate) fn set_creator(&mut self, id: &PersonId, application: &ApplicationId) -> Result<()> {
        let creator = people::created_by.eq(application.as_str());
        diesel::update(people::table.find(id.as_str())).set(creator).execute(self.conn)?;
        Ok(())
    }

    pub(crate) fn mark_from_catalog(&mut self, id: &PersonId) -> Result<()> {
        let unmarked = people::table.find(id.as_str()).filter(people::from_catalog.eq(false));
        Ok(diesel::update(unmarked).set(people::from_catalog.eq(true)).execute(self.conn).map(drop)?)
    }
}
