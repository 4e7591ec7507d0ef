//! The workflow's part of a rename. Each batch is a transaction of its own, and finds its place by
//! what is left to do, so the work can be killed at any point.

use placet_domain::permission::Action;
use placet_domain::role_names::rename::{EventKind, Rename, State};
use placet_domain::{Actor, RenameId};

use crate::db::transaction::Tx;
use crate::{Result, Store};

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
            if rename.state == State::Agreed && !tx.relabel(actor, rename)? {
                rename.advance(State::Rewritten, EventKind::Rewritten, tx.now);
            }
            Ok(())
        })
    }

    /// The last step. Late writes are swept up first, and with the roles held no new one can slip in.
    pub fn retire_old_name(&self, actor: &Actor, id: &RenameId) -> Result<()> {
        self.work_on(actor, id, |tx, rename| {
            if rename.state == State::Rewritten && !tx.relabel(actor, rename)? {
                rename.advance(State::Done, EventKind::Finished, tx.now);
            }
            Ok(())
        })
    }

    /// One batch of a rollback.
    pub fn restore_grants(&self, actor: &Actor, id: &RenameId) -> Result<()> {
        self.work_on(actor, id, |tx, rename| {
            if rename.state == State::RollingBack && !tx.relabel(actor, rename)? {
                rename.advance(State::RolledBack, EventKind::Restored, tx.now);
            }
            Ok(())
        })
    }

    fn work_on(
        &self,
        actor: &Actor,
        id: &RenameId,
        work: impl Fn(&mut Tx<'_>, &mut Rename) -> Result<()>,
    ) -> Result<()> {
        actor.require(Action::RunProcess)?;
        self.write(|tx| tx.change_rename(actor, id, &work))
    }
}
