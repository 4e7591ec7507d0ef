//! Ids that must not be accepted again: used client assertions and revoked technical tokens.

use diesel::prelude::*;
use placet_domain::{ApplicationId, Timestamp};

use crate::db::schema::spent_ids as used;
use crate::db::statement::{execute_on_either, on_either};
use crate::{Result, Store};

impl Store {
    /// Whether this was its first use. It is remembered until what it names has expired.
    pub fn use_once(&self, id: &str, expires_at: Timestamp) -> Result<bool> {
        self.write(|tx| {
            let insert = diesel::insert_into(used::table)
                .values((used::id.eq(id), used::expires_at.eq(expires_at.millis())));
            Ok(execute_on_either!(tx, insert.on_conflict_do_nothing())? > 0)
        })
    }

    /// Whether a technical token is not revoked, and its application not retired.
    pub fn honours_token(&self, id: &str, application: &ApplicationId) -> Result<bool> {
        self.look_up(|tx| {
            let entry = used::table.find(id).select(used::expires_at);
            let is_used = on_either!(tx.conn, |conn| entry.get_result::<i64>(conn)).optional()?.is_some();
            Ok(!is_used && tx.catalog()?.stored.get(application).is_some_and(|own| !own.definition.retired))
        })
    }
}
