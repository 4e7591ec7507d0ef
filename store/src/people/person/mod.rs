//! People, their duties in Placet and their memberships of clients.

mod change;
mod leaver;
mod list;

use diesel::prelude::*;
use placet_domain::people::person::{Email, Person, PlatformRole, Username};
use placet_domain::{Named, PersonId, Refusal, text};

use crate::db::schema::{people, platform_roles};
use crate::db::statement::on_either;
use crate::db::transaction::Tx;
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
    given_name: Option<String>,
    family_name: Option<String>,
    language: Option<String>,
    active: bool,
    attributes: String,
    manager_id: Option<String>,
    start_date: Option<i64>,
    end_date: Option<i64>,
}

impl PersonRow {
    pub fn person<'a>(&self, platform_roles: impl Iterator<Item = &'a String>) -> Result<Person> {
        Ok(Person {
            id: self.id.parse()?,
            username: self.username.parse()?,
            email: self.email.parse()?,
            name: self.name.parse()?,
            given_name: self.given_name.as_deref().map(str::parse).transpose()?,
            family_name: self.family_name.as_deref().map(str::parse).transpose()?,
            active: self.active,
            manager: self.manager_id.as_deref().map(str::parse).transpose()?,
            start_date: self.start_date.map(Into::into),
            end_date: self.end_date.map(Into::into),
            attributes: serde_json::from_str(&self.attributes)?,
            language: self.language.as_deref().map(str::parse).transpose()?,
            platform_roles: platform_roles.map(|role| Ok(role.parse()?)).collect::<Result<_>>()?,
        })
    }
}

/// The condition that `$now` is not before a person's start date, nor after their end date.
macro_rules! is_within_dates {
    ($now:expr) => {{
        use $crate::db::schema::people::{end_date, start_date};
        (start_date.is_null().or(start_date.le($now.millis())))
            .and(end_date.is_null().or(end_date.ge($now.millis())))
    }};
}
pub(crate) use is_within_dates;

