//! The master key, and the signing keys that it seals.

use crate::config::Config;
use crate::toml_file;
use anyhow::ensure;
use placet_domain::sign_in::signing_key::{KeyKind, SealedKey};
use placet_federation::keys::{self, Keys};
use placet_federation::master_key::MasterKey;
use placet_federation::secret;
use placet_store::Store;
use std::io::{ErrorKind, Write};
use std::panic::resume_unwind;

use super::MASTER_KEY;

const SHORTEST_MASTER_KEY: usize = 32;

impl Config {
    /// Makes the keys that are missing, and checks that the master key opens the others.
    pub fn open_keys(&self, store: &Store) -> anyhow::Result<Keys> {
        let stored = store.signing_keys()?;
        let opened = self.unlock(store, &stored)?;
        let missing = KeyKind::ALL.into_iter().filter(|kind| stored.iter().all(|key| key.kind != *kind));
        // Side by side, because finding primes is most of a first start.
        let made = std::thread::scope(|scope| {
            let master = &opened.master;
            let makers = Vec::from_iter(
                missing.map(|kind| scope.spawn(move || keys::generate(master, kind, store.now()))),
            );
            Vec::from_iter(
                makers.into_iter().map(|maker| maker.join().unwrap_or_else(|panic| resume_unwind(panic))),
            )
        });
        for key in made {
            store.add_first_signing_key(&key?)?;
        }
        opened.ring(store.now())?;
        Ok(opened)
    }

    /// `None` while the store has none. Nothing is created.
    pub fn existing_keys(&self, store: &Store) -> anyhow::Result<Option<Keys>> {
        let stored = store.signing_keys()?;
        (!stored.is_empty()).then(|| self.unlock(store, &stored)).transpose()
    }

    fn unlock(&self, store: &Store, stored: &[SealedKey]) -> anyhow::Result<Keys> {
        let source = store.clone();
        let opened =
            Keys::new(self.master_key(stored.is_empty())?, Box::new(move || Ok(source.signing_keys()?)));
        if let Some(key) = stored.first() {
            opened.master.open(&key.id, &key.sealed)?;
        }
        Ok(opened)
    }

    fn master_key(&self, may_create: bool) -> anyhow::Result<MasterKey> {
        let text = match self.reveal("master_key", self.master_key.as_ref())? {
            Some(text) => text,
            None => self.master_key_file(may_create)?,
        };
        ensure!(
            text.trim().len() >= SHORTEST_MASTER_KEY,
            "the master key needs {SHORTEST_MASTER_KEY} random characters or more"
        );
        Ok(MasterKey::new(text.trim()))
    }

    fn master_key_file(&self, may_create: bool) -> anyhow::Result<String> {
        let path = self.data_dir.join(MASTER_KEY);
        if !path.exists() {
            ensure!(
                may_create,
                "the store holds sealed keys, but {} is missing; restore it, or set master_key",
                path.display()
            );
            let mut file = tempfile::NamedTempFile::new_in(self.data_path("")?)?;
            writeln!(file, "{}", secret::token()?)?;
            file.as_file().sync_all()?;
            match file.persist_noclobber(&path) {
                Err(failure) if failure.error.kind() != ErrorKind::AlreadyExists => {
                    return Err(failure.into());
                }
                _ => std::fs::File::open(&self.data_dir)?.sync_all()?,
            }
        }
        toml_file::read_text(&path)
    }
}
