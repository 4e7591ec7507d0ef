//! Opening and migrating either database.

use std::path::{Path, PathBuf};
use std::time::Duration;

use diesel::backend::Backend;
use diesel::connection::SimpleConnection;
use diesel::migration::MigrationSource;
use diesel::prelude::*;

use diesel_migrations::{EmbeddedMigrations, MigrationHarness};

use crate::{Error, Result};

#[derive(diesel::MultiConnection)]
pub enum AnyConnection {
    Postgres(PgConnection),
    Sqlite(SqliteConnection),
}

/// The key of PostgreSQL's advisory lock for what must happen one at a time across processes.
pub(crate) const INSTALLATION_LOCK: i64 = 0x0070_6c61_6365_7400;

#[derive(Clone)]
pub enum Location {
    Sqlite(PathBuf),
    Postgres(String),
}

pub(crate) fn open_sqlite(path: &Path) -> Result<SqliteConnection> {
    let mut conn = SqliteConnection::establish(&path.to_string_lossy())?;
    conn.batch_execute("PRAGMA busy_timeout = 15000; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON")?;
    // SQLite's own knows ASCII alone.
    super::query::lower_utils::register_impl(&mut conn, |text: String| text.to_lowercase())?;
    Ok(conn)
}

/// By itself libpq waits for many minutes on a server that has vanished. The address can set other times.
pub(crate) fn open_postgres(url: &str) -> Result<PgConnection> {
    let (server, given) = url.split_once('?').unwrap_or((url, ""));
    let timeout = "connect_timeout=5&tcp_user_timeout=15000&keepalives_idle=15&keepalives_interval=5";
    PgConnection::establish(format!("{server}?{timeout}&{given}").trim_end_matches('&')).map_err(|cause| {
        // libpq quotes what it cannot parse, and that can be the password.
        let is_malformed = ["URI", "percent-encoded", "invalid connection option", "invalid integer"]
            .iter()
            .any(|mark| cause.to_string().contains(mark));
        if is_malformed {
            Error::Unfit("database.url is malformed; percent-encode the user and the password".to_owned())
        } else {
            cause.into()
        }
    })
}

/// Whether some of `known` have yet to run. A store that has run others is refused.
fn lacks_migrations<Database: Backend>(
    conn: &mut impl MigrationHarness<Database>,
    known: &EmbeddedMigrations,
) -> Result<bool> {
    let known = MigrationSource::<Database>::migrations(known).map_err(Error::Failed)?;
    let applied = conn.applied_migrations().map_err(Error::Failed)?;
    match applied.iter().find(|own| known.iter().all(|migration| migration.name().version() != **own)) {
        Some(newer) => Err(Error::Unfit(format!(
            "a newer Placet has migrated it to version {newer}; run that one, or restore a backup"
        ))),
        None => Ok(applied.len() < known.len()),
    }
}

fn migrate<Database: Backend>(
    conn: &mut impl MigrationHarness<Database>,
    known: EmbeddedMigrations,
) -> Result<()> {
    lacks_migrations(conn, &known)?;
    conn.run_pending_migrations(known).map(drop).map_err(Error::Failed)
}

impl AnyConnection {
    pub(crate) fn needs_migration(&mut self) -> Result<bool> {
        match self {
            Self::Postgres(conn) => {
                conn.batch_execute("SET client_min_messages = warning")?;
                lacks_migrations(conn, &placet_migrations::POSTGRES)
            }
            Self::Sqlite(conn) => lacks_migrations(conn, &placet_migrations::SQLITE),
        }
    }
}

impl Location {
    // The derived `establish` would take an unreachable PostgreSQL address for an SQLite file name.
    pub(crate) fn establish(&self) -> Result<AnyConnection> {
        match self {
            Self::Postgres(url) => open_postgres(url).map(AnyConnection::Postgres),
            Self::Sqlite(path) => open_sqlite(path).map(AnyConnection::Sqlite),
        }
    }

    /// Processes that start together take turns, so each migration runs once.
    pub(crate) fn migrate(&self) -> Result<()> {
        match self.establish()? {
            AnyConnection::Postgres(mut conn) => {
                conn.batch_execute(&format!(
                    "SET client_min_messages = warning; SELECT pg_advisory_lock({INSTALLATION_LOCK})"
                ))?;
                migrate(&mut conn, placet_migrations::POSTGRES)
            }
            AnyConnection::Sqlite(mut conn) => {
                use_write_ahead_log(&mut conn)?;
                conn.immediate_transaction(|conn| migrate(conn, placet_migrations::SQLITE))
            }
        }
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
