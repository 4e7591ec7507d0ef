//! Every query and transaction, on SQLite and PostgreSQL. A change writes its audit entry and its
//! outbox entry in the transaction that makes it.
//!
//! The methods block. On a multi-threaded Tokio runtime they tell it so, and may be called from
//! async code as they are.

mod access;
mod catalog;
mod db;
mod intake;
mod journal;
mod lifecycle;
pub mod maintenance;
mod overview;
mod people;
mod privacy;
mod released;
mod role_names;
mod sign_in;

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use diesel::prelude::*;

use placet_domain::Timestamp;
pub use placet_domain::journal::process::Lane;
use tokio::sync::Notify;

pub use self::access::ail::Ail;
pub use self::access::campaign::{ItemFilter, Selection};
pub use self::access::request::{RequestFilter, Submitted};
pub use self::db::clock::Clock;
pub use self::db::connection::Location;
pub use self::db::error::{Error, Result};
use self::db::pool::{Connector, Pool};
pub use self::intake::catalog::Mode;
pub use self::intake::directory::Search;
pub use self::journal::audit::{AuditFilter, CheckpointSigner, Sealing};
pub use self::journal::mail::Sending;
pub use self::journal::outbox::OutboxEntry;
pub use self::people::group::new_group_id;
pub use self::people::person::new_federation_id;
#[doc(hidden)]
pub use self::released::*;
pub use self::role_names::change_request::ChangeFilter;
pub use self::role_names::rename::Preview;
pub use self::sign_in::account::ProfileChange;
pub use self::sign_in::app_session::Entered;
pub use self::sign_in::authorization::{Authorization, Authorized, Issued, RefreshToken};
pub use self::sign_in::explain::Explained;
pub use self::sign_in::logout::LogoutStep;
pub use self::sign_in::pep::Check;
pub use self::sign_in::second_factor::{CodeCheck, Enrolment};
pub use self::sign_in::session::Arrival;
pub use self::sign_in::used_ids::Working;

#[derive(Clone)]
pub struct Store(Arc<Shared>);

struct Shared {
    pool: Pool,
    clock: Clock,
    sqlite_writer: Option<db::writer::Writer>,
    cache: db::cache::Cache,
    announcer: db::transaction::Announcer,
    mail_files: OnceLock<privacy::erase::MailFiles>,
    statements: Arc<AtomicU64>,
    /// For each lane.
    outbox_filled: [Notify; 2],
}

impl Store {
    /// Connects, and brings the schema up to date.
    pub fn open(location: Location, clock: Clock) -> Result<Self> {
        db::transaction::blocking(|| {
            location.migrate()?;
            let is_sqlite = matches!(location, Location::Sqlite(_));
            let connector = Connector { location, statements: Arc::default() };
            let store = Self(Arc::new(Shared {
                pool: connector.pool(),
                clock,
                sqlite_writer: is_sqlite.then(|| db::writer::Writer::new(connector.clone())),
                cache: Default::default(),
                announcer: lifecycle::announce,
                mail_files: OnceLock::new(),
                statements: connector.statements,
                outbox_filled: Default::default(),
            }));
            store.finish_upgrade().map(|()| store)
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
