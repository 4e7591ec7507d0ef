//! The plan for a directory's groups.

use std::collections::{BTreeSet, HashMap, HashSet};

use diesel::prelude::*;
use placet_domain::catalog::directory::Field;
use placet_domain::intake::sync::loss::{Losses, Part};
use placet_domain::intake::sync::reading::Key;
use placet_domain::intake::sync::run::{Kind, Note};
use placet_domain::people::group::Group;
use placet_domain::text::{self, Name};
use placet_domain::{GroupId, PersonId, Refusal};

use super::carry_out::{Batch, MEMBERS_AT_ONCE};
use super::plan::Planner;
use crate::Result;
use crate::db::schema::{directories, group_links as links, groups};
use crate::people::GroupLink;

/// A group that is here.
#[derive(Clone, Debug)]
pub(super) struct Stored {
    pub id: GroupId,
    pub name: Name,
    /// To this directory.
    pub link: Option<GroupLink>,
    pub has_left: bool,
    /// Whether a new group of its name continues it.
    is_adoptable: bool,
}

pub(super) struct Difference {
    before: Option<Stored>,
    /// `None` for one that has vanished.
    after: Option<(Group, GroupLink)>,
    added: Vec<usize>,
    removed: Vec<PersonId>,
    /// Those who stay for now: they wait to leave, or may be in a group that could not be read.
    kept: Vec<PersonId>,
}

/// What one of the directory's groups is here, and what it is called.
type Match = (Option<Stored>, Name);

impl Planner<'_, '_> {
    fn stored_groups(&mut self) -> Result<Vec<Stored>> {
        type Link = (String, bool, String, String, Option<i64>);
        let link =
            (links::directory_id, directories::is_disabled, links::entry_id, links::dn, links::fingerprint);
        type Row = (String, String, (bool, Option<String>), bool, Option<Link>);
        let rows: Vec<Row> = groups::table
            .left_join(links::table.inner_join(directories::table))
            .order((groups::left_directory, groups::id))
            .select((
                groups::id,
                groups::name,
                (groups::left_directory, groups::deleted_by),
                groups::external_id.is_null(),
                link.nullable(),
            ))
            .load(self.tx.conn)?;
        let stored = |(id, name, (has_left, deleted_by), is_unpushed, link): Row| {
            let is_nobodys =
                has_left || is_unpushed && link.as_ref().is_none_or(|(_, is_disabled, ..)| *is_disabled);
            Ok(Stored {
                id: id.parse()?,
                name: name.parse()?,
                has_left,
                is_adoptable: self.directory.adopts && is_nobodys
                    || has_left && deleted_by.as_deref() == Some(self.directory.id.as_str()),
                link: link
                    .filter(|own| own.0 == self.directory.id.as_str())
                    .map(|(_, _, entry, dn, fingerprint)| GroupLink { entry, dn, fingerprint }),
            })
        };
        rows.into_iter().map(stored).collect()
    }

