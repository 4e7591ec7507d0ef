//! Moves every row from SQLite to PostgreSQL. Tables and columns are read from the schema, so a migration
//! needs no change here.

use std::path::Path;

use diesel::connection::SimpleConnection;
use diesel::prelude::*;
use diesel::sql_types::{BigInt, Text};

use super::lines;
use crate::db::connection::{INSTALLATION_LOCK, open_postgres, open_sqlite};
use crate::{Error, Location, Result};

const BATCH: i64 = 1000;
/// Those whose id the database counts up.
const COUNTED: [&str; 2] = ["audit_log", "outbox"];

#[derive(QueryableByName)]
struct Row {
    #[diesel(sql_type = BigInt)]
    place: i64,
    #[diesel(sql_type = Text)]
    json: String,
}

/// All or nothing, and only into an empty database. Gives the number of rows.
pub fn move_to_postgres(file: &Path, url: &str) -> Result<usize> {
    Location::Sqlite(file.to_owned()).migrate()?;
    Location::Postgres(url.to_owned()).migrate()?;
    let mut target = open_postgres(url)?;
    open_sqlite(file)?.immediate_transaction(|source| {
        target.transaction(|target| {
            target.batch_execute(&format!("SELECT pg_advisory_xact_lock({INSTALLATION_LOCK})"))?;
            // In the order of their making, so that what a row refers to is there before it.
            let own = "type = 'table' AND name NOT GLOB 'sqlite_*' AND name NOT GLOB '__diesel*'";
            let tables =
                lines(source, &format!("SELECT name AS line FROM sqlite_master WHERE {own} ORDER BY rowid"))?;
            for table in &tables {
                if diesel::sql_query(format!("SELECT FROM \"{table}\" LIMIT 1")).execute(target)? > 0 {
                    return Err(Error::Unfit(format!(
                        "the PostgreSQL database is not empty: it has rows in {table}"
                    )));
                }
            }
            let rows = tables.iter().map(|table| copy(source, target, table)).sum::<Result<usize>>()?;
            for table in COUNTED {
                target.batch_execute(&format!(
                    "SELECT setval(pg_get_serial_sequence('{table}', 'id'), max(id)) FROM {table}"
                ))?;
            }
            target.batch_execute("ANALYZE")?;
            Ok(rows)
        })
    })
}

fn copy(source: &mut SqliteConnection, target: &mut PgConnection, table: &str) -> Result<usize> {
    let columns =
        lines(source, &format!("SELECT type || ' ' || name AS line FROM pragma_table_info('{table}')"))?;
    let fields =
        Vec::from_iter(columns.iter().filter_map(|column| column.split_once(' ')).map(|(kind, name)| {
            match kind {
                "BLOB" => format!("'{name}', iif(\"{name}\" IS NULL, NULL, '\\x' || hex(\"{name}\"))"),
                _ => format!("'{name}', \"{name}\""),
            }
        }))
        .join(", ");
    let read = format!(
        "SELECT rowid AS place, json_object({fields}) AS json FROM \"{table}\" WHERE rowid > ? ORDER BY rowid LIMIT {BATCH}"
    );
    let write =
        format!("INSERT INTO \"{table}\" SELECT * FROM json_populate_recordset(NULL::\"{table}\", $1::json)");
    let (mut after, mut copied) = (0, 0);
    loop {
        let rows: Vec<Row> = diesel::sql_query(&read).bind::<BigInt, _>(after).load(source)?;
        let Some(last) = rows.last() else { return Ok(copied) };
        after = last.place;
        let batch = format!("[{}]", Vec::from_iter(rows.iter().map(|row| row.json.as_str())).join(","));
        copied += diesel::sql_query(&write).bind::<Text, _>(batch).execute(target)?;
    }
}
