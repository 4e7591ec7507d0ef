//! Finding entries. Those about a person or a generated id are found by index, in a log of any length.

use std::collections::BTreeMap;

use diesel::prelude::*;
use placet_domain::journal::audit::Entry;
use placet_domain::journal::index::GENERATED_ID_LENGTH;
use placet_domain::permission::Action;
use placet_domain::{Actor, Timestamp};

use super::Row;
use crate::db::query::literal;
use crate::db::schema::{access_requests as requests, audit_log as log, audit_mentions as mentions, people};
use crate::{Result, Store};

#[derive(Debug, Default)]
pub struct AuditFilter {
    /// An id that is the entry's subject or actor, or is named in its detail or by the request that it is about.
    pub about: Option<String>,
    /// How the action begins.
    pub action: Option<String>,
    pub from: Option<Timestamp>,
    pub until: Option<Timestamp>,
    pub before: Option<i64>,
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
            let is_person =
                diesel::select(diesel::dsl::exists(people::table.find(id))).get_result(tx.conn)?;
            let mentioning = mentions::table.inner_join(log::table.on(log::id.eq(mentions::entry_id)));
            let mut rows = newest!(tx, log::table.filter(log::subject.eq(id)), log::id);
            rows.extend(newest!(tx, mentioning.filter(mentions::named.eq(id)), mentions::entry_id));
            // Entries are indexed as they are chained, a moment after their writing.
            let concerns =
                requests::person_id.eq(id).or(requests::application_id.eq(id)).or(requests::client_id.eq(id));
            let of_request =
                diesel::dsl::exists(requests::table.filter(requests::id.eq(log::subject)).filter(concerns));
            rows.extend(newest!(tx, log::table.filter(log::position.is_null()).filter(of_request), log::id));
            // The index has no application's sign-ins and settings.
            rows.extend(match is_person {
                false if id.chars().count() != GENERATED_ID_LENGTH => newest!(tx, scanned, log::id),
                _ => newest!(tx, scanned.filter(log::position.is_null()), log::id),
            });
            Ok(rows)
        })?;
        let by_id = BTreeMap::from_iter(rows.into_iter().map(|row| (row.id, row)));
        Ok(by_id.into_values().rev().take(most).map(Entry::from).collect())
    }
}
