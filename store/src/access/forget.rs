//! This area's part of an erasure.

use diesel::prelude::*;

use crate::Result;
use crate::db::schema::*;
use crate::db::statement::delete_rows_of;
use crate::db::transaction::Tx;

impl Tx<'_> {
    /// All free text about the person's own access. What they wrote about others' is part of those records.
    pub(crate) fn forget_access_texts(&mut self, id: &str) -> Result<()> {
        delete_rows_of!(self, id, absences, rule_skips, rule_queue);
        diesel::delete(absences::table.filter(absences::deputy_id.eq(id))).execute(self.conn)?;
        let own = access_requests::table.filter(access_requests::person_id.eq(id));
        diesel::update(own)
            .set((access_requests::justification.eq(""), access_requests::answers.eq("[]")))
            .execute(self.conn)?;
        macro_rules! blank {
            ($($table:ident::$column:ident),*) => {$(
                let about = $table::table.filter($table::request_id.eq_any(own.select(access_requests::id)));
                diesel::update(about).set($table::$column.eq("")).execute(self.conn)?;
            )*};
        }
        blank!(decisions::comment, request_notes::text, revocations::reason);
        diesel::update(moves::table.filter(moves::person_id.eq(id)))
            .set(moves::changes.eq("[]"))
            .execute(self.conn)?;
        let activated = activations::table.filter(activations::person_id.eq(id));
        diesel::update(activated).set(activations::reason.eq("")).execute(self.conn)?;
        let held = grants::table.filter(grants::person_id.eq(id));
        self.forget_why_revoked(id)?;
        let reviewed = campaign_items::table.filter(campaign_items::grant_id.eq_any(held.select(grants::id)));
        Ok(diesel::update(reviewed).set(campaign_items::comment.eq("")).execute(self.conn).map(drop)?)
    }
}
