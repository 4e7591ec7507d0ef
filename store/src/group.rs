//! Groups of people, which serve as approvers.

use std::collections::BTreeSet;

use diesel::prelude::*;
use placet_domain::catalog::Group;
use placet_domain::{Actor, GroupId, PersonId};
use serde_json::json;

use crate::Result;
use crate::schema::{group_members as members, groups};
use crate::transaction::Tx;

impl Tx<'_> {
    pub fn group(&mut self, id: &GroupId) -> Result<Option<Group>> {
        let name: Option<String> =
            groups::table.find(id.as_str()).select(groups::name).first(self.conn).optional()?;
        name.map(|name| {
            Ok(Group { id: id.clone(), name: name.parse()?, members: Some(self.members_of([id])?) })
        })
        .transpose()
    }

    pub fn members_of<'a>(
        &mut self,
        groups: impl IntoIterator<Item = &'a GroupId>,
    ) -> Result<BTreeSet<PersonId>> {
        let groups = Vec::from_iter(groups.into_iter().map(GroupId::as_str));
        if groups.is_empty() {
            return Ok(BTreeSet::new());
        }
        let all = members::table.filter(members::group_id.eq_any(groups)).select(members::person_id);
        all.load::<String>(self.conn)?.iter().map(|id| Ok(id.parse()?)).collect()
    }

    /// Call it under the installation lock. The caller reassigns the open requests.
    pub fn save_group(&mut self, actor: &Actor, group: &Group) -> Result<()> {
        let (id, name) = (group.id.as_str(), groups::name.eq(group.name.as_str()));
        if diesel::update(groups::table.find(id)).set(name).execute(self.conn)? == 0 {
            diesel::insert_into(groups::table).values((groups::id.eq(id), name)).execute(self.conn)?;
        }
        let before = self.members_of([&group.id])?;
        let Some(after) = group.members.as_ref().filter(|after| **after != before) else { return Ok(()) };
        let (added, removed) = (after - &before, &before - after);
        for person in &removed {
            diesel::delete(members::table.find((id, person.as_str()))).execute(self.conn)?;
        }
        for person in &added {
            let row = (members::group_id.eq(id), members::person_id.eq(person.as_str()));
            diesel::insert_into(members::table).values(row).execute(self.conn)?;
        }
        self.audit(actor, "group.members-changed", &id, json!({ "added": added, "removed": removed }))
    }
}
