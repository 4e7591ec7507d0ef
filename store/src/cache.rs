//! The applications and the master list, kept parsed. Every read asks the database whether they have changed,
//! so nothing stale is ever used, whichever process wrote. People, sign-ins and grants are never kept.

use std::collections::BTreeMap;
use std::sync::{Arc, PoisonError, RwLock};

use diesel::prelude::*;
use placet_domain::application::Application;
use placet_domain::sml::MasterList;
use placet_domain::{ApplicationId, Timestamp};

use crate::Result;
use crate::application::Stored;
use crate::connection::on_either;
use crate::schema::catalog_version;
use crate::transaction::Tx;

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
    /// `None` in a write, which must see its own changes and those that it has waited for.
    pub fn cached(&mut self) -> Result<Option<Arc<Cached>>> {
        if self.cached.is_none() && self.cache.is_some() {
            self.cached = Some(self.catalog()?);
        }
        Ok(self.cached.clone())
    }

    pub fn catalog(&mut self) -> Result<Arc<Cached>> {
        // The version is read first, so what is kept under it can be newer but never older.
        let version = on_either!(self.conn, |conn| catalog_version::table
            .select(catalog_version::version)
            .get_result(conn))
        .optional()?;
        let kept =
            self.cache.and_then(|cache| cache.0.read().unwrap_or_else(PoisonError::into_inner).clone());
        if let Some(kept) = kept.filter(|kept| kept.holds(version, self.now)) {
            return Ok(kept);
        }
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
        if let Some(cache) = self.cache {
            *cache.0.write().unwrap_or_else(PoisonError::into_inner) = Some(fresh.clone());
        }
        Ok(fresh)
    }
}