    /// For each group of the read, in order, unless its name rules it out. And those that have vanished.
    fn match_groups(&mut self) -> Result<(Vec<Option<Match>>, Vec<Stored>)> {
        let (ours, mut others): (Vec<_>, Vec<_>) =
            self.stored_groups()?.into_iter().partition(|own| own.link.is_some());
        let mut by_entry: HashMap<_, _> =
            ours.into_iter().filter_map(|own| Some((own.link.clone()?.entry, own))).collect();
        let read = self.reading.groups.as_deref().unwrap_or_default();
        let linked = Vec::from_iter(read.iter().map(|own| by_entry.remove(&own.id)));
        // One that shows no id is left as it is.
        let nameless: HashSet<&str> =
            read.iter().filter(|own| own.id.is_empty()).map(|own| own.dn.as_str()).collect();
        let is_missing = |own: &Stored| {
            own.link.as_ref().is_some_and(|link| {
                !self.reading.is_referred(&link.entry) && !nameless.contains(link.dn.as_str())
            })
        };
        others.splice(0..0, by_entry.into_values());

        // Rules and policies name groups, so no two may share a name. Whoever has it keeps it.
        let folded = |own: &Stored| text::fold(own.name.as_str());
        let is_as_before = |own: &Stored, name: &str| folded(own) == text::fold(name);
        let keeping = read
            .iter()
            .zip(&linked)
            .filter_map(|(group, own)| own.as_ref().filter(|own| is_as_before(own, &group.name)));
        let mut taken: HashSet<String> = keeping.map(folded).collect();
        let mut by_name = HashMap::<_, Vec<_>>::new();
        others.into_iter().for_each(|own| by_name.entry(folded(&own)).or_default().push(own));

        let (mut matches, mut all) =
            (vec![None; read.len()], Vec::from_iter(read.iter().zip(linked).enumerate()));
        // The new ones come last, since a group whose rename is refused keeps its name.
        all.sort_by_key(|(_, (_, before))| before.is_none());
        for (index, (group, mut before)) in all {
            let named = group.name.parse::<Name>().and_then(|name| {
                if group.id.is_empty() {
                    return Err(Refusal::AttributeMissing {
                        value: self.directory.sources(Field::Id).concat(),
                    });
                }
                if before.as_ref().is_some_and(|own| is_as_before(own, &group.name)) {
                    return Ok(name);
                }
                let key = text::fold(name.as_str());
                let namesakes = by_name.entry(key.clone()).or_default();
                let gives_way =
                    |own: &Stored| is_missing(own) || own.is_adoptable && (before.is_none() || own.has_left);
                if !namesakes.first().is_none_or(gives_way) || !taken.insert(key) {
                    return Err(Refusal::EntryExists { value: name.to_string() });
                }
                // As with SCIM, a group that is deleted and made again is the same one.
                if before.is_none() && !namesakes.is_empty() {
                    before = Some(namesakes.remove(0));
                }
                Ok(name)
            });
            let name = named.map_err(|fault| self.plan.report.add(Note::fault(&group.dn, None, fault))).ok();
            taken.extend(before.as_ref().filter(|_| name.is_none()).map(folded));
            matches[index] = name.or(before.as_ref().map(|own| own.name.clone())).map(|name| (before, name));
        }
        Ok((matches, by_name.into_values().flatten().filter(is_missing).collect()))
    }

    /// Adds the memberships that active people would lose to `losses`.
    pub fn compare_groups(&mut self, losses: &mut Losses) -> Result<Vec<Difference>> {
        if self.reading.groups.is_none() {
            return Ok(Vec::new());
        }
        let ((matches, vanished), mut all) = (self.match_groups()?, Vec::new());
        let subjects = &self.reading.subjects;
        let fingerprints = Vec::from_iter(
            subjects.iter().map(|own| own.person.as_ref().map_or(0, |id| Key::of(id.as_str()).fingerprint())),
        );
        for ((read, mut added, are_all), matched) in self.reading.members().zip(matches) {
            let Some((before, name)) = matched else { continue };
            let fingerprint = Some(added.iter().fold(0_i64, |sum, own| sum.wrapping_add(fingerprints[*own])));
            let link = GroupLink { entry: read.id.clone(), dn: read.dn.clone(), fingerprint };
            if before.as_ref().is_some_and(|own| own.name == name && own.link.as_ref() == Some(&link)) {
                continue;
            }
            let mut removed = self.tx.members_of(before.iter().map(|own| &own.id))?;
            added.retain(|own| subjects[*own].person.as_ref().is_some_and(|id| !removed.remove(id)));
            added.sort_unstable_by_key(|own| &subjects[*own].person);
            let id = before.as_ref().map_or_else(crate::new_group_id, |own| Ok(own.id.clone()))?;
            let after = Some((Group { id, name, members: None }, link));
            let (removed, kept) = removed.into_iter().partition(|_| are_all);
            all.push(Difference { before, after, added, removed, kept });
        }
        for before in vanished {
            let removed = Vec::from_iter(self.tx.members_of([&before.id])?);
            all.push(Difference {
                before: Some(before),
                after: None,
                added: Vec::new(),
                removed,
                kept: Vec::new(),
            });
        }
        all.iter_mut().try_for_each(|difference| self.count_losses(difference, losses))?;
        Ok(all)
    }

