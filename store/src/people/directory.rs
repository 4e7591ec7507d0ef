//! What a directory knows a person or a group by, and whether it still lists them.

use diesel::prelude::*;
use placet_domain::people::directory::{DirectoryGroup, DirectoryUser};
use placet_domain::{Actor, GroupId, PersonId};
use serde_json::json;

use crate::Result;
use crate::db::schema::{group_members, groups, people};
use crate::db::transaction::Tx;

impl Tx<'_> {
    pub(crate) fn save_directory_entry(&mut self, user: &DirectoryUser) -> Result<()> {
        let fields = (
            people::external_id.eq(&user.external_id),
            people::directory_entry.eq(user.entry.as_ref().map(ToString::to_string)),
        );
        diesel::update(people::table.find(user.person.id.as_str())).set(fields).execute(self.conn)?;
        Ok(())
    }

    pub(crate) fn save_external_group_id(&mut self, entry: &DirectoryGroup) -> Result<()> {
        let own = groups::table.find(entry.group.id.as_str());
        diesel::update(own).set(groups::external_id.eq(&entry.external_id)).execute(self.conn)?;
        Ok(())
    }

    pub(crate) fn unlist_person(&mut self, actor: &Actor, id: &PersonId) -> Result<()> {
        diesel::update(people::table.find(id.as_str()))
            .set(people::left_directory.eq(true))
            .execute(self.conn)?;
        diesel::delete(group_members::table.filter(group_members::person_id.eq(id.as_str())))
            .execute(self.conn)?;
        self.audit(actor, "person.left-directory", id, json!({}))
    }

    pub(crate) fn unlist_group(&mut self, actor: &Actor, id: &GroupId) -> Result<()> {
        diesel::update(groups::table.find(id.as_str()))
            .set(groups::left_directory.eq(true))
            .execute(self.conn)?;
        self.audit(actor, "group.left-directory", id, json!({}))
    }
}
