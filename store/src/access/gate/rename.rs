//! A rename gives its holders another name, so it passes the gate too. Call these with the roles held alone.

use diesel::prelude::*;
use placet_domain::role_names::rename::{Rename, State};
use placet_domain::{Actor, ApplicationId, Refusal, Roles};
use serde_json::json;

use crate::Result;
use crate::db::schema::{grants, renames};
use crate::db::transaction::Tx;

/// A name alone changes, so a batch can be larger than others.
const BATCH: i64 = 2000;

impl Tx<'_> {
    /// Writes one batch of grants under the name that the rename's state calls for. Says whether any was left.
    pub(crate) fn relabel(&mut self, actor: &Actor, rename: &Rename) -> Result<bool> {
        let batch = grants::table.select(grants::id).limit(BATCH);
        let relabelled = match rename.state {
            // Revoked grants keep the name that they had.
            State::Agreed | State::Rewritten => {
                let old = batch
                    .filter(grants::application_id.eq(rename.application.id.as_str()))
                    .filter(grants::role.eq(rename.old.as_str()).and(grants::revoked_at.is_null()));
                let ids = old.load(self.conn)?;
                self.note_role_use(&rename.application.id, &rename.new)?;
                self.relabel_grants(&ids, &rename.new, Some(&rename.id))?
            }
            State::RollingBack => {
                let ids = batch.filter(grants::renamed_by.eq(rename.id.as_str())).load(self.conn)?;
                self.relabel_grants(&ids, &rename.old, None)?
            }
            _ => return Err(Refusal::StepNotPossible.into()),
        };
        if relabelled.is_empty() {
            return Ok(false);
        }
        let detail = json!({ "rename": rename.id, "grants": relabelled });
        self.audit(actor, "grants.renamed", &"rename", detail).map(|()| true)
    }

    /// Whom a BVA is asked to give a guarded role must not change while they decide.
    pub(super) fn refuse_names_before_a_bva(
        &mut self,
        application: &ApplicationId,
        names: &Roles,
    ) -> Result<()> {
        let waiting = renames::table
            .filter(renames::application_id.eq(application.as_str()))
            .filter(renames::state.eq(<&str>::from(State::WithBva)))
            .select((renames::old_name, renames::new_name));
        let waiting: Vec<(String, String)> = waiting.load(self.conn)?;
        match waiting.into_iter().find(|(old, _)| names.iter().any(|name| name.as_str() == old)) {
            Some((value, role)) => Err(Refusal::ApprovalOnly { value, role }.into()),
            None => Ok(()),
        }
    }
}
