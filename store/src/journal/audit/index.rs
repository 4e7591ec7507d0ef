//! The index behind the search. It is filled as entries are chained, so that their writers do not wait for it.

use std::collections::{BTreeMap, BTreeSet};

use diesel::prelude::*;
use placet_domain::Actor;
use placet_domain::journal::audit::{Entry, Flaw};
use placet_domain::permission::Action;
use serde_json::Value;

use super::Row;
use crate::db::schema::{audit_log as log, audit_mentions as mentions, campaign_items as items, grants};
use crate::db::statement::execute_on_either;
use crate::db::transaction::Tx;
use crate::{Result, Store};

/// How many entries are read at once, and how many values one statement takes.
const CHUNK: usize = 1000;

/// Each is a name, and the id of an entry that is found under it.
type Mentions = BTreeSet<(String, i64)>;

impl Tx<'_> {
    pub(super) fn mentions_of(&mut self, entries: &[Entry]) -> Result<Mentions> {
        let about_access = || entries.iter().filter(|own| own.is_about_access());
        let first = log::table
            .filter(log::subject.eq_any(BTreeSet::from_iter(about_access().map(|own| &own.subject))))
            .filter(log::action.eq_any(["request.submitted", "campaign.started"]));
        let first = first.select(Row::as_select()).load(self.conn)?.into_iter().map(Entry::from);
        let parties = BTreeMap::from_iter(first.map(|own| (own.subject.clone(), own.parties())));

        let mut all = Mentions::new();
        for entry in entries {
            let mut names = entry.index_names();
            if let Some(parties) = parties.get(&entry.subject).filter(|_| entry.is_about_access()) {
                names.extend(parties.iter().cloned().chain(self.parties_of_old_review(entry)?));
            }
            all.extend(names.into_iter().map(|name| (name, entry.id)));
        }
        Ok(all)
    }

    /// Those of 0.1.0 name neither clients nor people, so these come from the review's own rows.
    fn parties_of_old_review(&mut self, entry: &Entry) -> Result<Vec<String>> {
        if !entry.action.starts_with("campaign.") {
            return Ok(Vec::new());
        }
        let detail: Value = serde_json::from_str(&entry.detail).unwrap_or_default();
        let own = items::table.filter(items::campaign_id.eq(&entry.subject));
        Ok(match (detail.get("clients"), detail["positions"].as_array()) {
            (Some(_), _) => Vec::new(),
            (None, None) => own.select(items::client_id).distinct().load(self.conn)?,
            (None, Some(positions)) => {
                let decided = own
                    .filter(items::position.eq_any(positions.iter().filter_map(Value::as_i64)))
                    .inner_join(grants::table.on(grants::id.eq(items::grant_id)));
                let rows: Vec<(String, String)> =
                    decided.select((grants::person_id, items::client_id)).load(self.conn)?;
                rows.into_iter().flat_map(<[String; 2]>::from).collect()
            }
        })
    }

    pub(super) fn add_mentions<'a>(
        &mut self,
        new: impl IntoIterator<Item = &'a (String, i64)>,
    ) -> Result<()> {
        for (name, entry) in new {
            let row = (mentions::named.eq(name), mentions::entry_id.eq(entry));
            execute_on_either!(
                self,
                diesel::insert_into(mentions::table).values(row).on_conflict_do_nothing()
            )?;
        }
        Ok(())
    }

    /// What the index lacks for the next chained entries after `position`, which moves on. `None` at the end.
    fn missing_mentions(&mut self, position: &mut i64) -> Result<Option<Mentions>> {
        let next =
            log::table.filter(log::position.gt(*position)).order(log::position).limit(CHUNK.try_into()?);
        let entries =
            Vec::from_iter(next.select(Row::as_select()).load(self.conn)?.into_iter().map(Entry::from));
        let Some(last) = entries.last().and_then(|own| own.position) else { return Ok(None) };
        *position = last;
        let mut missing = self.mentions_of(&entries)?;
        let ids = || entries.iter().map(|own| own.id);
        let names = Vec::from_iter(BTreeSet::from_iter(missing.iter().map(|(name, _)| name.clone())));
        for chunk in names.chunks(CHUNK) {
            let present = mentions::table
                .filter(mentions::named.eq_any(chunk))
                .filter(mentions::entry_id.between(ids().min().unwrap_or(0), ids().max().unwrap_or(0)));
            for row in present.load::<(String, i64)>(self.conn)? {
                missing.remove(&row);
            }
        }
        Ok(Some(missing))
    }
}

impl Store {
    /// The first chained entry that a search would not find.
    pub fn check_audit_index(&self, actor: &Actor) -> Result<Option<Flaw>> {
        actor.require(Action::Audit)?;
        let mut position = 0;
        while let Some(missing) = self.read(|tx| tx.missing_mentions(&mut position))? {
            if let Some((name, id)) = missing.into_iter().min_by_key(|(_, id)| *id) {
                return Ok(Some(Flaw::Hidden { id, name }));
            }
        }
        Ok(None)
    }

    /// Adds what the index lacks, in short writes, and says how much that was.
    pub fn reindex_audit_log(&self, actor: &Actor) -> Result<usize> {
        actor.require(Action::Administer)?;
        let (mut position, mut added) = (0, 0);
        while let Some(missing) = self.read(|tx| tx.missing_mentions(&mut position))? {
            added += missing.len();
            for chunk in Vec::from_iter(missing).chunks(CHUNK) {
                self.write(|tx| tx.add_mentions(chunk))?;
            }
        }
        Ok(added)
    }
}
