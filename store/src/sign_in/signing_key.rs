//! Signing keys, as the master key has sealed them.

use diesel::prelude::*;
use placet_domain::Actor;
use placet_domain::permission::Action;
use placet_domain::sign_in::signing_key::{Phase, SealedKey};
use serde_json::json;

use crate::db::schema::signing_keys as keys;
use crate::db::transaction::Tx;
use crate::{Result, Store};

impl Tx<'_> {
    fn signing_keys(&mut self) -> Result<Vec<SealedKey>> {
        let columns = (keys::id, keys::kind, keys::sealed, keys::signs_from);
        let rows: Vec<(String, String, String, i64)> =
            keys::table.order((keys::signs_from, keys::id)).select(columns).load(self.conn)?;
        rows.into_iter()
            .map(|(id, kind, sealed, from)| {
                Ok(SealedKey { id, kind: kind.parse()?, sealed, signs_from: from.into() })
            })
            .collect()
    }

    fn insert_signing_key(&mut self, actor: &Actor, key: &SealedKey) -> Result<()> {
        let kind = <&str>::from(key.kind);
        let row = (
            keys::id.eq(&key.id),
            keys::kind.eq(kind),
            keys::sealed.eq(&key.sealed),
            keys::created_at.eq(self.now.millis()),
            keys::signs_from.eq(key.signs_from.millis()),
        );
        diesel::insert_into(keys::table).values(row).execute(self.conn)?;
        self.audit(
            actor,
            "signing-key.created",
            &key.id,
            json!({ "kind": kind, "signs_from": key.signs_from }),
        )
    }
}

impl Store {
    /// In the order in which they sign.
    pub fn signing_keys(&self) -> Result<Vec<SealedKey>> {
        self.read(|tx| tx.signing_keys())
    }

    /// Of processes that start together, one supplies the first key of a kind.
    pub fn add_first_signing_key(&self, key: &SealedKey) -> Result<()> {
        self.write(|tx| {
            tx.lock_installation()?;
            let taken = tx.signing_keys()?.iter().any(|other| other.kind == key.kind);
            if taken { Ok(()) } else { tx.insert_signing_key(&Actor::System, key) }
        })
    }

    /// Publishes the next keys. They replace any of their kind that is still waiting for its turn.
    pub fn rotate_signing_keys(&self, actor: &Actor, next: &[SealedKey]) -> Result<()> {
        actor.require(Action::Administer)?;
        self.write(|tx| {
            tx.lock_installation()?;
            let all = tx.signing_keys()?;
            for key in all.iter().filter(|key| next.iter().any(|next| next.kind == key.kind)) {
                if matches!(key.phase(&all, tx.now), Phase::Next | Phase::Retired) {
                    diesel::delete(keys::table.find(&key.id)).execute(tx.conn)?;
                    tx.audit(actor, "signing-key.deleted", &key.id, json!({}))?;
                }
            }
            next.iter().try_for_each(|key| tx.insert_signing_key(actor, key))
        })
    }
}
