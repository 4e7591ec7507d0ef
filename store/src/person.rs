//! People, their duties in Placet and their memberships of clients.

use diesel::prelude::*;
use placet_domain::person::{Email, Person, PlatformRole, Username};
use placet_domain::{Actor, ClientId, Named, PersonId, Refusal, text};
use serde_json::json;

use crate::connection::{AnyConnection, execute_on_either};
use crate::schema::{identity_references, people, platform_roles};
use crate::transaction::Tx;
use crate::{Result, Store};

pub fn new_federation_id() -> Result<PersonId> {
    Ok(uuid::Uuid::new_v4().to_string().parse()?)
}

#[derive(Queryable, Selectable)]
#[diesel(table_name = people)]
pub(crate) struct PersonRow {
    id: String,
    username: String,
    email: String,
    name: String,
    language: Option<String>,
    active: bool,
    attributes: String,
    manager_id: Option<String>,
}

impl PersonRow {
    fn person<'a>(&self, platform_roles: impl Iterator<Item = &'a String>) -> Result<Person> {
        Ok(Person {
            id: self.id.parse()?,
            username: self.username.parse()?,
            email: self.email.parse()?,
            name: self.name.parse()?,
            active: self.active,
            manager: self.manager_id.as_deref().map(str::parse).transpose()?,
            attributes: serde_json::from_str(&self.attributes)?,
            language: self.language.as_deref().map(str::parse).transpose()?,
            platform_roles: platform_roles.map(|role| Ok(role.parse()?)).collect::<Result<_>>()?,
        })
    }
}

