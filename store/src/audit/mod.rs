//! The audit log. Entries hold ids and role names, and no personal details.

mod chain;
mod holders;

use std::fmt::Display;

use diesel::prelude::*;
use placet_domain::audit::Entry;
use placet_domain::permission::Action;
use placet_domain::{Actor, Timestamp};
use serde_json::Value;

pub use self::chain::{Notary, Sealing};
use crate::schema::audit_log;
use crate::transaction::Tx;
use crate::{Result, Store, literal};

#[derive(Queryable, Selectable)]
#[diesel(table_name = audit_log)]
struct Row {
    id: i64,
    at: i64,
    actor: String,
    action: String,
    subject: String,
    detail: String,
    position: Option<i64>,
    hash: Option<String>,
}

impl From<Row> for Entry {
    fn from(Row { id, at, actor, action, subject, detail, position, hash }: Row) -> Self {
        Self { id, at: at.into(), actor, action, subject, detail, position, hash }
    }
}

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
    pub fn audit(
        &mut self,
        actor: &Actor,
        action: &str,
        subject: &impl Display,
        detail: Value,
    ) -> Result<()> {
        diesel::insert_into(audit_log::table)
            .values((
                audit_log::at.eq(self.now.millis()),
                audit_log::actor.eq(actor.to_string()),
                audit_log::action.eq(action),
                audit_log::subject.eq(subject.to_string()),
                audit_log::detail.eq(detail.to_string()),
            ))
            .execute(self.conn)?;
        Ok(())
    }
}

impl Store {
    /// Newest first.
    pub fn audit_entries(&self, actor: &Actor, filter: &AuditFilter, most: usize) -> Result<Vec<Entry>> {
        actor.require(Action::Audit)?;

        let mut matching = audit_log::table
            .order(audit_log::id.desc())
            .limit(i64::try_from(most)?)
            .select(Row::as_select())
            .into_boxed();
        if let Some(id) = &filter.about {
            let acts = audit_log::actor.like(format!("%:{}", literal(id))).escape('\\');
            let is_named = audit_log::detail.like(format!("%\"{}\"%", literal(id))).escape('\\');
            matching = matching.filter(audit_log::subject.eq(id).or(acts).or(is_named));
        }
        if let Some(start) = &filter.action {
            matching = matching.filter(audit_log::action.like(format!("{}%", literal(start))).escape('\\'));
        }
        let period =
            filter.from.map_or(i64::MIN, Timestamp::millis)..filter.until.map_or(i64::MAX, Timestamp::millis);
        let matching = matching
            .filter(audit_log::at.between(period.start, period.end))
            .filter(audit_log::id.lt(filter.before.unwrap_or(i64::MAX)));
        self.read(|tx| Ok(matching.load(tx.conn)?.into_iter().map(Into::into).collect()))
    }

    /// What happened to one request, person or other subject, oldest first.
    pub fn audit_trail(&self, actor: &Actor, subject: &str) -> Result<Vec<Entry>> {
        actor.require(Action::Audit)?;
        let entries = audit_log::table
            .filter(audit_log::subject.eq(subject))
            .order(audit_log::id)
            .select(Row::as_select());
        self.read(|tx| Ok(entries.load(tx.conn)?.into_iter().map(Into::into).collect()))
    }
}
