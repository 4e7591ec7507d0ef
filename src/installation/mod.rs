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
use placet_store::{Clock, Location, Mode, Store};
use tempfile::TempDir;

use crate::config::Config;
use crate::output::note;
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
            None => Location::Sqlite(self.data_dir.join(STORE)),
            Some(url) => {
                let is_postgres = url.starts_with("postgres://") || url.starts_with("postgresql://");
                ensure!(is_postgres, "database.url must start with postgres://; leave it out for SQLite");
                Location::Postgres(url)
            }
        })
    }

    /// Creates it if there is none.
    pub fn open_store(&self) -> anyhow::Result<Store> {
        let lock =
            self.database.url.is_none().then(|| anyhow::Ok(File::create(self.data_path(SERVICE_LOCK)?)?));
        self.open_under(lock.transpose()?)
    }

    /// `None` if there is none. Nothing is created.
    pub fn find_store(&self) -> anyhow::Result<Option<Store>> {
        let lock = File::open(self.data_dir.join(SERVICE_LOCK)).ok().filter(|_| self.database.url.is_none());
        self.location()?
            .has_store()
            .context("cannot open the store")?
            .then(|| self.open_under(lock))
            .transpose()
    }

    /// For a command that reads. An empty store in the wrong folder would give it a wrong answer.
    pub fn existing_store(&self) -> anyhow::Result<Store> {
        self.find_store()?.with_context(|| format!("{}; is --config right?", self.no_store()))
    }

    pub fn no_store(&self) -> String {
        match self.database.url {
            Some(_) => "there is no store in the database that database.url names".to_owned(),
            None => format!("there is no store at {}", self.data_dir.join(STORE).display()),
        }
    }

    /// A dry run with no store takes place in an empty one, which goes with the folder.
    pub fn store_for(&self, mode: Mode) -> anyhow::Result<(Store, Option<TempDir>)> {
        let found = if mode == Mode::Apply { Some(self.open_store()?) } else { self.find_store()? };
        if let Some(store) = found {
            return Ok((store, None));
        }
        note!("note: {}, so this starts from an empty one", self.no_store());
        let folder = tempfile::tempdir()?;
        Ok((Store::open(Location::Sqlite(folder.path().join(STORE)), Clock::default())?, Some(folder)))
    }

    fn open_under(&self, lock: Option<File>) -> anyhow::Result<Store> {
        if let Some(lock) = lock {
            lock.try_lock_shared().context("the store is being restored or moved")?;
            // Held until the process ends, so that the file is not swapped under it.
            std::mem::forget(lock);
        }
        let store = Store::open(self.location()?, Clock::default()).context("cannot open the store")?;
        let folder = self.mail_folder();
        Ok(store
            .with_guards(self.guards())
            .with_zone(self.timezone.0)
            .with_mail_files(move |keys| mailer::discard_files(&folder, keys)))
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
