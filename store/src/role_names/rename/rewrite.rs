//! The workflow's part of a rename. Each batch is a transaction of its own, and finds its place by
//! what is left to do, so the work can be killed at any point.

use diesel::prelude::*;
use placet_domain::permission::Action;
use placet_domain::role_names::rename::{EventKind, Rename, State};
use placet_domain::{Actor, RenameId, RoleName};

use crate::db::schema::grants;
use crate::db::transaction::Tx;
use crate::{Result, Store};

/// Small enough that sign-ins do not notice the wait for SQLite's one writer.
const BATCH: i64 = 2000;

impl Tx<'_> {
    /// Whether there was anything left to rewrite. Revoked grants keep the name that they had.
    fn rewrite_batch(&mut self, rename: &Rename) -> Result<bool> {
        let old = grants::table
            .filter(grants::application_id.eq(rename.application.id.as_str()))
            .filter(grants::role.eq(rename.old.as_str()))
            .filter(grants::revoked_at.is_null());
        let ids: Vec<String> = old.select(grants::id).limit(BATCH).load(self.conn)?;
        self.note_role_use(&rename.application.id, &rename.new)?;
        self.relabel(&ids, &rename.new, Some(&rename.id))
    }

    fn restore_batch(&mut self, rename: &Rename) -> Result<bool> {
        let ids: Vec<String> = grants::table
            .filter(grants::renamed_by.eq(rename.id.as_str()))
            .select(grants::id)
            .limit(BATCH)
            .load(self.conn)?;
        self.relabel(&ids, &rename.old, None)
    }

    fn relabel(&mut self, ids: &[String], role: &RoleName, by: Option<&RenameId>) -> Result<bool> {
        let fields = (grants::role.eq(role.as_str()), grants::renamed_by.eq(by.map(RenameId::as_str)));
        Ok(diesel::update(grants::table.filter(grants::id.eq_any(ids))).set(fields).execute(self.conn)? > 0)
    }
}

impl Store {
    /// Does nothing if the rename has moved on from the wait that `stage` names.
    pub fn expire_rename(&self, actor: &Actor, id: &RenameId, stage: usize) -> Result<()> {
        self.work_on(actor, id, |tx, rename| {
            if rename.state.is_negotiated() && rename.events.len() == stage {
                rename.advance(State::Expired, EventKind::Expired, tx.now);
            }
            Ok(())
        })
    }

    /// One batch after the cut-over.
    pub fn rewrite_grants(&self, actor: &Actor, id: &RenameId) -> Result<()> {
        self.work_on(actor, id, |tx, rename| {
            if rename.state == State::Agreed && !tx.rewrite_batch(rename)? {
                rename.advance(State::Rewritten, EventKind::Rewritten, tx.now);
            }
            Ok(())
        })
    }

    /// The last step. Late writes are swept up first, and with the roles held no new one can slip in.
    pub fn retire_old_name(&self, actor: &Actor, id: &RenameId) -> Result<()> {
        self.work_on(actor, id, |tx, rename| {
            if rename.state == State::Rewritten && !tx.rewrite_batch(rename)? {
                rename.advance(State::Done, EventKind::Finished, tx.now);
            }
            Ok(())
        })
    }

    /// One batch of a rollback.
    pub fn restore_grants(&self, actor: &Actor, id: &RenameId) -> Result<()> {
        self.work_on(actor, id, |tx, rename| {
            if rename.state == State::RollingBack && !tx.restore_batch(rename)? {
                rename.advance(State::RolledBack, EventKind::Restored, tx.now);
            }
            Ok(())
        })
    }

    fn work_on(
        &self,
        actor: &Actor,
        id: &RenameId,
        work: impl FnOnce(&mut Tx<'_>, &mut Rename) -> Result<()>,
    ) -> Result<()> {
        actor.require(Action::RunProcess)?;
        self.write(|tx| tx.change_rename(actor, id, work))
    }
}
