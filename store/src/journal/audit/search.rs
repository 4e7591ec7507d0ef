//! Finding entries. Those about a person or a generated id are found by index, in a log of any length.

use std::collections::{BTreeMap, BTreeSet};

use diesel::prelude::*;
use placet_domain::journal::audit::Entry;
use placet_domain::permission::Action;
use placet_domain::{Actor, Timestamp};

use super::Row;
use crate::db::query::literal;
use crate::db::schema::{audit_log as log, audit_mentions as mentions, people};
use crate::db::statement::execute_on_either;
use crate::db::transaction::Tx;
use crate::{Result, Store};

const GENERATED_ID_LENGTH: usize = 36;
/// How many values one statement takes.
const CHUNK: usize = 1000;

#[derive(Debug, Default)]
pub struct AuditFilter {
    /// An id that is the entry's subject or actor, or is named in its detail.
    pub about: Option<String>,
    /// How the action begins.
    pub action: Option<String>,
    pub from: Option<Timestamp>,
    pub until: Option<Timestamp>,
    pub before: Option<i64>,
}

impl Tx<'_> {
    /// Applications, clients and roles are left out: every sign-in names some.
    fn worth_indexing(&mut self, names: BTreeSet<&String>) -> Result<BTreeSet<String>> {
        let (mut kept, others): (BTreeSet<String>, BTreeSet<String>) =
            names.into_iter().cloned().partition(|name| name.chars().count() == GENERATED_ID_LENGTH);
        for chunk in Vec::from_iter(others).chunks(CHUNK) {
            kept.extend(
                people::table
                    .filter(people::id.eq_any(chunk))
                    .select(people::id)
                    .load::<String>(self.conn)?,
            );
        }
        Ok(kept)
    }

    /// Done as entries are chained, so that their writers do not wait for it.
    pub(super) fn index_mentions(&mut self, entries: &[Entry]) -> Result<()> {
        let all = Vec::from_iter(
            entries.iter().flat_map(|entry| entry.mentions().into_iter().map(|name| (name, entry.id))),
        );
        let indexed = self.worth_indexing(all.iter().map(|(name, _)| name).collect())?;
        for (name, entry) in all.iter().filter(|(name, _)| indexed.contains(name)) {
            let insert = diesel::insert_into(mentions::table)
                .values((mentions::named.eq(name), mentions::entry_id.eq(entry)));
            execute_on_either!(self, insert.on_conflict_do_nothing())?;
        }
        Ok(())
    }
}

impl Store {
    /// Newest first.
    pub fn audit_entries(&self, actor: &Actor, filter: &AuditFilter, most: usize) -> Result<Vec<Entry>> {
        actor.require(Action::Audit)?;
        let (from, until) = (
            filter.from.map_or(i64::MIN, Timestamp::millis),
            filter.until.map_or(i64::MAX, Timestamp::millis),
        );
        let action = format!("{}%", literal(filter.action.as_deref().unwrap_or_default()));
        macro_rules! newest {
            ($tx:expr, $entries:expr, $id:expr) => {
                $entries
                    .filter(log::action.like(&action).escape('\\').and(log::at.between(from, until)))
                    .filter($id.lt(filter.before.unwrap_or(i64::MAX)))
                    .order($id.desc())
                    .limit(i64::try_from(most)?)
                    .select(Row::as_select())
                    .load::<Row>($tx.conn)?
            };
        }
        let rows = self.snapshot(|tx| {
            let Some(id) = &filter.about else { return Ok(newest!(tx, log::table, log::id)) };
            let acts = log::actor.like(format!("%:{}", literal(id))).escape('\\');
            let is_named = log::detail.like(format!("%\"{}\"%", literal(id))).escape('\\');
            let scanned = log::table.filter(log::subject.eq(id).or(acts).or(is_named));
            if tx.worth_indexing(BTreeSet::from([id]))?.is_empty() {
                return Ok(newest!(tx, scanned, log::id));
            }
            let mentioning = mentions::table.inner_join(log::table.on(log::id.eq(mentions::entry_id)));
            let mut rows = newest!(tx, log::table.filter(log::subject.eq(id)), log::id);
            rows.extend(newest!(tx, mentioning.filter(mentions::named.eq(id)), mentions::entry_id));
            rows.extend(newest!(tx, scanned.filter(log::position.is_null()), log::id));
            Ok(rows)
        })?;
        let by_id = BTreeMap::from_iter(rows.into_iter().map(|row| (row.id, row)));
        Ok(by_id.into_values().rev().take(most).map(Entry::from).collect())
    }
}
