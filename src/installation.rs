//! Opens what the configuration names: the data directory, the store, the keys and the mailer.

use std::fs::{DirBuilder, File};
use std::io::{ErrorKind, Write};
use std::os::unix::fs::DirBuilderExt;
use std::panic::resume_unwind;
use std::path::PathBuf;

use anyhow::{Context, ensure};
use placet_activities::mailer::Mailer;
use placet_domain::signing_key::KeyKind;
use placet_federation::keys::{self, Keys};
use placet_federation::master_key::MasterKey;
use placet_federation::secret;
use placet_store::{Clock, Location, Store};

use placet_federation::upstream::eid::Authorities;
use placet_templates::{Files, Templates};
use placet_web::CardReader;
use placet_workflows::{EngineAddress, EngineTls};
use tokio::net::TcpListener;

use crate::config::Config;
use crate::server::Tls;
use crate::{card_listener, server, toml_file};

pub const STORE: &str = "placet.db";
pub const MASTER_KEY: &str = "master.key";
const SERVICE_LOCK: &str = "service.lock";
const SHORTEST_MASTER_KEY: usize = 32;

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
        Store::open(self.location()?, Clock::default()).context("cannot open the store")
    }

    /// Makes the keys that are missing, and checks that the master key opens the others.
    pub fn open_keys(&self, store: &Store) -> anyhow::Result<Keys> {
        let (stored, source) = (store.signing_keys()?, store.clone());
        let opened =
            Keys::new(self.master_key(stored.is_empty())?, Box::new(move || Ok(source.signing_keys()?)));
        if let Some(key) = stored.first() {
            opened.master.open(&key.id, &key.sealed)?;
        }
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
        let path = self.data_path(MASTER_KEY)?;
        if !path.exists() {
            ensure!(
                may_create,
                "the store holds sealed keys, but {} is missing; restore it, or set master_key",
                path.display()
            );
            let mut file = tempfile::NamedTempFile::new_in(&self.data_dir)?;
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

    pub fn open_card_reader(&self) -> anyhow::Result<Option<CardReader>> {
        let Some(eid) = &self.eid else { return Ok(None) };
        let path = self.folder.join(eid.authorities.as_ref().context("eid.authorities is required")?);
        let mut authorities = Authorities::from_pem(toml_file::read_text(&path)?.as_bytes())?
            .context("eid.authorities holds no root certificate")?;
        authorities.issuers = eid.issuers.clone().unwrap_or(authorities.issuers);
        [authorities.ocsp_url, authorities.crl_url] =
            [&eid.ocsp_url, &eid.crl_url].map(|own| own.as_ref().map(|address| address.url().to_string()));
        ensure!(eid.listen.is_some() || eid.proxy_header.is_some(), "eid needs listen, or proxy_header");
        ensure!(
            eid.proxy_header.is_none() == eid.trusted_proxies.is_empty(),
            "eid.proxy_header and eid.trusted_proxies go together"
        );
        let header = eid.proxy_header.as_deref().map(str::parse).transpose().context("eid.proxy_header")?;
        let url = eid.url.as_ref().context("eid.url is required")?.0.clone();
        Ok(Some(CardReader {
            url,
            authorities,
            existing_only: eid.existing_only,
            proxy: header.map(|name| (name, eid.trusted_proxies.clone())),
        }))
    }

    pub async fn open_card_listener(&self) -> anyhow::Result<Option<(TcpListener, Tls)>> {
        let Some((eid, address)) = self.eid.as_ref().and_then(|eid| Some((eid, eid.listen?))) else {
            return Ok(None);
        };
        let (certificate, key) = eid
            .certificate
            .as_ref()
            .zip(eid.key.as_ref())
            .context("eid.listen needs eid.certificate and eid.key")?;
        let (certificate, key) = (self.folder.join(certificate), self.folder.join(key));
        let tls = Tls::load(move || card_listener::acceptor(&certificate, &key))?;
        Ok(Some((crate::serve::listen(address).await?, tls)))
    }

    pub fn open_templates(&self, public_url: &str) -> anyhow::Result<Templates> {
        let (mut files, root) =
            (Files::built_in(), self.templates.as_ref().map(|path| self.folder.join(path)));
        let mut folders = Vec::from_iter(root.map(|root| (root, String::new())));
        while let Some((folder, prefix)) = folders.pop() {
            for entry in std::fs::read_dir(&folder)
                .with_context(|| format!("templates: cannot read {}", folder.display()))?
            {
                let (path, name) =
                    entry.map(|own| (own.path(), own.file_name().to_string_lossy().into_owned()))?;
                match (name.starts_with('.'), path.is_dir()) {
                    (true, _) => {}
                    (_, true) => folders.push((path, format!("{prefix}{name}/"))),
                    _ => files
                        .add(&format!("{prefix}{name}"), toml_file::read_text(&path)?)
                        .context("templates")?,
                }
            }
        }
        Templates::from_files(self.timezone.0, public_url, files).context("templates")
    }

    pub fn mail_folder(&self) -> PathBuf {
        self.data_dir.join("mail")
    }

    pub fn open_mailer(&self) -> anyhow::Result<Mailer> {
        let Some(url) = self.reveal("mail.smtp_url", self.mail.smtp_url.as_ref())? else {
            return Mailer::to_files(self.sender(), self.data_path("mail")?);
        };
        Mailer::to_server(
            self.sender(),
            &url,
            self.read_file("mail.ca_file", self.mail.ca_file.as_ref())?.as_deref(),
        )
    }

    fn sender(&self) -> &str {
        self.mail.from.as_deref().unwrap_or("Placet <placet@localhost>")
    }
}

impl Config {
    pub fn read_file(&self, key: &str, path: Option<&PathBuf>) -> anyhow::Result<Option<Vec<u8>>> {
        path.map(|path| {
            toml_file::read_text(&self.folder.join(path)).map(String::into_bytes).context(key.to_owned())
        })
        .transpose()
    }

    pub fn namespace(&self) -> String {
        self.temporal.namespace.clone().unwrap_or_else(|| "default".to_owned())
    }

    /// `None` where Placet runs its own.
    pub fn external_engine(&self) -> anyhow::Result<Option<EngineAddress>> {
        let given = &self.temporal;
        let api_key = self.reveal("temporal.api_key", given.api_key.as_ref())?;
        let authority = self.read_file("temporal.ca_file", given.ca_file.as_ref())?;
        ensure!(
            given.certificate.is_some() == given.key.is_some(),
            "temporal.certificate and temporal.key go together"
        );
        let identity = self
            .read_file("temporal.certificate", given.certificate.as_ref())?
            .zip(self.read_file("temporal.key", given.key.as_ref())?);
        let names_tls = authority.is_some() || identity.is_some() || given.server_name.is_some();
        ensure!(
            !(names_tls && given.tls == Some(false)),
            "temporal.tls is false, but other keys of [temporal] are for TLS"
        );
        let uses_tls = given.tls.unwrap_or(names_tls || api_key.is_some());
        let Some(address) = given.address.clone() else {
            ensure!(!uses_tls && api_key.is_none(), "TLS and temporal.api_key need temporal.address");
            return Ok(None);
        };
        let has_port = address.rsplit_once(':').is_some_and(|(_, port)| port.parse::<u16>().is_ok());
        ensure!(
            has_port && !address.contains('/'),
            "temporal.address must be like 127.0.0.1:7233, not {address:?}"
        );
        let tls = uses_tls.then(|| EngineTls { authority, server_name: given.server_name.clone(), identity });
        Ok(Some(EngineAddress { address, namespace: self.namespace(), tls, api_key }))
    }

    pub fn open_tls(&self) -> anyhow::Result<Option<Tls>> {
        let Some(tls) = &self.tls else { return Ok(None) };
        ensure!(
            self.public_url(self.listen).starts_with("https:"),
            "with [tls], public_url must start with https://"
        );
        let (certificate, key) = (self.folder.join(&tls.certificate), self.folder.join(&tls.key));
        Tls::load(move || server::acceptor("tls", &certificate, &key)).map(Some)
    }

    pub fn lock_out_services(&self) -> anyhow::Result<File> {
        let file = File::create(self.data_path(SERVICE_LOCK)?)?;
        ensure!(file.try_lock().is_ok(), "Placet is running on {}; stop it first", self.data_dir.display());
        Ok(file)
    }
}
