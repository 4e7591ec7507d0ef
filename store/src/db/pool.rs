//! The open connections.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use diesel::Connection;
use diesel::connection::{InstrumentationEvent, SimpleConnection};
use diesel::r2d2::{ManageConnection, R2D2Connection};

use crate::db::connection::AnyConnection;
use crate::{Error, Location, Result};

/// No server restarts in less, so a connection that was used this recently needs no test.
const SURELY_ALIVE: Duration = Duration::from_millis(20);

pub(crate) type Pool = diesel::r2d2::Pool<Connector>;

#[derive(Clone)]
pub(crate) struct Connector {
    pub location: Location,
    pub statements: Arc<AtomicU64>,
}

pub(crate) struct Open {
    pub conn: AnyConnection,
    used_at: Instant,
}

impl Connector {
    pub fn open(&self) -> Result<AnyConnection> {
        let (mut conn, statements) = (self.location.establish()?, self.statements.clone());
        if let AnyConnection::Postgres(conn) = &mut conn {
            // Setting either up takes longer than any of Placet's queries gains by it.
            conn.batch_execute("SET jit = off; SET max_parallel_workers_per_gather = 0")?;
        }
        conn.set_instrumentation(move |event: InstrumentationEvent<'_>| {
            if matches!(event, InstrumentationEvent::StartQuery { .. }) {
                statements.fetch_add(1, Ordering::Relaxed);
            }
        });
        Ok(conn)
    }

    pub fn pool(&self) -> Pool {
        Pool::builder()
            .max_size(16)
            .min_idle(Some(1))
            .connection_timeout(Duration::from_secs(5))
            .test_on_check_out(matches!(self.location, Location::Postgres(_)))
            .build_unchecked(self.clone())
    }
}

impl ManageConnection for Connector {
    type Connection = Open;
    type Error = Error;

    fn connect(&self) -> Result<Open> {
        Ok(Open { conn: self.open()?, used_at: Instant::now() })
    }

    fn is_valid(&self, open: &mut Open) -> Result<()> {
        if open.used_at.elapsed() < SURELY_ALIVE { Ok(()) } else { Ok(open.conn.ping()?) }
    }

    /// The pool asks this of each connection that comes back.
    fn has_broken(&self, open: &mut Open) -> bool {
        open.used_at = Instant::now();
        std::thread::panicking() || open.conn.is_broken()
    }
}
