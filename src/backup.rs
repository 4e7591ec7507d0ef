//! `placet backup`, `restore` and `move-to-postgres`: the default installation as a whole.

use std::fs::{self, File};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use placet_store::{Clock, Location, maintenance};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::config::Config;
use crate::installation::{MASTER_KEY, STORE};
use crate::output::say;

/// What a restored store must not meet.
const REPLACED: [&str; 6] =
    [STORE, "placet.db-wal", "placet.db-shm", "engine.db", "engine.db-wal", "engine.db-shm"];

fn require_sqlite(config: &Config) -> anyhow::Result<()> {
    ensure!(
        config.database.url.is_none(),
        "this installation uses PostgreSQL: use pg_dump and pg_restore, and keep the master key"
    );
    Ok(())
}

fn existing_store(config: &Config) -> anyhow::Result<PathBuf> {
    let store = config.data_dir.join(STORE);
    ensure!(store.is_file(), "there is no store at {}; is --config right?", store.display());
    Ok(store)
}

fn sync(path: &Path) -> std::io::Result<()> {
    File::open(path)?.sync_all()
}

pub fn backup(config: &Config, file: &Path) -> anyhow::Result<()> {
    require_sqlite(config)?;
    let (store, file) = (existing_store(config)?, std::path::absolute(file)?);
    ensure!(!file.exists(), "{} exists already; name a new file", file.display());
    let folder = file.parent().context("name a file")?;
    let scratch =
        tempfile::tempdir_in(folder).with_context(|| format!("cannot write in {}", folder.display()))?;
    maintenance::copy_sqlite(&store, &scratch.path().join(STORE))?;
    let mut contents = vec![(STORE, scratch.path().join(STORE))];
    contents.extend(config.master_key.is_none().then(|| (MASTER_KEY, config.data_dir.join(MASTER_KEY))));

    let mut archive = ZipWriter::new(tempfile::NamedTempFile::new_in(folder)?);
    for (name, path) in contents {
        archive.start_file(name, SimpleFileOptions::default().large_file(true).unix_permissions(0o600))?;
        std::io::copy(
            &mut File::open(&path).with_context(|| format!("cannot read {}", path.display()))?,
            &mut archive,
        )?;
    }
    let written = archive.finish()?;
    written.as_file().sync_all()?;
    written.persist_noclobber(&file)?;
    sync(folder)?;
    match config.master_key {
        None => say!("Wrote {}. It holds the master key, so keep it secret.", file.display()),
        Some(_) => {
            say!("Wrote {}. It can be restored only with the configured master_key.", file.display())
        }
    }
    Ok(())
}

/// The backup is unpacked and tried before anything is touched.
pub fn restore(mut config: Config, file: &Path, replace: bool) -> anyhow::Result<()> {
    require_sqlite(&config)?;
    let (_alone, home) = (config.lock_out_services()?, config.data_dir.clone());
    ensure!(
        replace || !home.join(STORE).exists(),
        "{} holds an installation; pass --replace to set it aside",
        home.display()
    );
    let staged = tempfile::tempdir_in(&home)?;
    ensure!(
        staged.path().metadata()?.uid() == home.metadata()?.uid(),
        "run this as the owner of {}, or Placet could not read the result",
        home.display()
    );
    unpack(file, staged.path())
        .with_context(|| format!("{} is not a whole Placet backup", file.display()))?;
    if config.master_key.is_none() && !staged.path().join(MASTER_KEY).exists() {
        bail!("this backup does not hold the master key; configure the master_key that was in use");
    }
    config.data_dir = staged.path().to_owned();
    config.location()?.inspect()?;
    config.open_keys(&config.open_store()?)?;
    // A copy has no write-ahead log beside it.
    let ready = staged.path().join("ready");
    maintenance::copy_sqlite(&staged.path().join(STORE), &ready)?;
    sync(&ready)?;

    let key = staged.path().join(MASTER_KEY).exists().then_some(MASTER_KEY);
    let present = Vec::from_iter(REPLACED.into_iter().chain(key).filter(|name| home.join(name).exists()));
    if !present.is_empty() {
        let prefix = Clock::default().now().utc().format("replaced-%Y%m%d-").to_string();
        let aside = tempfile::Builder::new().prefix(&prefix).tempdir_in(&home)?.keep();
        present.iter().try_for_each(|name| fs::rename(home.join(name), aside.join(name)))?;
        say!("What was there is now in {}.", aside.display());
    }
    if let Some(name) = key {
        fs::rename(staged.path().join(name), home.join(name))?;
    }
    fs::rename(ready, home.join(STORE))?;
    sync(&home)?;
    say!("Restored into {}. Open cases go on at the next start.", home.display());
    Ok(())
}

fn unpack(file: &Path, folder: &Path) -> anyhow::Result<()> {
    let mut archive = ZipArchive::new(File::open(file)?)?;
    for name in [Some(STORE), archive.index_for_name(MASTER_KEY).map(|_| MASTER_KEY)].into_iter().flatten() {
        let mut copy = File::create(folder.join(name))?;
        ensure!(std::io::copy(&mut archive.by_name(name)?, &mut copy)? > 0, "{name} is empty");
        copy.sync_all()?;
    }
    Ok(())
}

pub fn move_to_postgres(config: &Config) -> anyhow::Result<()> {
    let Location::Postgres(url) = config.location()? else {
        bail!("set database.url to an empty PostgreSQL database first")
    };
    let (store, _alone) = (existing_store(config)?, config.lock_out_services()?);
    let rows = maintenance::move_to_postgres(&store, &url).context("nothing was moved")?;
    maintenance::settle_sqlite(&store)?;
    // Otherwise a process that lacks database.url would go on with the old store, unnoticed.
    let kept = store.with_extension("db.moved");
    fs::rename(&store, &kept)?;
    say!("Moved {rows} rows. The old store is now {}. Every node needs the same master key.", kept.display());
    Ok(())
}
