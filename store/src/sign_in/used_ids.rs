//! Ids that must not be accepted again: used client assertions and revoked technical tokens.

use diesel::prelude::*;
use placet_domain::{ApplicationId, Timestamp};

use crate::db::schema::spent_ids as used;
use crate::db::statement::{execute_on_either, on_either};
use crate::{Result, Store};

/// The credentials of an application that work now.
pub struct Working {
    pub secret_hashes: Vec<String>,
    pub key_set: Option<String>,
}

impl Store {
    /// Whether this was its first use. It is remembered until what it names has expired.
    pub fn use_once(&self, id: &str, expires_at: Timestamp) -> Result<bool> {
        self.write(|tx| {
            let insert = diesel::insert_into(used::table)
                .values((used::id.eq(id), used::expires_at.eq(expires_at.millis())));
            Ok(execute_on_either!(tx, insert.on_conflict_do_nothing())? > 0)
        })
    }

    /// The application's credentials, unless the technical token with this id is revoked or the application retired.
    pub fn credentials_behind(&self, id: &str, application: &ApplicationId) -> Result<Option<Working>> {
        self.look_up(|tx| {
            let entry = used::table.find(id).select(used::expires_at);
            let is_used = on_either!(tx.conn, |conn| entry.get_result::<i64>(conn)).optional()?.is_some();
            let catalog = tx.catalog()?;
            let stored = catalog.stored.get(application).filter(|own| !is_used && !own.definition.retired);
            Ok(stored.map(|own| Working {
                secret_hashes: own.secret_hashes(tx.now),
                key_set: own.definition.oidc.jwks.clone(),
            }))
        })
    }
}
