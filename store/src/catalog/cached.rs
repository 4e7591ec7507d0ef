//! Reads the applications and the master list through the cache.

use std::sync::Arc;

use crate::Result;
use crate::db::cache::Cached;
use crate::db::connection::AnyConnection;
use crate::db::transaction::Tx;

impl Tx<'_> {
    /// `None` where a write has to read for itself.
    pub(super) fn cached(&mut self) -> Result<Option<Arc<Cached>>> {
        match self.conn {
            _ if !self.writes => self.catalog().map(Some),
            // Its triggers fire at once, so the version also tells of this write's own changes.
            AnyConnection::Sqlite(_) => self.check_cache().map(|(_, kept)| kept),
            AnyConnection::Postgres(_) => Ok(None),
        }
    }

    /// For a read, which asks for the version once.
    pub(crate) fn catalog(&mut self) -> Result<Arc<Cached>> {
        if let Some(checked) = &self.checked {
            return Ok(checked.clone());
        }
        // The version is read first, so what is kept under it can be newer but never older.
        let (version, kept) = self.check_cache()?;
        let current = kept.map_or_else(|| self.fill_cache(version), Ok)?;
        Ok(self.checked.insert(current).clone())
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
        self.keep_in_cache(fresh.clone());
        Ok(fresh)
    }
}
