//! What a directory knows a person or a group by, and whether it still lists them.

use std::collections::BTreeMap;

use diesel::dsl::not;
use diesel::prelude::*;
use placet_domain::catalog::upstream::MatchedId;
use placet_domain::people::directory::{DirectoryGroup, DirectoryUser};
use placet_domain::{Actor, DirectoryId, GroupId, PersonId, text};
use serde_json::json;

use crate::Result;
use crate::db::schema::{directories, group_links, group_members, groups, passkeys, people, person_links};
use crate::db::transaction::Tx;

impl Tx<'_> {
    pub(crate) fn save_directory_entry(
        &mut self,
        user: &DirectoryUser,
        awaited_manager: Option<&str>,
    ) -> Result<()> {
        let fields = (
            people::awaited_manager.eq(awaited_manager.map(text::fold)),
            people::modified_at.eq(self.now.millis()),
            people::external_id.eq(&user.external_id),
            people::directory_entry.eq(user.entry.as_ref().map(ToString::to_string)),
        );
        diesel::update(people::table.find(user.person.id.as_str())).set(fields).execute(self.conn)?;
        Ok(())
    }

    /// Makes this the manager of those who were sent before them, and gives those.
    pub(crate) fn link_reports(&mut self, actor: &Actor, manager: &DirectoryUser) -> Result<Vec<PersonId>> {
        let person = &manager.person;
        let names = [person.username.as_str(), person.email.as_str()]
            .into_iter()
            .chain(manager.external_id.as_deref());
        let waiting = people::table
            .filter(people::awaited_manager.eq_any(names.map(text::fold)))
            .filter(people::manager_id.is_null().and(people::id.ne(person.id.as_str())));
        let ids: Vec<String> = diesel::update(waiting)
            .set(people::awaited_manager.eq(None::<&str>))
            .returning(people::id)
            .get_results(self.conn)?;
        let link = |id: &String| {
            let report = id.parse()?;
            self.set_manager(actor, &report, Some(&person.id)).map(|_| report)
        };
        ids.iter().map(link).collect()
    }

    /// The one person whom a directory lists under this id. Where two share it, it tells nobody apart.
    pub(crate) fn pushed_as(&mut self, kind: MatchedId, id: &str) -> Result<Option<PersonId>> {
        // Only a GUID is the same in any letter case.
        let spellings = match uuid::Uuid::try_parse(id) {
            Ok(_) => vec![id.to_owned(), id.to_lowercase(), id.to_uppercase()],
            Err(_) => vec![id.replace('\0', " ")],
        };
        let pushed = people::table
            .filter(people::directory_entry.is_not_null().and(people::left_directory.eq(false)))
            .filter(people::erased_at.is_null())
            .select(people::id)
            .limit(2);
        let mut found: Vec<String> = match kind {
            MatchedId::ExternalId => pushed.filter(people::external_id.eq_any(spellings)).load(self.conn),
            MatchedId::FederationId => pushed.filter(people::id.eq_any(spellings)).load(self.conn),
        }?;
        if kind == MatchedId::ExternalId {
            let synced = person_links::table
                .inner_join(directories::table)
                .filter(directories::is_disabled.eq(false))
                .filter(person_links::entry_id.eq(text::fold(&id.replace('\0', " "))));
            found.extend(synced.select(person_links::person_id).load::<String>(self.conn)?);
            found.dedup();
        }
        Ok(if let [only] = &found[..] { Some(only.parse()?) } else { None })
    }

    /// By address, those whom a directory that may adopt can take over: no other has them, and the address is proven.
    pub(crate) fn adoptable_people(&mut self, addresses: &[&str]) -> Result<BTreeMap<String, PersonId>> {
        // An application can create a person under any address. It is proven once they have followed the mailed link.
        let has_passkey = people::id.eq_any(passkeys::table.select(passkeys::person_id));
        let is_proven = people::created_by.is_null().or(people::password_hash.is_not_null()).or(has_passkey);
        let synced = person_links::table
            .inner_join(directories::table)
            .filter(person_links::person_id.eq(people::id).and(directories::is_disabled.eq(false)));
        let found = people::table
            .filter(people::email.eq_any(addresses).and(is_proven))
            .filter(people::left_directory.eq(false).and(people::erased_at.is_null()))
            .filter(
                people::directory_entry
                    .is_null()
                    .and(not(diesel::dsl::exists(synced.select(person_links::person_id)))),
            );
        let rows: Vec<(String, String)> = found.select((people::email, people::id)).load(self.conn)?;
        rows.into_iter().map(|(address, id)| Ok((address, id.parse()?))).collect()
    }

    pub(super) fn relist_group(&mut self, id: &GroupId) -> Result<()> {
        let unlisted = groups::table.find(id.as_str()).filter(groups::left_directory);
        Ok(diesel::update(unlisted).set(groups::left_directory.eq(false)).execute(self.conn).map(drop)?)
    }

    pub(crate) fn save_external_group_id(&mut self, entry: &DirectoryGroup) -> Result<()> {
        let own = groups::table.find(entry.group.id.as_str());
        diesel::update(own)
            .set((groups::external_id.eq(&entry.external_id), groups::left_directory.eq(false)))
            .execute(self.conn)?;
        Ok(())
    }

    pub(crate) fn unlist_person(&mut self, actor: &Actor, id: &PersonId) -> Result<()> {
        diesel::update(people::table.find(id.as_str()))
            .set(people::left_directory.eq(true))
            .execute(self.conn)?;
        let is_synced = group_members::group_id.eq_any(group_links::table.select(group_links::group_id));
        diesel::delete(
            group_members::table.filter(group_members::person_id.eq(id.as_str()).and(not(is_synced))),
        )
        .execute(self.conn)?;
        self.changed_people.insert(id.to_string());
        self.audit(actor, "person.left-directory", id, json!({}))
    }

    /// For a group that its directory has deleted and emptied. One that a policy names stays in Placet. `from` is
    /// `None` for SCIM.
    pub(crate) fn drop_group(
        &mut self,
        actor: &Actor,
        id: &GroupId,
        from: Option<&DirectoryId>,
    ) -> Result<()> {
        if self.approved_by(id)?.is_empty() {
            return self.remove_group(actor, id);
        }
        diesel::update(groups::table.find(id.as_str()))
            .set((groups::left_directory.eq(true), groups::deleted_by.eq(from.map(DirectoryId::as_str))))
            .execute(self.conn)?;
        self.audit(actor, "group.left-directory", id, json!({}))
    }
}
