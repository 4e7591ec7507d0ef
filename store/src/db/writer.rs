//! SQLite's one writer. Writes that queue up share a commit, so the disk's time for a sync does not limit
//! their rate. Each is still all or nothing, and none returns before it is on the disk.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use diesel::connection::TransactionManager;

use crate::db::connection::AnyConnection;
use crate::db::pool::Connector;
use crate::db::transaction::Manager;
use crate::{Error, Result};

/// No further write joins a batch that is older.
const LONGEST_BATCH: Duration = Duration::from_millis(10);

/// Boxed, so that the writer is compiled once for each kind of result and not for each write.
type Work<'a, T> = Box<dyn FnOnce(&mut AnyConnection) -> Result<T> + 'a>;
/// Whether the batch was committed, or why not.
type Fate = OnceLock<std::result::Result<(), String>>;

pub(crate) struct Writer {
    connector: Connector,
    queued: AtomicUsize,
    /// Queueing here is quicker than SQLite's busy handler.
    state: Mutex<State>,
}

#[derive(Default)]
enum State {
    /// At first, and after a failure: closing a connection is the surest rollback.
    #[default]
    Closed,
    Idle(AnyConnection),
    /// Only while another write is queued, which then takes it over.
    Open(AnyConnection, Batch),
}

struct Batch {
    began: Instant,
    fate: Arc<Fate>,
}

impl Drop for Batch {
    fn drop(&mut self) {
        let _ = self.fate.set(Err("a write in the same transaction has failed".to_owned()));
    }
}

impl Writer {
    pub fn new(connector: Connector) -> Self {
        Self { connector, queued: AtomicUsize::new(0), state: Mutex::default() }
    }

    pub fn write<T>(&self, work: Work<'_, T>) -> Result<T> {
        self.queued.fetch_add(1, SeqCst);
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        self.queued.fetch_sub(1, SeqCst);

        let (mut conn, joined) = self.begin(std::mem::take(&mut *state))?;
        let outcome = catch_unwind(AssertUnwindSafe(|| work(&mut conn)));
        let fate = self.end(conn, joined, matches!(outcome, Ok(Ok(_))), &mut state);
        drop(state);

        let outcome = outcome.unwrap_or_else(|panic| resume_unwind(panic));
        match fate {
            // A refusal waits too, because it may rest on what an earlier write of the batch has done.
            Ok(Some(fate)) => {
                fate.wait().clone().map_or_else(|cause| Err(Error::Failed(cause.into())), |()| outcome)
            }
            Ok(None) => outcome,
            // The first error is the one to report, unless it is such a refusal.
            Err(cause) => Err(outcome.err().filter(|own| !matches!(own, Error::Refused(_))).unwrap_or(cause)),
        }
    }

    /// The first write begins the transaction, and each later one has a savepoint in it.
    fn begin(&self, state: State) -> Result<(AnyConnection, Option<Batch>)> {
        let (mut conn, joined) = match state {
            State::Closed => (self.connector.open()?, None),
            State::Idle(conn) => (conn, None),
            State::Open(conn, batch) => (conn, Some(batch)),
        };
        match joined {
            Some(_) => Manager::begin_transaction(&mut conn)?,
            None => conn.begin("BEGIN IMMEDIATE")?,
        }
        Ok((conn, joined))
    }

    /// Keeps or undoes one write, and gives the fate of its batch if there is one.
    fn end(
        &self,
        mut conn: AnyConnection,
        joined: Option<Batch>,
        is_kept: bool,
        state: &mut State,
    ) -> Result<Option<Arc<Fate>>> {
        if !is_kept {
            Manager::rollback_transaction(&mut conn)?;
        } else if joined.is_some() {
            // This only releases the savepoint.
            Manager::commit_transaction(&mut conn)?;
        }
        match joined.or_else(|| is_kept.then(|| Batch { began: Instant::now(), fate: Arc::default() })) {
            Some(batch) => Ok(Some(self.pass_on(conn, batch, state))),
            None => {
                *state = State::Idle(conn);
                Ok(None)
            }
        }
    }

    /// Leaves the commit to the next in the queue, or else makes it.
    fn pass_on(&self, mut conn: AnyConnection, batch: Batch, state: &mut State) -> Arc<Fate> {
        let fate = batch.fate.clone();
        if self.queued.load(SeqCst) > 0 && batch.began.elapsed() < LONGEST_BATCH {
            *state = State::Open(conn, batch);
            return fate;
        }
        let committed = Manager::commit_transaction(&mut conn).map_err(|cause| cause.to_string());
        if committed.is_ok() {
            *state = State::Idle(conn);
        }
        let _ = fate.set(committed);
        fate
    }
}
