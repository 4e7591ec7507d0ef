//! Groups of people, which serve as approvers.

use std::collections::BTreeSet;

use diesel::prelude::*;
use placet_domain::people::group::Group;
use placet_domain::permission::Action;
use placet_domain::sign_in::claims::Memberships;
use placet_domain::{Actor, GroupId, Named, PersonId, Refusal, text};
use serde_json::json;

use crate::db::query::lower;
use crate::db::schema::{group_members as members, groups, people};
use crate::db::statement::execute_on_either;
use crate::db::transaction::Tx;
use crate::{Result, Store};

/// How many members one statement takes.
const CHUNK: usize = 1000;

impl Tx<'_> {
    pub(crate) fn group(&mut self, id: &GroupId) -> Result<Option<Group>> {
        let name: Option<String> =
            groups::table.find(id.as_str()).select(groups::name).first(self.conn).optional()?;
        name.map(|name| {
            Ok(Group { id: id.clone(), name: name.parse()?, members: Some(self.members_of([id])?) })
        })
        .transpose()
    }

    /// By its id, or else by a name that it alone has: a directory's groups have ids that nobody would type.
    pub(crate) fn identify_group(&mut self, written: &str) -> Result<Option<GroupId>> {
        let all: Vec<(String, String, bool)> =
            groups::table.select((groups::id, groups::name, groups::left_directory)).load(self.conn)?;
        let named = Vec::from_iter(
            all.iter().filter(|(_, name, has_left)| !has_left && text::fold(name) == text::fold(written)),
        );
        let found =
            all.iter().find(|own| own.0 == written).or(named.first().copied().filter(|_| named.len() == 1));
        Ok(found.map(|own| own.0.parse()).transpose()?)
    }

    pub(crate) fn groups_of(&mut self, person: &PersonId) -> Result<Vec<Named<GroupId>>> {
        let own = groups::table.inner_join(members::table).filter(members::person_id.eq(person.as_str()));
        let rows: Vec<(String, String)> = own.select((groups::id, groups::name)).load(self.conn)?;
        rows.into_iter().map(|(id, name)| Ok(Named { id: id.parse()?, name })).collect()
    }

    pub(crate) fn memberships(&mut self, person: &PersonId) -> Result<Memberships> {
        let own = self.groups_of(person)?;
        let alike =
            groups::table.filter(groups::id.eq_any(Vec::from_iter(own.iter().map(|group| &group.name))));
        Ok(Memberships { ids: BTreeSet::from_iter(alike.select(groups::id).load::<String>(self.conn)?), own })
    }

    /// The names of the applications whose policies have the group.
    pub(crate) fn approved_by(&mut self, group: &GroupId) -> Result<Vec<String>> {
        let mut all = self.applications()?;
        all.retain(|own| {
            own.policies.iter().flat_map(|policy| &policy.stages).any(|stage| stage.groups.contains(group))
        });
        Ok(all.iter().map(|own| own.name.to_string()).collect())
    }

    pub(crate) fn remove_group(&mut self, actor: &Actor, id: &GroupId) -> Result<()> {
        self.respect_owner_of_group(id, "group")?;
        if let Some(application) = self.approved_by(id)?.pop() {
            return Err(Refusal::GroupInUse { application }.into());
        }
        self.note_group_named(id)?;
        diesel::delete(groups::table.find(id.as_str())).execute(self.conn)?;
        self.audit(actor, "group.removed", id, json!({}))
    }

    /// Its id or name comes, goes or changes. That counts for its members, and for those of a group that has its id for a name.
    fn note_group_named(&mut self, id: &GroupId) -> Result<()> {
        let concerned = groups::id.eq(id.as_str()).or(lower(groups::name).eq(id.as_str().to_lowercase()));
        let theirs = members::table.inner_join(groups::table).filter(concerned).select(members::person_id);
        self.changed_people.extend(theirs.load::<String>(self.conn)?);
        Ok(())
    }

    pub(crate) fn members_of<'a>(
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

    /// `was` is `None` for a new group.
    pub(crate) fn audit_group_name(
        &mut self,
        actor: &Actor,
        was: Option<&text::Name>,
        group: &Group,
    ) -> Result<()> {
        let action = if was.is_some() { "group.updated" } else { "group.created" };
        self.audit(
            actor,
            action,
            &group.id,
            json!({ "changes": { "name": { "was": was, "now": group.name } } }),
        )
    }

    /// Call it under the installation lock. The caller reassigns the open requests.
    pub(crate) fn save_group(&mut self, actor: &Actor, group: &Group) -> Result<()> {
        let (id, now) = (group.id.as_str(), self.now.millis());
        let name: Option<String> = groups::table.find(id).select(groups::name).first(self.conn).optional()?;
        if name.as_deref() != Some(group.name.as_str()) {
            self.respect_owner_of_group(&group.id, "name")?;
            self.note_group_named(&group.id)?;
        }
        let fields = (groups::name.eq(group.name.as_str()), groups::modified_at.eq(now));
        if diesel::update(groups::table.find(id)).set(fields).execute(self.conn)? == 0 {
            diesel::insert_into(groups::table)
                .values((groups::id.eq(id), groups::created_at.eq(now), fields))
                .execute(self.conn)?;
        }
        let Some(after) = &group.members else { return Ok(()) };
        let before = self.members_of([&group.id])?;
        self.change_members(actor, &group.id, &(after - &before), &(&before - after))
    }

    /// Likewise. Those to add are no members yet.
    pub(crate) fn change_members(
        &mut self,
        actor: &Actor,
        group: &GroupId,
        added: &BTreeSet<PersonId>,
        removed: &BTreeSet<PersonId>,
    ) -> Result<()> {
        if added.is_empty() && removed.is_empty() {
            return Ok(());
        }
        self.respect_owner_of_group(group, "members")?;
        let id = group.as_str();
        self.changed_people.extend(added.iter().chain(removed).map(PersonId::to_string));
        for chunk in Vec::from_iter(removed.iter().map(PersonId::as_str)).chunks(CHUNK) {
            diesel::delete(
                members::table.filter(members::group_id.eq(id).and(members::person_id.eq_any(chunk))),
            )
            .execute(self.conn)?;
        }
        for chunk in Vec::from_iter(added.iter().map(PersonId::as_str)).chunks(CHUNK) {
            let known: Vec<String> =
                people::table.filter(people::id.eq_any(chunk)).select(people::id).load(self.conn)?;
            if let Some(unknown) =
                chunk.iter().find(|id| known.len() < chunk.len() && known.iter().all(|own| own != **id))
            {
                return Err(Refusal::UnknownPerson { value: (*unknown).to_owned() }.into());
            }
            let rows = Vec::from_iter(
                chunk.iter().map(|person| (members::group_id.eq(id), members::person_id.eq(person))),
            );
            execute_on_either!(self, diesel::insert_into(members::table).values(&rows))?;
        }
        self.audit(actor, "group.members-changed", &id, json!({ "added": added, "removed": removed }))
    }
}

pub fn new_group_id() -> Result<GroupId> {
    Ok(crate::db::query::new_id().parse()?)
}

impl Store {
    pub fn group(&self, actor: &Actor, id: &GroupId) -> Result<Option<Group>> {
        actor.require(Action::Administer)?;
        self.snapshot(|tx| tx.group(id))
    }

    pub fn remove_group(&self, actor: &Actor, id: &GroupId) -> Result<()> {
        actor.require(Action::Administer)?;
        self.write(|tx| tx.lock_installation().and_then(|()| tx.remove_group(actor, id)))
    }
}
