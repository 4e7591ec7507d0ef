//! Opens what the configuration names: here the data directory and the store.

mod engine;
mod keys;
mod listeners;
mod output;

use std::fs::{DirBuilder, File};
use std::os::unix::fs::DirBuilderExt;
use std::path::PathBuf;

use anyhow::{Context, ensure};
use placet_activities::journal::mailer;
use placet_store::{Clock, Location, Store};

use crate::config::Config;
use crate::toml_file;

pub const STORE: &str = "placet.db";
pub const MASTER_KEY: &str = "master.key";
const SERVICE_LOCK: &str = "service.lock";

impl Config {
    /// A path in the data directory, which is created for its owner alone.
    pub fn data_path(&self, name: &str) -> anyhow::Result<PathBuf> {
        let created = DirBuilder::new().recursive(true).mode(0o700).create(&self.data_dir);
        created.with_context(|| format!("cannot create the data directory {}", self.data_dir.display()))?;
        Ok(self.data_dir.join(name))
    }

    pub fn location(&self) -> anyhow::Result<Location> {
        Ok(match self.reveal("database.url", self.database.url.as_ref())? {
            None => Location::Sqlite(self.data_path(STORE)?),
            Some(url) => {
                let is_postgres = url.starts_with("postgres://") || url.starts_with("postgresql://");
                ensure!(is_postgres, "database.url must start with postgres://; leave it out for SQLite");
                Location::Postgres(url)
            }
        })
    }

    pub fn open_store(&self) -> anyhow::Result<Store> {
        if self.database.url.is_none() {
            let lock = File::create(self.data_path(SERVICE_LOCK)?)?;
            lock.try_lock_shared().context("the store is being restored or moved")?;
            // Held until the process ends, so that the file is not swapped under it.
            std::mem::forget(lock);
        }
        let store = Store::open(self.location()?, Clock::default()).context("cannot open the store")?;
        let folder = self.mail_folder();
        Ok(store.with_mail_files(move |keys| mailer::discard_files(&folder, keys)))
    }

    pub fn lock_out_services(&self) -> anyhow::Result<File> {
        let file = File::create(self.data_path(SERVICE_LOCK)?)?;
        ensure!(file.try_lock().is_ok(), "Placet is running on {}; stop it first", self.data_dir.display());
        Ok(file)
    }

    pub fn read_file(&self, key: &str, path: Option<&PathBuf>) -> anyhow::Result<Option<Vec<u8>>> {
        path.map(|path| {
            toml_file::read_text(&self.folder.join(path)).map(String::into_bytes).context(key.to_owned())
        })
        .transpose()
    }
}
