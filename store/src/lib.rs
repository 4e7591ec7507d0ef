//! Every query and transaction, on SQLite and PostgreSQL. A change writes its audit entry and its
//! outbox entry in the transaction that makes it.
//!
//! The methods block. On a multi-threaded Tokio runtime they tell it so, and may be called from
//! async code as they are.

mod absence;
mod access_request;
mod account;
mod ail;
mod app_session;
mod application;
mod attempt;
mod audit;
mod authorization;
mod cache;
mod campaign;
mod catalog;
mod change_request;
mod claims;
mod clock;
mod conflict;
mod connection;
mod directory;
mod error;
mod grant;
mod group;
mod identity;
mod import;
mod logout;
mod mail;
pub mod maintenance;
mod outbox;
mod overview;
mod pep;
mod person;
mod pool;
mod privacy;
mod rehearsal;
mod rename;
mod schema;
mod second_factor;
mod session;
mod setup;
mod signing_key;
mod sml;
mod spent;
mod statement;
mod steward;
mod throttle;
mod transaction;
mod upstream;
mod webhook;
mod writer;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use diesel::prelude::*;

use placet_domain::Timestamp;
use tokio::sync::Notify;

pub use self::access_request::{RequestFilter, Submitted};
pub use self::account::ProfileChange;
pub use self::ail::Ail;
pub use self::app_session::Entered;
pub use self::audit::{AuditFilter, Notary, Sealing};
pub use self::authorization::{Authorization, Authorized, Issued, RefreshToken};
pub use self::campaign::{ItemFilter, Selection};
pub use self::catalog::Mode;
pub use self::change_request::ChangeFilter;
pub use self::clock::Clock;
pub use self::connection::Location;
pub use self::directory::Search;
pub use self::error::{Error, Result};
pub use self::grant::Explained;
pub use self::group::new_group_id;
pub use self::logout::LogoutStep;
pub use self::mail::Sending;
pub use self::outbox::{Lane, OutboxEntry};
pub use self::pep::Check;
pub use self::person::new_federation_id;
use self::pool::{Connector, Pool};
pub use self::rename::Preview;
pub use self::second_factor::{CodeCheck, Enrolment};
pub use self::session::Arrival;

#[derive(Clone)]
pub struct Store(Arc<Shared>);

struct Shared {
    pool: Pool,
    clock: Clock,
    sqlite_writer: Option<writer::Writer>,
    cache: cache::Cache,
    statements: Arc<AtomicU64>,
    /// For each lane.
    outbox_filled: [Notify; 2],
}

impl Store {
    /// Connects, and brings the schema up to date.
    pub fn open(location: Location, clock: Clock) -> Result<Self> {
        transaction::blocking(|| {
            location.migrate()?;
            let is_sqlite = matches!(location, Location::Sqlite(_));
            let connector = Connector { location, statements: Arc::default() };
            Ok(Self(Arc::new(Shared {
                pool: connector.pool(),
                clock,
                sqlite_writer: is_sqlite.then(|| writer::Writer::new(connector.clone())),
                cache: Default::default(),
                statements: connector.statements,
                outbox_filled: Default::default(),
            })))
        })
    }

    /// How many this process has sent to the database.
    pub fn statements(&self) -> u64 {
        self.0.statements.load(Ordering::Relaxed)
    }

    pub fn now(&self) -> Timestamp {
        self.0.clock.now()
    }

    pub fn ping(&self) -> Result<()> {
        self.read(|tx| Ok(diesel::sql_query("SELECT 1").execute(tx.conn).map(drop)?))
    }
}

/// Cuts a list that was read with one item too many, and gives the cursor if that item was there.
fn paged<T, Cursor>(
    mut page: Vec<T>,
    most: usize,
    cursor: impl FnOnce(&T) -> Cursor,
) -> (Vec<T>, Option<Cursor>) {
    let more = page.len() > most;
    page.truncate(most);
    let next = page.last().filter(|_| more).map(cursor);
    (page, next)
}

/// For a `LIKE` whose escape character is the backslash.
fn literal(text: &str) -> String {
    text.replace('\\', "\\\\").replace('%', "\\%").replace('_', "\\_")
}

/// The `LIKE` pattern for what someone typed into a search box.
fn containing(search: &str) -> String {
    format!("%{}%", literal(&placet_domain::text::fold(search).replace('\0', "")))
}

/// Ids sort by the time of their making, which is what lists page by.
fn new_id() -> String {
    uuid::Uuid::now_v7().to_string()
}
