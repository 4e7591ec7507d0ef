//! The audit log. Entries hold ids and role names, and no personal details.

mod chain;
mod index;
mod names;
mod search;

use std::fmt::Display;

use diesel::prelude::*;
use placet_domain::Actor;
use placet_domain::journal::audit::Entry;
use serde_json::Value;

pub use self::chain::{CheckpointSigner, Sealing};
pub use self::search::AuditFilter;
use crate::Result;
use crate::db::schema::audit_log;
use crate::db::statement::execute_on_either;
use crate::db::transaction::Tx;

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

macro_rules! new_row {
    ($tx:expr, $actor:expr, $action:expr, $subject:expr, $detail:expr) => {
        (
            audit_log::at.eq($tx.now.millis()),
            audit_log::actor.eq($actor.to_string()),
            audit_log::action.eq($action),
            audit_log::subject.eq($subject.to_string()),
            audit_log::detail.eq($detail.to_string()),
        )
    };
}

impl Tx<'_> {
    pub(crate) fn audit(
        &mut self,
        actor: &Actor,
        action: &str,
        subject: &impl Display,
        detail: Value,
    ) -> Result<()> {
        let insert =
            diesel::insert_into(audit_log::table).values(new_row!(self, actor, action, subject, detail));
        execute_on_either!(self, insert)?;
        Ok(())
    }

    /// An entry for each subject, in one statement.
    pub(crate) fn audit_each(
        &mut self,
        actor: &Actor,
        action: &str,
        all: &[(impl Display, Value)],
    ) -> Result<()> {
        let rows = Vec::from_iter(
            all.iter().map(|(subject, detail)| new_row!(self, actor, action, subject, detail)),
        );
        execute_on_either!(self, diesel::insert_into(audit_log::table).values(&rows))?;
        Ok(())
    }
}
