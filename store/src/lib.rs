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
use placet_domain::sign_in::guards::Guards;
use tokio::sync::Notify;

pub use self::access::{Ail, ItemFilter, Member, RequestFilter, Selection, Skipped, Submitted};
pub use self::db::clock::Clock;
pub use self::db::connection::Location;
pub use self::db::error::{Error, Result};
use self::db::pool::{Connector, Pool};
pub use self::intake::{Claim, Mode, NextSync, Oversight, Search, SyncPlan};
pub use self::journal::{AuditFilter, CheckpointSigner, OutboxEntry, Sealing, Sending};
pub use self::people::{new_federation_id, new_group_id};
#[doc(hidden)]
pub use self::released::*;
pub use self::role_names::{ChangeFilter, Preview};
pub use self::sign_in::{
    Arrival, Authorization, Authorized, Check, CodeCheck, DeviceRequest, DirectoryAccount, Enrolment,
    Entered, Explained, Issued, LogoutStep, NewPasskey, Polled, ProfileChange, RefreshToken, Spread, Working,
};

#[derive(Clone)]
pub struct Store(Arc<Shared>);

struct Shared {
    pool: Pool,
    clock: Clock,
    sqlite_writer: Option<db::writer::Writer>,
    cache: db::cache::Cache,
    announcer: db::transaction::Announcer,
    finisher: db::transaction::Finisher,
    mail_files: OnceLock<privacy::MailFiles>,
    guards: OnceLock<Guards>,
    zone: OnceLock<chrono_tz::Tz>,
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
                finisher: lifecycle::finish,
                mail_files: OnceLock::new(),
                guards: OnceLock::new(),
                zone: OnceLock::new(),
                statements: connector.statements,
                outbox_filled: Default::default(),
            }));
            store.finish_upgrade().map(|()| store)
        })
    }

    /// Says whose days a catalog's dates mean. Without it, UTC's.
    #[must_use]
    pub fn with_zone(self, zone: chrono_tz::Tz) -> Self {
        self.0.zone.get_or_init(|| zone);
        self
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