impl Tx<'_> {
    pub fn person(&mut self, id: &PersonId) -> Result<Option<Person>> {
        let rows: Vec<(PersonRow, Option<String>)> = people::table
            .left_join(platform_roles::table)
            .filter(people::id.eq(id.as_str()))
            .select((PersonRow::as_select(), platform_roles::role.nullable()))
            .load(self.conn)?;
        rows.first().map(|(row, _)| row.person(rows.iter().filter_map(|(_, role)| role.as_ref()))).transpose()
    }

    /// With one query for the platform roles of them all.
    pub fn people_from(&mut self, rows: Vec<PersonRow>) -> Result<Vec<Person>> {
        let roles: Vec<(String, String)> = platform_roles::table
            .filter(platform_roles::person_id.eq_any(rows.iter().map(|row| &row.id)))
            .load(self.conn)?;
        rows.iter()
            .map(|row| row.person(roles.iter().filter(|(id, _)| *id == row.id).map(|(_, role)| role)))
            .collect()
    }

    /// By username, leaving out the erased.
    pub fn people_after(&mut self, search: &str, after: &str, most: i64) -> Result<Vec<Person>> {
        // Asking for the usernames alone lets the search run through an index that holds the text.
        let found: Vec<String> = people::table
            .filter(people::username.gt(after).and(people::erased_at.is_null()))
            .filter(people::search_text.like(crate::containing(search)).escape('\\'))
            .order(people::username)
            .limit(most)
            .select(people::username)
            .load(self.conn)?;
        let rows = people::table.filter(people::username.eq_any(found)).order(people::username);
        let rows = rows.select(PersonRow::as_select()).load(self.conn)?;
        self.people_from(rows)
    }

    /// Saves a person, with all that follows if they leave. The caller reassigns the open requests.
    pub fn change_person(&mut self, actor: &Actor, before: Option<&Person>, after: &Person) -> Result<()> {
        if before == Some(after) {
            return Ok(());
        }
        let (id, leaves) = (&after.id, !after.active && before.is_some_and(|own| own.active));
        if leaves && after.is_admin() && self.administrators()?.len() == 1 {
            return Err(Refusal::LastAdministrator.into());
        }
        self.save_person(after)?;
        self.audit(
            actor,
            if before.is_some() { "person.updated" } else { "person.created" },
            id,
            json!({ "active": after.active }),
        )?;
        if let Some(before) = before.filter(|own| own.email != after.email) {
            self.void_links(before)?;
        }
        if leaves {
            self.end_sessions_of(&Actor::System, id, None)?;
            self.end_access_of(actor, id)?;
        }
        if before.and_then(|own| own.manager.as_ref()) != after.manager.as_ref() {
            self.set_manager(actor, id, after.manager.as_ref())?;
        }
        Ok(())
    }

    pub fn known_person(&mut self, id: &PersonId) -> Result<Person> {
        Ok(self.person(id)?.ok_or_else(|| Refusal::UnknownPerson { value: id.to_string() })?)
    }

    pub fn active_person(&mut self, id: &PersonId) -> Result<Person> {
        Ok(Some(self.known_person(id)?).filter(|person| person.active).ok_or(Refusal::Disabled)?)
    }

    /// Whoever signs in with this folded name, be it a username or an address, and their password's hash.
    pub fn account(&mut self, name: &str) -> Result<Option<(PersonId, Option<String>)>> {
        let row: Option<(String, Option<String>)> = people::table
            .filter(people::username.eq(name).or(people::email.eq(name)))
            .select((people::id, people::password_hash))
            .first(self.conn)
            .optional()?;
        row.map(|(id, hash)| Ok((id.parse()?, hash))).transpose()
    }

    pub fn person_at(&mut self, address: &Email) -> Result<Option<PersonId>> {
        let owner = people::table.filter(people::email.eq(address.as_str())).select(people::id);
        Ok(owner.first::<String>(self.conn).optional()?.map(|id| id.parse()).transpose()?)
    }

    /// By federation id, username or address. The id comes first: it is the one name that nobody can take over.
    pub fn identify(&mut self, written: &str) -> Result<Option<PersonId>> {
        let Ok(id) = written.parse::<PersonId>() else { return Ok(None) };
        match self.person(&id)? {
            Some(person) => Ok(Some(person.id)),
            None => Ok(self.account(&text::fold(written))?.map(|(id, _)| id)),
        }
    }

    pub fn find_active(&mut self, written: &str) -> Result<Option<Person>> {
        let person = self.identify(written)?.map(|id| self.known_person(&id)).transpose()?;
        Ok(person.filter(|person| person.active))
    }

    pub fn named(&mut self, id: &str) -> Result<Named<PersonId>> {
        Ok(Named { id: id.parse()?, name: people::table.find(id).select(people::name).first(self.conn)? })
    }

    /// Whether it changed. The caller reassigns the open requests.
    pub fn set_manager(
        &mut self,
        actor: &Actor,
        person: &PersonId,
        manager: Option<&PersonId>,
    ) -> Result<bool> {
        if manager == Some(person) {
            return Err(Refusal::Oneself.into());
        }
        if self.known_person(person)?.manager.as_ref() == manager {
            return Ok(false);
        }
        diesel::update(people::table.find(person.as_str()))
            .set(people::manager_id.eq(manager.map(PersonId::as_str)))
            .execute(self.conn)?;
        self.audit(actor, "person.manager-changed", person, json!({ "manager": manager })).map(|()| true)
    }

    pub fn is_manager(&mut self, id: &PersonId) -> Result<bool> {
        let reports = people::table.filter(people::manager_id.eq(id.as_str()));
        Ok(diesel::select(diesel::dsl::exists(reports)).get_result(self.conn)?)
    }

    pub fn is_erased(&mut self, id: &PersonId) -> Result<bool> {
        let erased = people::table.find(id.as_str()).filter(people::erased_at.is_not_null());
        Ok(diesel::select(diesel::dsl::exists(erased)).get_result(self.conn)?)
    }

    /// In a fixed order, so that two such transactions cannot wait for each other.
    pub fn lock_people(&mut self, ids: &[String]) -> Result<()> {
        if let AnyConnection::Postgres(conn) = self.conn {
            let all = people::table.filter(people::id.eq_any(ids)).order(people::id).select(people::id);
            all.for_no_key_update().execute(conn)?;
        }
        Ok(())
    }

    /// Everything that changes a person's requests or grants takes this lock first, so races have one winner.
    pub fn lock_person(&mut self, id: &PersonId) -> Result<()> {
        // On SQLite, a writer is alone already.
        if let AnyConnection::Postgres(conn) = self.conn {
            people::table.find(id.as_str()).select(people::id).for_no_key_update().execute(conn)?;
        }
        Ok(())
    }

    /// Creates or updates. Call it under the installation lock, which keeps the names unique across both columns.
    pub fn save_person(&mut self, person: &Person) -> Result<()> {
        if self.is_erased(&person.id)? {
            return Err(Refusal::Erased.into());
        }
        let search_text =
            format!("{} {} {}", text::fold(person.name.as_str()), person.username, person.email);
        for name in [person.username.as_str(), person.email.as_str()] {
            if self.account(name)?.is_some_and(|(owner, _)| owner != person.id) {
                return Err(Refusal::NameTaken { value: name.to_owned() }.into());
            }
        }
        let (id, attributes) = (person.id.as_str(), serde_json::to_string(&person.attributes)?);
        let fields = (
            people::username.eq(person.username.as_str()),
            people::email.eq(person.email.as_str()),
            people::name.eq(person.name.as_str()),
            people::active.eq(person.active),
            people::search_text.eq(&search_text),
            people::attributes.eq(&attributes),
            people::language.eq(person.language.map(<&str>::from)),
        );
        if diesel::update(people::table.find(id)).set(fields).execute(self.conn)? == 0 {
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

    /// Whether it was set: a password that the person already has stays.
    pub fn set_first_password(&mut self, id: &PersonId, hash: &str) -> Result<bool> {
        let without = people::table.find(id.as_str()).filter(people::password_hash.is_null());
        Ok(diesel::update(without).set(people::password_hash.eq(hash)).execute(self.conn)? > 0)
    }

    /// Those who are active.
    pub fn holders_of(&mut self, role: PlatformRole) -> Result<Vec<Named<PersonId>>> {
        let ids: Vec<String> = platform_roles::table
            .filter(platform_roles::role.eq(<&str>::from(role)))
            .select(platform_roles::person_id)
            .load(self.conn)?;
        self.active_people(ids)
    }

    /// By name.
    pub fn active_people(
        &mut self,
        ids: impl IntoIterator<Item = impl ToString>,
    ) -> Result<Vec<Named<PersonId>>> {
        let ids: Vec<String> = ids.into_iter().map(|id| id.to_string()).collect();
        let active = people::table
            .filter(people::id.eq_any(ids))
            .filter(people::active)
            .order((people::name, people::id));
        let rows: Vec<(String, String)> = active.select((people::id, people::name)).load(self.conn)?;
        rows.into_iter().map(|(id, name)| Ok(Named { id: id.parse()?, name })).collect()
    }

    pub fn administrators(&mut self) -> Result<Vec<PersonId>> {
        Ok(self.holders_of(PlatformRole::Admin)?.into_iter().map(|person| person.id).collect())
    }

    pub fn ensure_identity_reference(
        &mut self,
        actor: &Actor,
        person: &PersonId,
        client: &ClientId,
    ) -> Result<()> {
        let insert = diesel::insert_into(identity_references::table).values((
            identity_references::person_id.eq(person.as_str()),
            identity_references::client_id.eq(client.as_str()),
            identity_references::created_at.eq(self.now.millis()),
        ));
        if execute_on_either!(self, insert.on_conflict_do_nothing())? > 0 {
            self.audit(actor, "identity-reference.created", person, json!({ "client": client }))?;
        }
        Ok(())
    }
}

impl Store {
    pub fn person(&self, id: &PersonId) -> Result<Person> {
        self.read(|tx| tx.known_person(id))
    }

    pub fn holders_of(&self, role: PlatformRole) -> Result<Vec<Named<PersonId>>> {
        self.read(|tx| tx.holders_of(role))
    }

    /// Who signs in with this username or address, and their password's hash, if they have a password.
    pub fn password_hash(&self, name: &Username) -> Result<Option<(PersonId, String)>> {
        self.read(|tx| Ok(tx.account(name.as_str())?.and_then(|(id, hash)| Some((id, hash?)))))
    }
}
