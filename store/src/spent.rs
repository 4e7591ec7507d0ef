//! Ids that must not be accepted again: used client assertions and revoked technical tokens.

use diesel::prelude::*;
use placet_domain::Timestamp;

use crate::connection::execute_on_either;
use crate::schema::spent_ids as spent;
use crate::{Result, Store};

impl Store {
    /// Whether this was its first use. It is remembered until what it names has expired.
    pub fn spend(&self, id: &str, expires_at: Timestamp) -> Result<bool> {
        self.write(|tx| {
            diesel::delete(spent::table.filter(spent::expires_at.lt(tx.now.millis()))).execute(tx.conn)?;
            let insert = diesel::insert_into(spent::table)
                .values((spent::id.eq(id), spent::expires_at.eq(expires_at.millis())));
            Ok(execute_on_either!(tx, insert.on_conflict_do_nothing())? > 0)
        })
    }

    pub fn is_spent(&self, id: &str) -> Result<bool> {
        self.read(|tx| Ok(spent::table.find(id).count().get_result::<i64>(tx.conn)? > 0))
    }
}
