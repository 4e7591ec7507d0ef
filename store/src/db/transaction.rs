//! The ways to reach the database: a look-up, a read, a consistent snapshot and a write.

use std::cell::{Cell, OnceCell};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::Duration;

use diesel::connection::{AnsiTransactionManager, SimpleConnection, TransactionManager};
use diesel::prelude::*;
use placet_domain::access::gate::Change;
use placet_domain::access::mover;
use placet_domain::sign_in::guards::Guards;
use placet_domain::{ApplicationId, Timestamp};
use tokio::runtime::{Handle, RuntimeFlavor};

use crate::db::cache::{Cache, Cached};
use crate::db::connection::{AnyConnection, INSTALLATION_LOCK};
use crate::db::statement::on_either;
use crate::{Lane, Result, Store};

const MOST_ATTEMPTS: usize = 4;

pub(crate) type Manager = <AnyConnection as Connection>::TransactionManager;

/// Tells those who must hear of changed grants. The areas that do so sit above, so the store is handed this.
pub(crate) type Announcer = fn(&mut Tx<'_>, Vec<Change>) -> Result<()>;

/// Does what follows from all that a write has changed. Likewise handed to the store.
pub(crate) type Finisher = fn(&mut Tx<'_>) -> Result<()>;

pub(crate) struct Tx<'a> {
    pub conn: &'a mut AnyConnection,
    pub now: Timestamp,
    pub zone: chrono_tz::Tz,
    pub writes: bool,
    pub cache: &'a Cache,
    /// As the configuration has them.
    pub configured: Guards,
    /// What the cache held when this read checked it.
    pub checked: Option<Arc<Cached>>,
    pub filled_outbox: BTreeSet<Lane>,
    /// Those that have yet to be announced. A transaction's changes travel together.
    pub grant_changes: Vec<Change>,
    /// Those whom the rules have to look at again before this write ends.
    pub changed_people: BTreeSet<String>,
    /// What has changed about people that can make movers of them. Empty for someone who only got a first manager.
    pub moves: BTreeMap<String, Vec<mover::Change>>,
    /// Whether it leaves something to the rules' workflow.
    pub has_rule_work: bool,
    /// Whether it writes for a directory, and so may change what that owns.
    pub is_sync: bool,
    announcer: Announcer,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Hold {
    /// For writing a grant.
    Shared,
    /// For a step of a rename.
    Alone,
}

impl Tx<'_> {
    pub(crate) fn announce(&mut self) -> Result<()> {
        let changes = std::mem::take(&mut self.grant_changes);
        (self.announcer)(self, changes)
    }

    /// Keeps an application's renames from moving on while one of its grants is written.
    pub(crate) fn hold_roles(&mut self, application: &ApplicationId, hold: Hold) -> Result<()> {
        self.hold(application.as_str(), hold)
    }

    /// A lock that goes by a name, for what has no row of its own.
    pub(crate) fn hold(&mut self, name: &str, hold: Hold) -> Result<()> {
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
    pub(crate) fn lock_installation(&mut self) -> Result<()> {
        self.lock(INSTALLATION_LOCK)
    }

    pub(crate) fn lock_audit_chain(&mut self) -> Result<()> {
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

/// Lets a write that is run again use a caller's function that can be called once. `None` if what it is given has changed.
pub(crate) fn repeatable<A: Clone + PartialEq, R: Clone>(
    once: impl FnOnce(&A) -> R,
) -> impl Fn(&A) -> Option<R> {
    let (once, first) = (Cell::new(Some(once)), OnceCell::new());
    move |given| {
        let first = first.get_or_init(|| once.take().map(|call| (given.clone(), call(given))));
        first.as_ref().filter(|(earlier, _)| earlier == given).map(|(_, outcome)| outcome.clone())
    }
}

pub(crate) fn blocking<T>(work: impl FnOnce() -> T) -> T {
    // Boxed, or the runtime's hand-over would be compiled anew for each of some hundred queries.
    let work: Box<dyn FnOnce() -> T + '_> = Box::new(work);
    match Handle::try_current().map(|runtime| runtime.runtime_flavor()) {
        Ok(RuntimeFlavor::MultiThread) => tokio::task::block_in_place(work),
        _ => work(),
    }
}

impl Store {
    fn reader<'a>(&'a self, conn: &'a mut AnyConnection) -> Tx<'a> {
        Tx {
            conn,
            now: self.now(),
            zone: self.0.zone.get().copied().unwrap_or(chrono_tz::UTC),
            writes: false,
            cache: &self.0.cache,
            configured: self.0.guards.get().copied().unwrap_or_default(),
            checked: None,
            filled_outbox: BTreeSet::new(),
            grant_changes: Vec::new(),
            changed_people: BTreeSet::new(),
            moves: BTreeMap::new(),
            has_rule_work: false,
            is_sync: false,
            announcer: self.0.announcer,
        }
    }

    pub(crate) fn read<T>(&self, work: impl FnOnce(&mut Tx<'_>) -> Result<T>) -> Result<T> {
        blocking(|| work(&mut self.reader(&mut self.0.pool.get()?.conn)))
    }

    /// A read of a few rows by their keys. SQLite gives them sooner than the runtime can hand a thread's tasks on.
    pub(crate) fn look_up<T>(&self, work: impl FnOnce(&mut Tx<'_>) -> Result<T>) -> Result<T> {
        match self.0.sqlite_writer.as_ref().and_then(|_| self.0.pool.try_get()) {
            Some(mut open) => work(&mut self.reader(&mut open.conn)),
            None => self.read(work),
        }
    }

    /// For reads of several statements that must agree with each other.
    pub(crate) fn snapshot<T>(&self, work: impl FnOnce(&mut Tx<'_>) -> Result<T>) -> Result<T> {
        blocking(|| {
            let conn = &mut self.0.pool.get()?.conn;
            let is_sqlite = matches!(conn, AnyConnection::Sqlite(_));
            conn.begin(if is_sqlite { "BEGIN" } else { "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY" })?;
            let outcome = work(&mut self.reader(conn));
            conn.end(outcome)
        })
    }

    /// All or nothing: any error, a refusal included, rolls the whole back. It is run again if PostgreSQL has
    /// given it up to end a deadlock.
    pub(crate) fn write<T>(&self, work: impl Fn(&mut Tx<'_>) -> Result<T>) -> Result<T> {
        let mut attempts = 1;
        loop {
            match self.write_once(&work) {
                Err(cause) if cause.is_deadlock() && attempts < MOST_ATTEMPTS => attempts += 1,
                outcome => return outcome,
            }
        }
    }

    /// For work that cannot be repeated, as it reports while it goes.
    pub(crate) fn write_once<T>(&self, work: impl FnOnce(&mut Tx<'_>) -> Result<T>) -> Result<T> {
        let work = |conn: &mut AnyConnection| {
            let mut tx = Tx { writes: true, ..self.reader(conn) };
            let outcome = work(&mut tx)?;
            (self.0.finisher)(&mut tx)?;
            Ok((outcome, tx.filled_outbox))
        };
        let (outcome, lanes) = blocking(|| match &self.0.sqlite_writer {
            Some(writer) => writer.write(Box::new(work)),
            None => {
                let conn = &mut self.0.pool.get()?.conn;
                // A node that freezes in mid-write must not hold its locks against the others for good.
                conn.begin("BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL idle_in_transaction_session_timeout = '60s'")?;
                let outcome = work(conn);
                conn.end(outcome)
            }
        })?;
        lanes.into_iter().for_each(|lane| self.0.outbox_filled[lane as usize].notify_one());
        Ok(outcome)
    }

    /// Between the batches of long work. Another process that waits for SQLite has no place in a queue: it has to
    /// find the lock free.
    pub(crate) fn let_others_write(&self, pause: Duration) {
        if self.0.sqlite_writer.is_some() {
            blocking(|| std::thread::sleep(pause.min(Duration::from_millis(120))));
        }
    }

    /// A write that is rolled back even when it succeeds.
    pub(crate) fn rehearse<T>(&self, work: impl FnOnce(&mut Tx<'_>) -> Result<T>) -> Result<T> {
        let mut outcome = None;
        let aborted = self.write_once(|tx| -> Result<T> {
            outcome = Some(work(tx));
            Err(diesel::result::Error::RollbackTransaction.into())
        });
        outcome.unwrap_or(aborted)
    }
}

impl AnyConnection {
    pub(crate) fn begin(&mut self, statement: &str) -> QueryResult<()> {
        on_either!(self, |conn| AnsiTransactionManager::begin_transaction_sql(conn, statement))
    }

    fn end<T>(&mut self, outcome: Result<T>) -> Result<T> {
        if outcome.is_ok() {
            Manager::commit_transaction(self)?;
        } else {
            // The first error is the one to report; the pool drops a connection that could not roll back.
            let _ = Manager::rollback_transaction(self);
        }
        outcome
    }
}
