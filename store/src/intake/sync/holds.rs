//! The losses that wait for an administrator.

use std::collections::BTreeMap;

use diesel::prelude::*;
use placet_domain::intake::sync::loss::{Losses, Part};
use placet_domain::intake::sync::run::{Kind, Note};
use placet_domain::permission::Action;
use placet_domain::{Actor, DirectoryId, PersonId};
use serde_json::json;

use super::CHUNK;
use crate::db::schema::{groups, sync_holds as holds};
use crate::db::statement::execute_on_either;
use crate::db::transaction::Tx;
use crate::{Result, Store};

impl Tx<'_> {
    pub(super) fn holds(&mut self, directory: &DirectoryId) -> Result<Losses> {
        let own = holds::table.filter(holds::directory_id.eq(directory.as_str()));
        let rows: Vec<(String, String)> = own.select((holds::person_id, holds::part)).load(self.conn)?;
        rows.iter().map(|(person, part)| Ok((person.parse()?, serde_json::from_str(part)?))).collect()
    }

    pub(super) fn count_held(&mut self, directory: &DirectoryId) -> Result<usize> {
        let own = holds::table.filter(holds::directory_id.eq(directory.as_str()));
        Ok(own
            .select(diesel::dsl::count(holds::person_id).aggregate_distinct())
            .first::<i64>(self.conn)?
            .try_into()?)
    }

    pub(super) fn add_holds(&mut self, directory: &DirectoryId, new: &[(PersonId, Part)]) -> Result<()> {
        let rows = Vec::from_iter(new.iter().map(|(person, part)| {
            (
                holds::directory_id.eq(directory.as_str()),
                holds::person_id.eq(person.as_str()),
                holds::part.eq(json!(part).to_string()),
            )
        }));
        Ok(execute_on_either!(self, diesel::insert_into(holds::table).values(&rows)).map(drop)?)
    }

    pub(super) fn end_holds(&mut self, directory: &DirectoryId, ended: &[(PersonId, Part)]) -> Result<()> {
        let mut by_part = BTreeMap::<_, Vec<_>>::new();
        ended.iter().for_each(|(person, part)| by_part.entry(part).or_default().push(person.as_str()));
        for (part, people) in by_part {
            let own = holds::table.filter(
                holds::directory_id.eq(directory.as_str()).and(holds::part.eq(json!(part).to_string())),
            );
            diesel::delete(own.filter(holds::person_id.eq_any(people))).execute(self.conn)?;
        }
        Ok(())
    }

    pub(super) fn end_all_holds(&mut self, directory: &DirectoryId) -> Result<()> {
        Ok(diesel::delete(holds::table.filter(holds::directory_id.eq(directory.as_str())))
            .execute(self.conn)
            .map(drop)?)
    }

    /// Hands `each` a line for every person, with all that they would lose.
    pub(super) fn describe_holds<'a>(
        &mut self,
        losses: impl IntoIterator<Item = &'a (PersonId, Part)>,
        mut each: impl FnMut(Note),
    ) -> Result<()> {
        let mut by_person = BTreeMap::<&str, Vec<&Part>>::new();
        losses
            .into_iter()
            .for_each(|(person, part)| by_person.entry(person.as_str()).or_default().push(part));
        if by_person.is_empty() {
            return Ok(());
        }
        let names = BTreeMap::from_iter(
            groups::table.select((groups::id, groups::name)).load::<(String, String)>(self.conn)?,
        );
        let words = |part: &&Part| match part {
            Part::Account(standing) => <&str>::from(standing).to_owned(),
            Part::Group(id) | Part::GroupName(id) => {
                format!("groups.{}", names.get(id.as_str()).map_or(id.as_str(), String::as_str))
            }
            Part::Field(field) => field.clone(),
        };
        for chunk in Vec::from_iter(by_person.keys().copied()).chunks(CHUNK) {
            for person in self.people_by_id(chunk)?.values() {
                each(Note::about(
                    Kind::Waiting,
                    person,
                    by_person[person.id.as_str()].iter().map(words).collect(),
                ));
            }
        }
        Ok(())
    }
}

impl Store {
    /// Some of the people whose losses wait.
    pub fn waiting_losses(&self, actor: &Actor, directory: &DirectoryId, most: usize) -> Result<Vec<Note>> {
        actor.require(Action::Administer)?;
        self.snapshot(|tx| {
            let (all, mut notes) = (tx.holds(directory)?, Vec::new());
            let mut people = Vec::from_iter(all.iter().map(|(person, _)| person));
            people.dedup();
            tx.describe_holds(
                all.iter().take_while(|(person, _)| people.get(most) != Some(&person)),
                |note| notes.push(note),
            )?;
            notes.sort_by(Note::order);
            Ok(notes)
        })
    }
}
