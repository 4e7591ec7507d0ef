//! Disables those whose end date has passed. Their access ended with that date; this tells the applications, and
//! passes on what waited for them.

use diesel::prelude::*;
use placet_domain::journal::changes;
use placet_domain::journal::process::ProcessKind;
use placet_domain::people::person::Person;
use placet_domain::permission::Action;
use placet_domain::{Actor, Timestamp};
use serde_json::json;

use crate::access::Affected;
use crate::db::schema::people;
use crate::{Result, Store};

/// Disabling someone is much work, and others wait for a batch.
const BATCH: i64 = 50;

impl Store {
    /// The workflow's timer says that `at` has passed. Says whether any were left; if not, the process is closed.
    pub fn disable_past_end_date(&self, actor: &Actor, at: Timestamp) -> Result<bool> {
        actor.require(Action::RunProcess)?;
        self.write(|tx| {
            tx.lock_installation()?;
            let due = people::table.filter(people::end_date.eq(at.millis()).and(people::active));
            let ids: Vec<String> = due.order(people::id).limit(BATCH).select(people::id).load(tx.conn)?;
            for id in &ids {
                let before = tx.known_person(&id.parse()?)?;
                let after = Person { active: false, ..before.clone() };
                tx.save_person(&after)?;
                let origin = tx.origin_of_end_date(&after.id)?;
                tx.note_disabling(Some(&before), &after.id, origin)?;
                let detail = json!({ "end_date": at, "changes": changes::of_person(Some(&before), &after) });
                tx.audit(actor, "person.end-date-passed", id, detail)?;
                tx.end_what_is_outdated(actor, &before, &after)?;
                tx.reassign(actor, Affected::Awaiting(&after.id))?;
            }
            if ids.is_empty() {
                tx.close(&ProcessKind::EndDate.of(&at))?;
            }
            Ok(!ids.is_empty())
        })
    }
}
