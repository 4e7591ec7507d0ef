//! This area's part of an erasure.

use diesel::prelude::*;
use placet_domain::access::mover::Change;

use crate::Result;
use crate::db::schema::*;
use crate::db::statement::delete_rows_of;
use crate::db::transaction::Tx;

impl Tx<'_> {
    pub(crate) fn forget_person(&mut self, id: &str) -> Result<()> {
        delete_rows_of!(self, id, group_members, used_applications, identity_references);
        let nothing = None::<String>;
        let reports = diesel::update(people::table.filter(people::manager_id.eq(id)))
            .set(people::manager_id.eq(&nothing));
        for report in reports.returning(people::id).get_results::<String>(self.conn)? {
            // Their next manager will be a first one, which is no move.
            self.moves.entry(report.clone()).or_default().push(Change {
                attribute: None,
                was: id.to_owned(),
                now: String::new(),
            });
            self.changed_people.insert(report);
        }
        let fields = (
            people::password_hash.eq(&nothing),
            people::manager_id.eq(&nothing),
            people::awaited_manager.eq(&nothing),
            people::wants_digest.eq(false),
            people::moved_at.eq(None::<i64>),
            people::external_id.eq(&nothing),
            people::directory_entry.eq(&nothing),
            people::erased_at.eq(self.now.millis()),
        );
        Ok(diesel::update(people::table.find(id)).set(fields).execute(self.conn).map(drop)?)
    }
}
