//! Chains entries after they have committed, so that no writer waits for another. An entry that commits
//! late simply gets a later position.

use diesel::prelude::*;
use placet_domain::Actor;
use placet_domain::journal::audit::{Checkpoint, Entry};
use placet_domain::permission::Action;

use super::Row;
use crate::db::schema::{audit_checkpoint as latest, audit_log as log};
use crate::db::statement::{Prepared, execute_on_either};
use crate::db::transaction::Tx;
use crate::{Result, Store};

/// Small enough that sign-ins do not notice the wait for SQLite's one writer.
const BATCH: i64 = 200;
/// Of their details together. One entry of an import names hundreds of people, and each is indexed.
const BATCH_BYTES: usize = 64 * 1024;
const PAGE: i64 = 5000;

/// The store holds no keys.
pub trait CheckpointSigner {
    fn sign(&self, checkpoint: &Checkpoint) -> Option<String>;
    fn verify(&self, token: &str) -> Option<Checkpoint>;
}

#[derive(Debug, PartialEq)]
pub enum Sealing {
    Done,
    /// The stored checkpoint is gone, forged or short of the chain's end. Signing on would vouch for that.
    Refused,
}

impl Tx<'_> {
    fn checkpoint(&mut self) -> Result<Option<String>> {
        Ok(latest::table.select(latest::token).first(self.conn).optional()?)
    }

    fn unchained(&mut self) -> Result<Vec<Entry>> {
        let rows =
            log::table.filter(log::position.is_null()).order(log::id).limit(BATCH).select(Row::as_select());
        let mut bytes = 0;
        let fits = |entry: &Entry| {
            bytes += entry.detail.len();
            bytes - entry.detail.len() < BATCH_BYTES
        };
        Ok(rows.load(self.conn)?.into_iter().map(Entry::from).take_while(fits).collect())
    }

    fn seal_batch(&mut self, signer: &impl CheckpointSigner) -> Result<Sealing> {
        self.lock_audit_chain()?;
        let last: Option<i64> = log::table
            .filter(log::position.is_not_null())
            .select(diesel::dsl::max(log::position))
            .first(self.conn)?;
        let signed = self.checkpoint()?.map_or(Some(Checkpoint::default()), |token| signer.verify(&token));
        let Some(mut end) = signed.filter(|end| end.position >= last.unwrap_or(0)) else {
            return Ok(Sealing::Refused);
        };
        let entries = self.unchained()?;
        let mentions = self.mentions_of(&entries)?;
        self.add_mentions(&mentions)?;
        for entry in entries {
            end = end.after(&entry);
            let link = (log::position.eq(end.position), log::hash.eq(&end.hash));
            execute_on_either!(self, Prepared(diesel::update(log::table.find(entry.id)).set(link)))?;
        }
        let token = signer.sign(&end).ok_or(diesel::result::Error::RollbackTransaction)?;
        diesel::delete(latest::table).execute(self.conn)?;
        diesel::insert_into(latest::table).values(latest::token.eq(token)).execute(self.conn)?;
        Ok(Sealing::Done)
    }
}

impl Store {
    /// Chains and signs what has been written so far.
    pub fn seal_audit_log(&self, signer: &impl CheckpointSigner) -> Result<Sealing> {
        loop {
            let waiting = self.read(|tx| tx.unchained())?;
            if !waiting.is_empty() && self.write(|tx| tx.seal_batch(signer))? == Sealing::Refused {
                return Ok(Sealing::Refused);
            }
            let bytes: usize = waiting.iter().map(|entry| entry.detail.len()).sum();
            if i64::try_from(waiting.len())? < BATCH && bytes < BATCH_BYTES {
                return Ok(Sealing::Done);
            }
        }
    }

    pub fn audit_checkpoint(&self, actor: &Actor) -> Result<Option<String>> {
        actor.require(Action::Audit)?;
        self.read(|tx| tx.checkpoint())
    }

    /// Hands the stored checkpoint and the chain, both from one moment, to `walk`.
    pub fn walk_audit_chain<T>(
        &self,
        actor: &Actor,
        walk: impl FnOnce(Option<String>, &mut dyn Iterator<Item = Entry>) -> T,
    ) -> Result<T> {
        actor.require(Action::Audit)?;
        self.snapshot(|tx| {
            let (checkpoint, mut after, mut failure) = (tx.checkpoint()?, i64::MIN, None);
            let pages = std::iter::from_fn(|| {
                let next = log::table
                    .filter(log::position.gt(after))
                    .order(log::position)
                    .limit(PAGE)
                    .select(Row::as_select());
                let page: Vec<Row> = next.load(tx.conn).map_err(|error| failure = Some(error)).ok()?;
                after = page.last()?.position?;
                Some(page)
            });
            let outcome = walk(checkpoint, &mut pages.flatten().map(Entry::from));
            failure.map_or(Ok(outcome), |error| Err(error.into()))
        })
    }
}
