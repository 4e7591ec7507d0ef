//! The three ways to reach the database: a read, a consistent snapshot and a write.

use std::sync::PoisonError;

use diesel::connection::{AnsiTransactionManager, SimpleConnection, TransactionManager};
use diesel::prelude::*;
use placet_domain::{ApplicationId, Timestamp};
use tokio::runtime::{Handle, RuntimeFlavor};

use crate::connection::{AnyConnection, INSTALLATION_LOCK};
use crate::{Result, Store};

type Manager = <AnyConnection as Connection>::TransactionManager;

type Period = (Timestamp, Option<Timestamp>);

pub(crate) struct Tx<'a> {
    pub conn: &'a mut AnyConnection,
    pub now: Timestamp,
    pub filled_outbox: bool,
    /// Those that applications have yet to be told of, each with its period or as a revocation.
    pub grant_changes: Vec<(crate::webhook::GrantKey, Option<Period>)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Hold {
    /// For writing a grant.
    Shared,
    /// For a step of a rename.
    Alone,
}

impl Tx<'_> {
    /// Keeps an application's renames from moving on while one of its grants is written.
    pub fn hold_roles(&mut self, application: &ApplicationId, hold: Hold) -> Result<()> {
        self.hold(application.as_str(), hold)
    }

    /// A lock that goes by a name, for what has no row of its own.
    pub fn hold(&mut self, name: &str, hold: Hold) -> Result<()> {
        let key = uuid::Uuid::new_v5(&uuid::Uuid::nil(), name.as_bytes()).as_u64_pair().1 >> 1;
        if let AnyConnection::Postgres(conn) = self.conn {
            conn.batch_execute(&format!(
                "SELECT pg_advisory_xact_lock{}({key})",
                if hold == Hold::Shared { "_shared" } else { "" }
            ))?;
        }
        Ok(())
    }
    /// Holds back every other transaction that calls this, until this one ends.
    pub fn lock_installation(&mut self) -> Result<()> {
        self.lock(INSTALLATION_LOCK)
    }

    pub fn lock_audit_chain(&mut self) -> Result<()> {
        self.lock(INSTALLATION_LOCK + 1)
    }

    fn lock(&mut self, key: i64) -> Result<()> {
        // On SQLite, a writer is alone already.
        if let AnyConnection::Postgres(conn) = self.conn {
            conn.batch_execute(&format!("SELECT pg_advisory_xact_lock({key})"))?;
        }
        Ok(())
    }
}

pub(crate) fn blocking<T>(work: impl FnOnce() -> T) -> T {
    match Handle::try_current().map(|runtime| runtime.runtime_flavor()) {
        Ok(RuntimeFlavor::MultiThread) => tokio::task::block_in_place(work),
        _ => work(),
    }
}

impl Store {
    pub(crate) fn read<T>(&self, work: impl FnOnce(&mut Tx<'_>) -> Result<T>) -> Result<T> {
        blocking(|| {
            work(&mut Tx {
                conn: &mut *self.0.pool.get()?,
                now: self.now(),
                filled_outbox: false,
                grant_changes: Vec::new(),
            })
        })
    }

    /// For reads of several statements that must agree with each other.
    pub(crate) fn snapshot<T>(&self, work: impl FnOnce(&mut Tx<'_>) -> Result<T>) -> Result<T> {
        self.transaction("BEGIN", "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY", work)
    }

    /// All or nothing: any error, a refusal included, rolls the whole back.
    pub(crate) fn write<T>(&self, work: impl FnOnce(&mut Tx<'_>) -> Result<T>) -> Result<T> {
        blocking(|| {
            let _turn =
                self.0.writer.as_ref().map(|writer| writer.lock().unwrap_or_else(PoisonError::into_inner));
            // A node that freezes in mid-write must not hold its locks against the others for good.
            let on_postgres =
                "BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL idle_in_transaction_session_timeout = '60s'";
            self.transaction("BEGIN IMMEDIATE", on_postgres, work)
        })
    }

    /// A write that is rolled back even when it succeeds.
    pub(crate) fn rehearse<T>(&self, work: impl FnOnce(&mut Tx<'_>) -> Result<T>) -> Result<T> {
        let mut outcome = None;
        let aborted = self.write(|tx| -> Result<T> {
            outcome = Some(work(tx));
            Err(diesel::result::Error::RollbackTransaction.into())
        });
        outcome.unwrap_or(aborted)
    }

    fn transaction<T>(
        &self,
        begin_sqlite: &str,
        begin_postgres: &str,
        work: impl FnOnce(&mut Tx<'_>) -> Result<T>,
    ) -> Result<T> {
        self.read(|tx| {
            match tx.conn {
                AnyConnection::Sqlite(conn) => {
                    AnsiTransactionManager::begin_transaction_sql(conn, begin_sqlite)?
                }
                AnyConnection::Postgres(conn) => {
                    AnsiTransactionManager::begin_transaction_sql(conn, begin_postgres)?
                }
            }
            let outcome = work(tx).and_then(|done| tx.tell_grant_changes().map(|()| done));
            if outcome.is_err() {
                // The first error is the one to report; the pool drops a connection that could not roll back.
                let _ = Manager::rollback_transaction(tx.conn);
                return outcome;
            }
            Manager::commit_transaction(tx.conn)?;
            if tx.filled_outbox {
                self.0.outbox_filled.notify_one();
            }
            outcome
        })
    }
}