    fn count_losses(&mut self, difference: &mut Difference, losses: &mut Losses) -> Result<()> {
        let Some(before) = &difference.before else { return Ok(()) };
        let waits = |person: &mut PersonId| {
            self.subject_of(person).is_some_and(|own| self.reading.subjects[own].is_held)
        };
        difference.kept.extend(difference.removed.extract_if(.., waits));
        let mut lost = Vec::from_iter(
            difference.removed.iter().map(|own| (own.clone(), Part::Group(before.id.clone()))),
        );
        let old_name = text::fold(before.name.as_str());
        if difference.after.as_ref().is_some_and(|(own, _)| text::fold(own.name.as_str()) != old_name) {
            let quoted = serde_json::to_string(&old_name)?;
            if self
                .tx
                .stored_rules()?
                .iter()
                .any(|own| text::fold(&own.rule.when.to_string()).contains(&quoted))
            {
                lost.extend(
                    self.tx
                        .members_of([&before.id])?
                        .into_iter()
                        .map(|own| (own, Part::GroupName(before.id.clone()))),
                );
            }
        }
        for (person, part) in lost {
            if self.subject_of(&person).map_or(Ok(true), |own| self.is_active(own))? {
                losses.insert((person, part));
            }
        }
        Ok(())
    }

    /// All members are added before any is removed, so that a role which both groups give is not lost in between.
    pub fn plan_groups(&mut self, differences: Vec<Difference>, held: &Losses) {
        let (batches, mut later) = (&mut self.plan.batches, Vec::new());
        let renames: HashSet<&GroupId> = held
            .iter()
            .filter_map(|(_, part)| if let Part::GroupName(id) = part { Some(id) } else { None })
            .collect();
        for Difference { before, mut after, added, mut removed, mut kept } in differences {
            if let (Some(before), Some((group, _))) =
                (before.as_ref().filter(|own| renames.contains(&own.id)), &mut after)
            {
                group.name = before.name.clone();
            }
            let named = after.as_ref().map(|(own, _)| (own.id.clone(), own.name.clone()));
            let Some((id, name)) = named.or(before.clone().map(|own| (own.id, own.name))) else { continue };
            kept.extend(removed.extract_if(.., |own| held.contains(&(own.clone(), Part::Group(id.clone())))));
            let is_renamed = before.as_ref().is_some_and(|own| own.name != name);
            let has_new_members = !added.is_empty() || !removed.is_empty();
            let kind = match (before.as_ref().and_then(|own| own.link.as_ref()), &after) {
                (None, _) => Some(Kind::GroupAdded),
                (_, None) if kept.is_empty() => Some(Kind::GroupRemoved),
                _ => (is_renamed || has_new_members).then_some(Kind::GroupUpdated),
            };
            if let Some(kind) = kind {
                let (details, members) = (
                    Vec::from_iter(is_renamed.then(|| "name".into())),
                    has_new_members.then_some((added.len(), removed.len())),
                );
                self.plan.report.add(Note { details, members, ..Note::new(kind, name.as_str()) });
            }
            later.extend(
                removed
                    .chunks(MEMBERS_AT_ONCE)
                    .map(|own| Batch::Removals(id.clone(), BTreeSet::from_iter(own.iter().cloned()))),
            );
            let Some((group, link)) = after else {
                later.extend(kept.is_empty().then_some(Batch::GroupGone(id)));
                continue;
            };
            if kind.is_none() && before.as_ref().and_then(|own| own.link.as_ref()) == Some(&link) {
                continue;
            }
            // Until its members are right, the next run must look at them again.
            let unsettled = GroupLink { fingerprint: None, ..link.clone() };
            if kind.is_some() || before.as_ref().and_then(|own| own.link.as_ref()) != Some(&unsettled) {
                batches.push_back(Batch::Group(before, group, unsettled));
            }
            batches
                .extend(added.chunks(MEMBERS_AT_ONCE).map(|own| Batch::Additions(id.clone(), own.to_vec())));
            later.extend(kept.is_empty().then_some(Batch::GroupSettled(id, link)));
        }
        batches.extend(later);
    }
}
