//! Gathers the facts that conditions rest on, for a batch of people at a time.

use std::collections::{BTreeMap, BTreeSet};

use diesel::prelude::*;
use placet_domain::people::person::{Attributes, Email};
use placet_domain::people::profile::{Fact, Profile};
use placet_domain::{Named, PersonId, Refusal, text};

use crate::Result;
use crate::db::query::lower;
use crate::db::schema::{group_members, groups, identity_references, people};
use crate::db::transaction::Tx;

#[derive(Queryable, Selectable)]
#[diesel(table_name = people)]
struct Row {
    id: String,
    name: String,
    username: String,
    email: String,
    language: Option<String>,
    active: bool,
    attributes: String,
    manager_id: Option<String>,
}

impl Tx<'_> {
    pub(crate) fn profile(&mut self, id: &PersonId) -> Result<Profile> {
        Ok(self.profiles(&[id.to_string()])?.remove(id.as_str()).ok_or(Refusal::NoSuchUser)?)
    }

    /// By federation id.
    pub(crate) fn profiles(&mut self, ids: &[String]) -> Result<BTreeMap<String, Profile>> {
        let mut all = BTreeMap::new();
        if ids.is_empty() {
            return Ok(all);
        }
        let rows: Vec<Row> =
            people::table.filter(people::id.eq_any(ids)).select(Row::as_select()).load(self.conn)?;
        let managers: Vec<(String, (String, String))> = people::table
            .filter(people::id.eq_any(BTreeSet::from_iter(rows.iter().flat_map(|own| &own.manager_id))))
            .select((people::id, (people::username, people::email)))
            .load(self.conn)?;
        let managers = BTreeMap::from_iter(managers);
        for row in rows {
            let mut profile =
                Profile::new(Named { id: row.id.parse()?, name: row.name }, row.username, row.active);
            if row.email.parse::<Email>()?.is_real() {
                profile.add(Fact::Email, row.email);
            }
            profile.add(Fact::Language, row.language.unwrap_or_default());
            for (name, value) in serde_json::from_str::<Attributes>(&row.attributes)? {
                profile.add(Fact::attribute(&name), value);
            }
            if let Some((id, (username, email))) = row.manager_id.and_then(|id| managers.get_key_value(&id)) {
                [id, username, email].into_iter().for_each(|name| profile.add(Fact::Manager, name.clone()));
            }
            all.insert(row.id, profile);
        }
        let clients: Vec<(String, String)> = identity_references::table
            .filter(identity_references::person_id.eq_any(ids))
            .select((identity_references::person_id, identity_references::client_id))
            .load(self.conn)?;
        for (fact, pairs) in [(Fact::Clients, clients), (Fact::Groups, self.group_names_of(ids)?)] {
            for (person, value) in pairs {
                all.entry(person).and_modify(|profile| profile.add(fact.clone(), value));
            }
        }
        Ok(all)
    }

    /// Each person's groups, by id and by name. A name that is another group's id is left out, or whoever can name a
    /// group in a directory could pass for that one's member.
    fn group_names_of(&mut self, people: &[String]) -> Result<Vec<(String, String)>> {
        let memberships: Vec<(String, String, String)> = group_members::table
            .inner_join(groups::table)
            .filter(group_members::person_id.eq_any(people))
            .select((group_members::person_id, groups::id, groups::name))
            .load(self.conn)?;
        let names =
            Vec::from_iter(BTreeSet::from_iter(memberships.iter().map(|(.., name)| text::fold(name))));
        let mut ids: Vec<String> = Vec::new();
        // A database folds only ASCII as a condition does.
        if names.iter().all(|name| name.is_ascii()) {
            for chunk in names.chunks(1000) {
                ids.extend(
                    groups::table
                        .filter(lower(groups::id).eq_any(chunk))
                        .select(groups::id)
                        .load::<String>(self.conn)?,
                );
            }
        } else {
            ids = groups::table.select(groups::id).load(self.conn)?;
        }
        let taken = BTreeSet::from_iter(ids.iter().map(|id| text::fold(id)));
        let named = |(person, id, name): (String, String, String)| {
            let name = Some((person.clone(), name)).filter(|(_, name)| !taken.contains(&text::fold(name)));
            [(person, id)].into_iter().chain(name)
        };
        Ok(memberships.into_iter().flat_map(named).collect())
    }
}
