//! A role that becomes `approval_only` stays with those who hold it, on the word of the administrator who guards it.

use std::collections::BTreeMap;

use diesel::prelude::*;
use placet_domain::Actor;
use placet_domain::access::grant::Source;
use placet_domain::catalog::application::Application;
use serde_json::json;

use super::BATCH;
use super::write::Key;
use crate::Result;
use crate::access::grant::is_live;
use crate::db::schema::{grants, role_uses};
use crate::db::transaction::{Hold, Tx};

impl Tx<'_> {
    /// Records the grants of newly guarded roles that no approver gave, and counts them by role.
    pub(crate) fn keep_under_new_guard(
        &mut self,
        actor: &Actor,
        before: &Application,
        after: &Application,
    ) -> Result<BTreeMap<String, usize>> {
        let mut counts = BTreeMap::new();
        if after.approval_only.is_subset(&before.approval_only) {
            return Ok(counts);
        }
        self.hold_roles(&after.id, Hold::Alone)?;
        let used = role_uses::table.filter(role_uses::application_id.eq(after.id.as_str()));
        let mut roles: Vec<String> = used.select(role_uses::role).load(self.conn)?;
        roles.retain(|role| role.parse().is_ok_and(|role| after.guards(&role) && !before.guards(&role)));
        let kept: Vec<Key> = grants::table
            .filter(grants::application_id.eq(after.id.as_str()).and(grants::role.eq_any(roles)))
            .filter(
                grants::source
                    .eq_any([Source::Application, Source::AutoRole, Source::Rule].map(<&str>::from)),
            )
            .filter(is_live!(self.now))
            .select((grants::person_id, grants::application_id, grants::client_id, grants::role))
            .load(self.conn)?;
        for batch in kept.chunks(BATCH) {
            self.audit(actor, "grants.kept", &"catalog", json!({ "grants": batch }))?;
        }
        kept.into_iter().for_each(|(.., role)| *counts.entry(role).or_default() += 1);
        Ok(counts)
    }
}
