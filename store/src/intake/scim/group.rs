//! A directory's groups.

use diesel::prelude::*;
use placet_domain::people::directory::{DirectoryGroup, Lookup};
use placet_domain::people::group::Group;
use placet_domain::{Actor, GroupId, Refusal, text};
use serde_json::json;

use super::Search;
use crate::access::Affected;
use crate::db::schema::groups;
use crate::db::transaction::{Tx, repeatable};
use crate::{Result, Store};

impl Tx<'_> {
    /// Without their members.
    fn directory_groups(&mut self, lookup: Option<&Lookup>) -> Result<Vec<DirectoryGroup>> {
        let all = groups::table
            .filter(groups::left_directory.eq(false))
            .order(groups::id)
            .select((
                groups::id,
                groups::name,
                (groups::external_id, groups::created_at, groups::modified_at),
            ))
            .into_boxed();
        type Rest = (Option<String>, Option<i64>, Option<i64>);
        let mut rows: Vec<(String, String, Rest)> = match lookup {
            Some(Lookup::Id(id)) => all.filter(groups::id.eq(id)),
            Some(Lookup::ExternalId(id)) => all.filter(groups::external_id.eq(id)),
            _ => all,
        }
        .load(self.conn)?;
        rows.retain(
            |(_, name, _)| !matches!(lookup, Some(Lookup::Name(wanted)) if *wanted != text::fold(name)),
        );
        rows.into_iter()
            .map(|(id, name, (external_id, created_at, modified_at))| {
                Ok(DirectoryGroup {
                    group: Group { id: id.parse()?, name: name.parse()?, members: None },
                    external_id,
                    created_at: created_at.map(Into::into),
                    modified_at: modified_at.map(Into::into),
                })
            })
            .collect()
    }

    fn with_members(&mut self, mut entry: DirectoryGroup) -> Result<DirectoryGroup> {
        entry.group.members = Some(self.members_of([&entry.group.id])?);
        Ok(entry)
    }

    fn directory_group(&mut self, id: &GroupId) -> Result<DirectoryGroup> {
        let entry =
            self.directory_groups(Some(&Lookup::Id(id.to_string())))?.pop().ok_or(Refusal::UnknownEntry)?;
        self.with_members(entry)
    }

    fn save_directory_group(
        &mut self,
        actor: &Actor,
        before: Option<&DirectoryGroup>,
        entry: DirectoryGroup,
    ) -> Result<DirectoryGroup> {
        let group = &entry.group;
        if before.is_none_or(|before| before.group.name != group.name) {
            if self
                .directory_groups(Some(&Lookup::Name(text::fold(group.name.as_str()))))?
                .iter()
                .any(|other| other.group.id != group.id)
            {
                return Err(Refusal::EntryExists { value: group.name.to_string() }.into());
            }
            self.audit_group_name(actor, before.map(|own| &own.group.name), group)?;
        }
        self.save_group(actor, group)?;
        self.save_external_group_id(&entry)?;
        if before.is_some_and(|before| before.group.members != group.members)
            && !self.approved_by(&group.id)?.is_empty()
        {
            self.reassign(actor, Affected::All)?;
        }
        let saved = self
            .directory_groups(Some(&Lookup::Id(group.id.to_string())))?
            .pop()
            .ok_or(Refusal::UnknownEntry)?;
        Ok(DirectoryGroup { group: entry.group, ..saved })
    }

    /// The group that a new one continues: one that the directory deleted while a policy named it or, if it may
    /// adopt, one of that name that it has not had yet.
    fn predecessor(&mut self, actor: &Actor, new: &DirectoryGroup) -> Result<Option<DirectoryGroup>> {
        let adopts = self.known_application(actor.technical()?)?.scim_adopts;
        let is_not_ldaps = groups::left_directory
            .eq(false)
            .or(groups::deleted_by.is_null())
            .or(adopts.into_sql::<diesel::sql_types::Bool>());
        let all = groups::table.filter(is_not_ldaps).order(groups::left_directory).select((
            groups::id,
            groups::name,
            groups::external_id,
            groups::left_directory,
        ));
        let all: Vec<(String, String, Option<String>, bool)> = all.load(self.conn)?;
        let by_id =
            all.iter().find(|(.., own, has_left)| *has_left && own.is_some() && *own == new.external_id);
        let by_name =
            all.iter().find(|(_, name, ..)| text::fold(name) == text::fold(new.group.name.as_str()));
        let found = by_id.or(by_name.filter(|(.., own, has_left)| *has_left || adopts && own.is_none()));
        let Some((id, _, _, has_left)) = found else { return Ok(None) };
        let id: GroupId = id.parse()?;
        self.audit(actor, if *has_left { "group.returned" } else { "group.adopted" }, &id, json!({}))?;
        Ok(self.group(&id)?.map(|group| DirectoryGroup { group, ..new.clone() }))
    }
}

impl Store {
    pub fn directory_group(&self, actor: &Actor, id: &GroupId) -> Result<DirectoryGroup> {
        self.snapshot(|tx| tx.require_directory(actor).and_then(|()| tx.directory_group(id)))
    }

    /// One page, and how many there are in all.
    pub fn directory_groups(
        &self,
        actor: &Actor,
        search: &Search<'_, DirectoryGroup>,
    ) -> Result<(Vec<DirectoryGroup>, usize)> {
        self.snapshot(|tx| {
            tx.require_directory(actor)?;
            let mut found = Default::default();
            for entry in tx.directory_groups(search.lookup.as_ref())? {
                search.consider(
                    if search.wanted.is_some() { tx.with_members(entry)? } else { entry },
                    &mut found,
                );
            }
            let (page, total) = found;
            Ok((page.into_iter().map(|entry| tx.with_members(entry)).collect::<Result<_>>()?, total))
        })
    }

    pub fn add_directory_group(&self, actor: &Actor, entry: DirectoryGroup) -> Result<DirectoryGroup> {
        self.provision(actor, |tx| {
            let mut entry = entry.clone();
            let before = tx.predecessor(actor, &entry)?;
            before.iter().for_each(|own| entry.group.id = own.group.id.clone());
            tx.save_directory_group(actor, before.as_ref(), entry)
        })
    }

    pub fn change_directory_group(
        &self,
        actor: &Actor,
        id: &GroupId,
        change: impl FnOnce(&DirectoryGroup) -> std::result::Result<DirectoryGroup, Refusal>,
    ) -> Result<DirectoryGroup> {
        let change = repeatable(change);
        self.provision(actor, |tx| {
            let before = tx.directory_group(id)?;
            tx.save_directory_group(actor, Some(&before), change(&before).ok_or(Refusal::ChangedMeanwhile)??)
        })
    }

    /// One that a policy names stays in Placet, with no members.
    pub fn remove_directory_group(&self, actor: &Actor, id: &GroupId) -> Result<()> {
        self.provision(actor, |tx| {
            let before = tx.directory_group(id)?;
            let group = Group { members: Some(Default::default()), ..before.group.clone() };
            tx.save_directory_group(actor, Some(&before), DirectoryGroup { group, ..before.clone() })?;
            tx.drop_group(actor, id, None)
        })
    }
}
