//! Which people and groups come from an LDAP directory, and what it owns of them.

use std::collections::BTreeMap;

use diesel::prelude::*;
use placet_domain::people::link::{Link, Standing};
use placet_domain::people::person::Person;
use placet_domain::{DirectoryId, GroupId, PersonId, Refusal};

use crate::db::schema::{directories, group_links, people, person_links as links};
use crate::db::statement::execute_on_either;
use crate::db::transaction::Tx;
use crate::{Result, Store};

#[derive(Queryable, Selectable, Insertable)]
#[diesel(table_name = links, treat_none_as_default_value = false)]
struct Row {
    person_id: String,
    directory_id: String,
    entry_id: String,
    dn: String,
    standing: String,
    account_name: Option<String>,
    principal_name: Option<String>,
    primary_group: Option<String>,
    manager_id: Option<String>,
    owns: String,
    fingerprint: Option<i64>,
}

impl Row {
    fn of(person: &PersonId, link: Link) -> Result<Self> {
        Ok(Self {
            person_id: person.to_string(),
            directory_id: link.directory.to_string(),
            entry_id: link.entry,
            dn: link.dn,
            standing: <&str>::from(link.standing).to_owned(),
            account_name: link.account_name,
            principal_name: link.principal_name,
            primary_group: link.primary_group,
            manager_id: link.manager.map(|own| own.to_string()),
            owns: serde_json::to_string(&link.owns)?,
            fingerprint: link.fingerprint,
        })
    }

    fn link(self) -> Result<Link> {
        Ok(Link {
            directory: self.directory_id.parse()?,
            entry: self.entry_id,
            dn: self.dn,
            standing: self.standing.parse()?,
            account_name: self.account_name,
            principal_name: self.principal_name,
            primary_group: self.primary_group,
            manager: self.manager_id.as_deref().map(str::parse).transpose()?,
            owns: serde_json::from_str(&self.owns)?,
            fingerprint: self.fingerprint,
        })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct GroupLink {
    pub entry: String,
    pub dn: String,
    pub fingerprint: Option<i64>,
}

impl Tx<'_> {
    pub(crate) fn person_links(&mut self, people: &[&str]) -> Result<BTreeMap<PersonId, Link>> {
        let rows: Vec<Row> =
            links::table.filter(links::person_id.eq_any(people)).select(Row::as_select()).load(self.conn)?;
        rows.into_iter().map(|row| Ok((row.person_id.parse()?, row.link()?))).collect()
    }

    /// With the name of its directory, unless that is disabled.
    pub(crate) fn owner_of_person(&mut self, person: &PersonId) -> Result<Option<(Link, String)>> {
        let own = links::table
            .find(person.as_str())
            .inner_join(directories::table)
            .filter(directories::is_disabled.eq(false));
        let row: Option<(Row, String)> =
            own.select((Row::as_select(), directories::name)).first(self.conn).optional()?;
        row.map(|(row, name)| Ok((row.link()?, name))).transpose()
    }

    fn owner_of_group(&mut self, group: &GroupId) -> Result<Option<String>> {
        let own = group_links::table.find(group.as_str()).inner_join(directories::table);
        Ok(own
            .filter(directories::is_disabled.eq(false))
            .select(directories::name)
            .first(self.conn)
            .optional()?)
    }

    /// Why this change cannot be made here, if a directory owns the field. Its next run would not even notice.
    pub(crate) fn owner_refuses(&mut self, after: &Person) -> Result<Option<Refusal>> {
        let Some((link, directory)) = (if self.is_sync { None } else { self.owner_of_person(&after.id)? })
        else {
            return Ok(None);
        };
        Ok(link
            .overridden(&self.known_person(&after.id)?, after)
            .map(|field| Refusal::OwnedByDirectory { field, directory }))
    }

    pub(crate) fn owner_refuses_manager(&mut self, person: &PersonId) -> Result<Option<Refusal>> {
        let owner = if self.is_sync { None } else { self.owner_of_person(person)? };
        let owner = owner.filter(|(link, _)| link.is_owner_of("manager"));
        Ok(owner.map(|(_, directory)| Refusal::OwnedByDirectory { field: "manager".to_owned(), directory }))
    }

    pub(super) fn respect_owner_of_group(&mut self, group: &GroupId, field: &str) -> Result<()> {
        let owner = if self.is_sync { None } else { self.owner_of_group(group)? };
        owner.map_or(Ok(()), |directory| {
            Err(Refusal::OwnedByDirectory { field: field.to_owned(), directory }.into())
        })
    }

    pub(crate) fn add_person_links(&mut self, new: Vec<(&PersonId, Link)>) -> Result<()> {
        let rows = new.into_iter().map(|(person, link)| Row::of(person, link)).collect::<Result<Vec<_>>>()?;
        Ok(execute_on_either!(self, diesel::insert_into(links::table).values(&rows)).map(drop)?)
    }

    pub(crate) fn unlink_person(&mut self, person: &PersonId) -> Result<()> {
        Ok(diesel::delete(links::table.find(person.as_str())).execute(self.conn).map(drop)?)
    }

    /// `None` takes the group out of its directory's hands.
    pub(crate) fn link_group(
        &mut self,
        group: &GroupId,
        link: Option<(&DirectoryId, &GroupLink)>,
    ) -> Result<()> {
        diesel::delete(group_links::table.find(group.as_str())).execute(self.conn)?;
        let Some((directory, link)) = link else { return Ok(()) };
        let row = (
            group_links::group_id.eq(group.as_str()),
            group_links::directory_id.eq(directory.as_str()),
            group_links::entry_id.eq(&link.entry),
            group_links::dn.eq(&link.dn),
            group_links::fingerprint.eq(link.fingerprint),
        );
        diesel::insert_into(group_links::table).values(row).execute(self.conn)?;
        self.relist_group(group)
    }

    /// Someone who had vanished, and was enabled while the directory was not, is to be missed again.
    pub(crate) fn reopen_links(&mut self, directory: &DirectoryId) -> Result<()> {
        let is_active =
            diesel::dsl::exists(people::table.filter(people::id.eq(links::person_id).and(people::active)));
        let vanished = links::table.filter(
            links::directory_id
                .eq(directory.as_str())
                .and(links::standing.eq(<&str>::from(Standing::Vanished))),
        );
        Ok(diesel::update(vanished.filter(is_active))
            .set(links::standing.eq(<&str>::from(Standing::Active)))
            .execute(self.conn)
            .map(drop)?)
    }

    /// While a directory is disabled, others can change its people. So afterwards everything is compared anew.
    pub(crate) fn forget_fingerprints(&mut self, directory: &DirectoryId) -> Result<()> {
        let people = links::table
            .filter(links::directory_id.eq(directory.as_str()).and(links::fingerprint.is_not_null()));
        diesel::update(people).set(links::fingerprint.eq(None::<i64>)).execute(self.conn)?;
        let groups = group_links::table.filter(group_links::directory_id.eq(directory.as_str()));
        Ok(diesel::update(groups)
            .set(group_links::fingerprint.eq(None::<i64>))
            .execute(self.conn)
            .map(drop)?)
    }
}

/// For the console's forms, whose pages have checked who may see them.
impl Store {
    pub fn owner_of_person(&self, person: &PersonId) -> Result<Option<(Link, String)>> {
        self.read(|tx| tx.owner_of_person(person))
    }

    pub fn owner_of_group(&self, group: &GroupId) -> Result<Option<String>> {
        self.read(|tx| tx.owner_of_group(group))
    }
}
