//! The applications and the master list, kept parsed. Every read asks the database whether they have changed,
//! so nothing stale is ever used, whichever process wrote. People, sign-ins and grants are never kept.

use std::collections::BTreeMap;
use std::sync::{Arc, PoisonError, RwLock};

use diesel::prelude::*;
use placet_domain::catalog::application::Application;
use placet_domain::catalog::master_list::MasterList;
use placet_domain::catalog::renamings::Renamings;
use placet_domain::{ApplicationId, Timestamp};

use crate::Result;
use crate::db::schema::catalog_version;
use crate::db::statement::on_either;
use crate::db::transaction::Tx;

#[derive(Default)]
pub(crate) struct Cache(RwLock<Option<Arc<Cached>>>);

#[derive(Clone)]
pub(crate) struct Stored {
    pub definition: Application,
    pub renamings: Renamings,
    pub secret_hash: Option<String>,
    /// The hash of the one before a rotation, and until when it works.
    pub old_secret: Option<(String, Timestamp)>,
    pub sealed_webhook_secret: Option<String>,
}

impl Stored {
    /// Of the secrets that work now.
    pub fn secret_hashes(&self, now: Timestamp) -> Vec<String> {
        let old = self.old_secret.iter().filter(|(_, until)| now < *until).map(|(hash, _)| hash);
        self.secret_hash.iter().chain(old).cloned().collect()
    }

    pub fn current(self, now: Timestamp) -> Application {
        self.renamings.applied_to(self.definition, now)
    }
}

pub(crate) struct Cached {
    /// Triggers keep it, so no writer can forget to.
    pub version: Option<i64>,
    pub read_at: Timestamp,
    pub stored: BTreeMap<ApplicationId, Stored>,
    /// By name and without the retired ones, as they stood at `read_at`.
    pub applications: Arc<[Application]>,
    pub master_list: Arc<MasterList>,
    pub cutovers: Vec<Timestamp>,
}

impl Cached {
    /// A rename's cut-over changes an application with no write.
    fn holds(&self, version: Option<i64>, now: Timestamp) -> bool {
        self.version == version && self.cutovers.iter().all(|at| (*at <= self.read_at) == (*at <= now))
    }
}

impl Tx<'_> {
    /// The version in the database, and what is kept if it is of that version.
    pub(crate) fn check_cache(&mut self) -> Result<(Option<i64>, Option<Arc<Cached>>)> {
        let version = catalog_version::table.select(catalog_version::version);
        let version = on_either!(self.conn, |conn| version.get_result(conn)).optional()?;
        let kept = self.cache.0.read().unwrap_or_else(PoisonError::into_inner).clone();
        Ok((version, kept.filter(|kept| kept.holds(version, self.now))))
    }

    pub(crate) fn keep_in_cache(&mut self, fresh: Arc<Cached>) {
        *self.cache.0.write().unwrap_or_else(PoisonError::into_inner) = Some(fresh);
    }
}
