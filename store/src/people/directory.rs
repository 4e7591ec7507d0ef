//! What a directory knows a person or a group by, and whether it still lists them.

use diesel::prelude::*;
use placet_domain::catalog::upstream::MatchedId;
use placet_domain::people::directory::{DirectoryGroup, DirectoryUser};
use placet_domain::{Actor, GroupId, PersonId, text};
use serde_json::json;

use crate::Result;
use crate::db::schema::{group_members, groups, people};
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
        let found: Vec<String> = match kind {
            MatchedId::ExternalId => pushed.filter(people::external_id.eq_any(spellings)).load(self.conn),
            MatchedId::FederationId => pushed.filter(people::id.eq_any(spellings)).load(self.conn),
        }?;
        Ok(if let [only] = &found[..] { Some(only.parse()?) } else { None })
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
        diesel::delete(group_members::table.filter(group_members::person_id.eq(id.as_str())))
            .execute(self.conn)?;
        self.changed_people.insert(id.to_string());
        self.audit(actor, "person.left-directory", id, json!({}))
    }

    pub(crate) fn unlist_group(&mut self, actor: &Actor, id: &GroupId) -> Result<()> {
        diesel::update(groups::table.find(id.as_str()))
            .set(groups::left_directory.eq(true))
            .execute(self.conn)?;
        self.audit(actor, "group.left-directory", id, json!({}))
    }
}
