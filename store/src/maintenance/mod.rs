//! Work on the store as a whole: looking it over, upgrading, copying, moving and pruning it.

mod prune;
mod transfer;
mod upgrade;
mod vitals;

use std::path::Path;

use diesel::connection::SimpleConnection;
use diesel::dsl::sql;
use diesel::prelude::*;
use diesel::sql_types::{BigInt, Bool, Text};
use placet_domain::Timestamp;

pub use self::transfer::move_to_postgres;
pub use self::vitals::{Queue, Vitals};
use crate::db::connection::AnyConnection;
use crate::{Error, Location, Result};

/// What can be learnt without migrating.
#[derive(Debug)]
pub struct Condition {
    pub needs_migration: bool,
    /// A database server's own clock.
    pub time: Option<Timestamp>,
}

#[derive(QueryableByName)]
struct Line {
    #[diesel(sql_type = Text)]
    line: String,
}

/// The query's one column must be called `line`.
fn lines(conn: &mut SqliteConnection, query: &str) -> Result<Vec<String>> {
    Ok(diesel::sql_query(query).load::<Line>(conn)?.into_iter().map(|row| row.line).collect())
}

impl Location {
    /// Whether a store has been created there. Asking creates nothing.
    pub fn has_store(&self) -> Result<bool> {
        match self {
            Self::Sqlite(file) => Ok(file.metadata().is_ok_and(|file| file.len() > 0)),
            Self::Postgres(_) => {
                let is_there =
                    diesel::select(sql::<Bool>("to_regclass('__diesel_schema_migrations') IS NOT NULL"));
                Ok(is_there.get_result(&mut self.establish()?)?)
            }
        }
    }

    /// Fails for a store that is out of reach, damaged, or newer than this program.
    pub fn inspect(&self) -> Result<Condition> {
        let mut conn = self.establish()?;
        let needs_migration = conn.needs_migration()?;
        let time = match &mut conn {
            AnyConnection::Postgres(conn) => {
                let millis = sql::<BigInt>("(extract(epoch FROM clock_timestamp()) * 1000)::bigint");
                Some(diesel::select(millis).get_result::<i64>(conn)?.into())
            }
            AnyConnection::Sqlite(conn) => {
                match lines(conn, "SELECT quick_check AS line FROM pragma_quick_check LIMIT 1")?.join(" ") {
                    verdict if verdict == "ok" => None,
                    damage => return Err(Error::Unfit(format!("the store is damaged: {damage}"))),
                }
            }
        };
        Ok(Condition { needs_migration, time })
    }
}

/// Writes an SQLite store as it is at one moment, while others go on writing to it.
pub fn copy_sqlite(from: &Path, to: &Path) -> Result<()> {
    let mut conn = crate::db::connection::open_sqlite(from)?;
    diesel::sql_query("VACUUM INTO ?").bind::<Text, _>(to.to_string_lossy()).execute(&mut conn)?;
    Ok(())
}

/// Folds the write-ahead log into the file, which can then be renamed by itself.
pub fn settle_sqlite(path: &Path) -> Result<()> {
    Ok(crate::db::connection::open_sqlite(path)?.batch_execute("PRAGMA wal_checkpoint(TRUNCATE)")?)
}
