//! The applications and the master list, kept parsed. Every read asks the database whether they have changed,
//! so nothing stale is ever used, whichever process wrote. People, sign-ins and grants are never kept.

use std::collections::BTreeMap;
use std::sync::{Arc, PoisonError, RwLock};

use diesel::prelude::*;
use placet_domain::catalog::application::Application;
use placet_domain::catalog::master_list::MasterList;
use placet_domain::{ApplicationId, Timestamp};

use crate::Result;
use crate::catalog::application::Stored;
use crate::db::connection::AnyConnection;
use crate::db::schema::catalog_version;
use crate::db::statement::on_either;
use crate::db::transaction::Tx;

#[derive(Default)]
pub(crate) struct Cache(RwLock<Option<Arc<Cached>>>);

pub(crate) struct Cached {
    /// Triggers keep it, so no writer can forget to.
    version: Option<i64>,
    read_at: Timestamp,
    pub stored: BTreeMap<ApplicationId, Stored>,
    /// By name and without the retired ones, as they stood at `read_at`.
    pub applications: Arc<[Application]>,
    pub master_list: Arc<MasterList>,
    cutovers: Vec<Timestamp>,
}

impl Cached {
    /// A rename's cut-over changes an application with no write.
    fn holds(&self, version: Option<i64>, now: Timestamp) -> bool {
        self.version == version && self.cutovers.iter().all(|at| (*at <= self.read_at) == (*at <= now))
    }
}

impl Tx<'_> {
    /// `None` where a write has to read for itself.
    pub fn cached(&mut self) -> Result<Option<Arc<Cached>>> {
        match self.conn {
            _ if !self.writes => self.catalog().map(Some),
            // Its triggers fire at once, so the version also tells of this write's own changes.
            AnyConnection::Sqlite(_) => self.check_cache().map(|(_, kept)| kept),
            AnyConnection::Postgres(_) => Ok(None),
        }
    }

    /// For a read, which asks for the version once.
    pub fn catalog(&mut self) -> Result<Arc<Cached>> {
        if let Some(checked) = &self.checked {
            return Ok(checked.clone());
        }
        // The version is read first, so what is kept under it can be newer but never older.
        let (version, kept) = self.check_cache()?;
        let current = kept.map_or_else(|| self.fill_cache(version), Ok)?;
        Ok(self.checked.insert(current).clone())
    }

    fn check_cache(&mut self) -> Result<(Option<i64>, Option<Arc<Cached>>)> {
        let version = catalog_version::table.select(catalog_version::version);
        let version = on_either!(self.conn, |conn| version.get_result(conn)).optional()?;
        let kept = self.cache.0.read().unwrap_or_else(PoisonError::into_inner).clone();
        Ok((version, kept.filter(|kept| kept.holds(version, self.now))))
    }

    fn fill_cache(&mut self, version: Option<i64>) -> Result<Arc<Cached>> {
        let all = self.load_applications()?;
        let in_use = all.iter().filter(|own| !own.definition.retired);
        let fresh = Arc::new(Cached {
            version,
            read_at: self.now,
            applications: in_use.map(|own| own.clone().current(self.now)).collect(),
            master_list: Arc::new(self.load_master_list()?),
            cutovers: all.iter().flat_map(|own| own.renamings.running()).map(|(_, at)| at).collect(),
            stored: all.into_iter().map(|own| (own.definition.id.clone(), own)).collect(),
        });
        *self.cache.0.write().unwrap_or_else(PoisonError::into_inner) = Some(fresh.clone());
        Ok(fresh)
    }
}
