//! Sign-ins that take more than one request. What they hold is sealed by the caller.

use diesel::prelude::*;
use placet_domain::sign_in::identity::Mishap;
use placet_domain::{Actor, Span};
use serde_json::json;

use crate::db::schema::sign_in_attempts as attempts;
use crate::{Result, Store};

const LIFETIME: Span = Span::minutes(15);

impl Store {
    pub fn begin_attempt(&self, id: &str, sealed: &str) -> Result<()> {
        self.write(|tx| {
            let row = (
                attempts::id.eq(id),
                attempts::sealed.eq(sealed),
                attempts::expires_at.eq((tx.now + LIFETIME).millis()),
            );
            Ok(diesel::insert_into(attempts::table).values(row).execute(tx.conn).map(drop)?)
        })
    }

    pub fn attempt(&self, id: &str) -> Result<Option<String>> {
        self.read(|tx| {
            Ok(attempts::table
                .find(id)
                .filter(attempts::expires_at.gt(tx.now.millis()))
                .select(attempts::sealed)
                .first(tx.conn)
                .optional()?)
        })
    }

    pub fn update_attempt(&self, id: &str, sealed: &str) -> Result<()> {
        self.write(|tx| {
            Ok(diesel::update(attempts::table.find(id))
                .set(attempts::sealed.eq(sealed))
                .execute(tx.conn)
                .map(drop)?)
        })
    }

    /// Whether this call ended it. That makes an upstream's answer good for one sign-in.
    pub fn end_attempt(&self, id: &str) -> Result<bool> {
        self.write(|tx| Ok(diesel::delete(attempts::table.find(id)).execute(tx.conn)? > 0))
    }

    /// `means` is the provider's id, or whatever else was tried.
    pub fn note_mishap(&self, means: &str, mishap: &Mishap) -> Result<()> {
        self.write(|tx| tx.audit(&Actor::System, "sign-in.failed", &means, json!(mishap)))
    }
}
