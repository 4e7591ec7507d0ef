//! The audit log. Entries hold ids and role names, and no personal details.

use std::fmt::Display;

use diesel::prelude::*;
use placet_domain::permission::Action;
use placet_domain::{Actor, Timestamp};
use serde_json::Value;

use crate::schema::audit_log;
use crate::transaction::Tx;
use crate::{Result, Store};

#[derive(Debug, Queryable)]
pub struct AuditEntry {
    #[diesel(deserialize_as = i64)]
    pub at: Timestamp,
    pub actor: String,
    pub action: String,
    pub detail: String,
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
    /// What happened to one request, person or other subject, oldest first.
    pub fn audit_trail(&self, actor: &Actor, subject: &str) -> Result<Vec<AuditEntry>> {
        actor.require(Action::Administer)?;
        self.read(|tx| {
            let entries = audit_log::table.filter(audit_log::subject.eq(subject)).order(audit_log::id);
            Ok(entries
                .select((audit_log::at, audit_log::actor, audit_log::action, audit_log::detail))
                .load(tx.conn)?)
        })
    }
}
