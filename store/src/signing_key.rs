//! Signing keys, as the master key has sealed them.

use diesel::prelude::*;
use placet_domain::{Actor, Timestamp};
use serde_json::json;

use crate::schema::signing_keys as keys;
use crate::transaction::Tx;
use crate::{Result, Store};

#[derive(Clone, Debug, PartialEq, Queryable)]
pub struct SealedKey {
    pub id: String,
    pub algorithm: String,
    pub sealed: String,
    #[diesel(deserialize_as = i64)]
    pub signs_from: Timestamp,
}

impl Tx<'_> {
    fn signing_keys(&mut self) -> Result<Vec<SealedKey>> {
        let columns = (keys::id, keys::algorithm, keys::sealed, keys::signs_from);
        Ok(keys::table.order((keys::signs_from, keys::id)).select(columns).load(self.conn)?)
    }

    fn insert_signing_key(&mut self, actor: &Actor, key: &SealedKey) -> Result<()> {
        let row = (
            keys::id.eq(&key.id),
            keys::algorithm.eq(&key.algorithm),
            keys::sealed.eq(&key.sealed),
            keys::created_at.eq(self.now.millis()),
            keys::signs_from.eq(key.signs_from.millis()),
        );
        diesel::insert_into(keys::table).values(row).execute(self.conn)?;
        let detail = json!({ "algorithm": key.algorithm, "signs_from": key.signs_from });
        self.audit(actor, "signing-key.created", &key.id, detail)
    }
}

impl Store {
    /// Oldest first.
    pub fn signing_keys(&self) -> Result<Vec<SealedKey>> {
        self.read(|tx| tx.signing_keys())
    }

    /// Of processes that start together, one supplies the first key for an algorithm.
    pub fn add_first_signing_key(&self, key: &SealedKey) -> Result<()> {
        self.write(|tx| {
            tx.lock_installation()?;
            let taken = tx.signing_keys()?.iter().any(|other| other.algorithm == key.algorithm);
            if taken { Ok(()) } else { tx.insert_signing_key(&Actor::System, key) }
        })
    }
}