impl Tx<'_> {
    pub(crate) fn person(&mut self, id: &PersonId) -> Result<Option<Person>> {
        let own = people::table.left_join(platform_roles::table).filter(people::id.eq(id.as_str()));
        let rows: Vec<(PersonRow, Option<String>)> = on_either!(self.conn, |conn| {
            own.select((PersonRow::as_select(), platform_roles::role.nullable())).load(conn)
        })?;
        rows.first().map(|(row, _)| row.person(rows.iter().filter_map(|(_, role)| role.as_ref()))).transpose()
    }

    pub(crate) fn known_person(&mut self, id: &PersonId) -> Result<Person> {
        Ok(self.person(id)?.ok_or_else(|| Refusal::UnknownPerson { value: id.to_string() })?)
    }

    pub(crate) fn active_person(&mut self, id: &PersonId) -> Result<Person> {
        Ok(Some(self.known_person(id)?).filter(|person| person.active).ok_or(Refusal::Disabled)?)
    }

    /// Whoever signs in with this folded name, be it a username or an address, and their password's hash.
    pub(crate) fn account(&mut self, name: &str) -> Result<Option<(PersonId, Option<String>)>> {
        let row: Option<(String, Option<String>)> = people::table
            .filter(people::username.eq(name).or(people::email.eq(name)))
            .select((people::id, people::password_hash))
            .first(self.conn)
            .optional()?;
        row.map(|(id, hash)| Ok((id.parse()?, hash))).transpose()
    }

    pub(crate) fn person_at(&mut self, address: &Email) -> Result<Option<PersonId>> {
        let owner = people::table.filter(people::email.eq(address.as_str())).select(people::id);
        Ok(owner.first::<String>(self.conn).optional()?.map(|id| id.parse()).transpose()?)
    }

    /// By federation id, username or address. The id comes first: it is the one name that nobody can take over.
    pub(crate) fn identify(&mut self, written: &str) -> Result<Option<PersonId>> {
        let Ok(id) = written.parse::<PersonId>() else { return Ok(None) };
        match self.person(&id)? {
            Some(person) => Ok(Some(person.id)),
            None => Ok(self.account(&text::fold(written))?.map(|(id, _)| id)),
        }
    }

    pub(crate) fn find_active(&mut self, written: &str) -> Result<Option<Person>> {
        let person = self.identify(written)?.map(|id| self.known_person(&id)).transpose()?;
        Ok(person.filter(|person| person.active))
    }

    pub(crate) fn named(&mut self, id: &str) -> Result<Named<PersonId>> {
        Ok(Named { id: id.parse()?, name: people::table.find(id).select(people::name).first(self.conn)? })
    }

    pub(crate) fn is_manager(&mut self, id: &PersonId) -> Result<bool> {
        let reports = people::table.filter(people::manager_id.eq(id.as_str()));
        Ok(diesel::select(diesel::dsl::exists(reports)).get_result(self.conn)?)
    }

    pub(crate) fn is_from_catalog(&mut self, id: &PersonId) -> Result<bool> {
        Ok(people::table.find(id.as_str()).select(people::from_catalog).first(self.conn)?)
    }

    pub(crate) fn is_erased(&mut self, id: &PersonId) -> Result<bool> {
        let erased = people::table.find(id.as_str()).filter(people::erased_at.is_not_null());
        Ok(diesel::select(diesel::dsl::exists(erased)).get_result(self.conn)?)
    }

    /// Those who are active.
    pub(crate) fn holders_of(&mut self, role: PlatformRole) -> Result<Vec<Named<PersonId>>> {
        let ids: Vec<String> = platform_roles::table
            .filter(platform_roles::role.eq(<&str>::from(role)))
            .select(platform_roles::person_id)
            .load(self.conn)?;
        self.active_people(ids)
    }

    /// Those who can sign in now, by name.
    pub(crate) fn active_people(
        &mut self,
        ids: impl IntoIterator<Item = impl ToString>,
    ) -> Result<Vec<Named<PersonId>>> {
        let ids: Vec<String> = ids.into_iter().map(|id| id.to_string()).collect();
        let active = people::table
            .filter(people::id.eq_any(ids))
            .filter(people::active.and(is_within_dates!(self.now)))
            .order((people::name, people::id));
        let rows: Vec<(String, String)> = active.select((people::id, people::name)).load(self.conn)?;
        rows.into_iter().map(|(id, name)| Ok(Named { id: id.parse()?, name })).collect()
    }

    /// Whether some administrator has access now, and no end date.
    pub(crate) fn has_lasting_administrator(&mut self, other_than: Option<&PersonId>) -> Result<bool> {
        let lasting = people::table
            .inner_join(platform_roles::table)
            .filter(platform_roles::role.eq(<&str>::from(PlatformRole::Admin)).and(people::active))
            .filter(people::end_date.is_null().and(people::id.ne(other_than.map_or("", PersonId::as_str))))
            .filter(is_within_dates!(self.now));
        Ok(diesel::select(diesel::dsl::exists(lasting.select(people::id))).get_result(self.conn)?)
    }

    pub(crate) fn administrators(&mut self) -> Result<Vec<PersonId>> {
        Ok(self.holders_of(PlatformRole::Admin)?.into_iter().map(|person| person.id).collect())
    }
}

impl Store {
    pub fn person(&self, id: &PersonId) -> Result<Person> {
        self.look_up(|tx| tx.known_person(id))
    }

    pub fn holders_of(&self, role: PlatformRole) -> Result<Vec<Named<PersonId>>> {
        self.read(|tx| tx.holders_of(role))
    }

    /// Who signs in with this username or address, and their password's hash, if they have a password.
    pub fn password_hash(&self, name: &Username) -> Result<Option<(PersonId, String)>> {
        self.read(|tx| Ok(tx.account(name.as_str())?.and_then(|(id, hash)| Some((id, hash?)))))
    }
}
