//! Opening and migrating either database.

use std::path::PathBuf;
use std::time::Duration;

use diesel::connection::SimpleConnection;
use diesel::prelude::*;
use diesel::r2d2::{ManageConnection, Pool, R2D2Connection};
use diesel_migrations::MigrationHarness;

use crate::{Error, Result};

#[derive(diesel::MultiConnection)]
pub enum AnyConnection {
    Postgres(PgConnection),
    Sqlite(SqliteConnection),
}

/// Runs a statement that Diesel can build only for a concrete database, such as `ON CONFLICT`.
macro_rules! execute_on_either {
    ($tx:expr, $statement:expr) => {
        match &mut *$tx.conn {
            $crate::connection::AnyConnection::Postgres(conn) => $statement.execute(conn),
            $crate::connection::AnyConnection::Sqlite(conn) => $statement.execute(conn),
        }
    };
}
pub(crate) use execute_on_either;

/// The key of PostgreSQL's advisory lock for what must happen one at a time across processes.
pub(crate) const INSTALLATION_LOCK: i64 = 0x0070_6c61_6365_7400;

#[derive(Clone)]
pub enum Location {
    Sqlite(PathBuf),
    Postgres(String),
}

impl Location {
    // The derived `establish` would take an unreachable PostgreSQL address for an SQLite file name.
    fn establish(&self) -> Result<AnyConnection> {
        Ok(match self {
            Self::Postgres(url) => AnyConnection::Postgres(PgConnection::establish(url)?),
            Self::Sqlite(path) => {
                let mut conn = SqliteConnection::establish(&path.to_string_lossy())?;
                conn.batch_execute(
                    "PRAGMA busy_timeout = 15000; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON",
                )?;
                AnyConnection::Sqlite(conn)
            }
        })
    }

    /// Processes that start together take turns, so each migration runs once.
    pub(crate) fn migrate(&self) -> Result<()> {
        match self.establish()? {
            AnyConnection::Postgres(mut conn) => {
                conn.batch_execute(&format!(
                    "SET client_min_messages = warning; SELECT pg_advisory_lock({INSTALLATION_LOCK})"
                ))?;
                conn.run_pending_migrations(placet_migrations::POSTGRES).map(drop).map_err(Error::Failed)
            }
            AnyConnection::Sqlite(mut conn) => {
                use_write_ahead_log(&mut conn)?;
                conn.immediate_transaction(|conn| {
                    conn.run_pending_migrations(placet_migrations::SQLITE).map(drop).map_err(Error::Failed)
                })
            }
        }
    }

    pub(crate) fn pool(self) -> Pool<Self> {
        Pool::builder()
            .max_size(16)
            .min_idle(Some(1))
            .connection_timeout(Duration::from_secs(5))
            .test_on_check_out(matches!(self, Self::Postgres(_)))
            .build_unchecked(self)
    }
}

/// SQLite does not wait for the lock that this switch needs, which matters when two processes create the file.
fn use_write_ahead_log(conn: &mut SqliteConnection) -> QueryResult<()> {
    let mut switch = || conn.batch_execute("PRAGMA journal_mode = WAL");
    for _ in 0..50 {
        if switch().is_ok() {
            return Ok(());
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    switch()
}

impl ManageConnection for Location {
    type Connection = AnyConnection;
    type Error = Error;

    fn connect(&self) -> Result<AnyConnection> {
        self.establish()
    }

    fn is_valid(&self, conn: &mut AnyConnection) -> Result<()> {
        Ok(conn.ping()?)
    }

    fn has_broken(&self, conn: &mut AnyConnection) -> bool {
        std::thread::panicking() || conn.is_broken()
    }
}
