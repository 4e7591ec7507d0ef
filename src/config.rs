//! `placet.toml`, and the environment variables that override it.

use std::net::SocketAddr;
use std::num::{NonZeroU32, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, anyhow, ensure};
use chrono_tz::Tz;
use placet_domain::address::WebAddress;
use placet_domain::catalog::secret::Secret;
use placet_domain::role_names::review::Rules;
use placet_domain::role_names::schedule::{Cron, Schedule};
use placet_domain::sign_in::guards::Guards;
use placet_domain::{Level, Span};
use placet_web::Proxies;
use serde::Deserialize;
use toml::{Table, Value};

use crate::{log, toml_file};

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    pub listen: SocketAddr,
    pub public_url: Option<PublicUrl>,
    pub data_dir: PathBuf,
    pub timezone: Zone,
    pub master_key: Option<Secret>,
    pub mail: Mail,
    pub database: Database,
    pub temporal: Temporal,
    pub sml: Sml,
    pub registration: bool,
    pub admin_assurance: Option<Level>,
    pub confirm_first_factor: Option<bool>,
    pub local_passwords: Option<bool>,
    /// A folder whose files replace the built-in templates and messages.
    pub templates: Option<PathBuf>,
    pub eid: Option<Eid>,
    pub tls: Option<Tls>,
    pub trusted_proxies: Proxies,
    pub limits: Limits,
    pub metrics: Metrics,
    pub log_format: log::Format,
    /// Where the file is. Relative paths start there, so every command finds the same data.
    #[serde(skip)]
    pub folder: PathBuf,
}

const TOP_LEVEL_VALUES: [&str; 12] = [
    "admin_assurance",
    "confirm_first_factor",
    "local_passwords",
    "trusted_proxies",
    "log_format",
    "templates",
    "registration",
    "listen",
    "public_url",
    "data_dir",
    "timezone",
    "master_key",
];

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Mail {
    pub smtp_url: Option<Secret>,
    pub from: Option<String>,
    pub ca_file: Option<PathBuf>,
    pub connections: Option<NonZeroUsize>,
    pub oauth2: Option<MailOauth2>,
}

/// Its keys are optional here, since environment variables set them one at a time.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct MailOauth2 {
    pub token_url: Option<WebAddress>,
    pub client_id: Option<String>,
    pub secret: Option<Secret>,
    pub scope: Option<String>,
    pub refresh_token: Option<Secret>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Database {
    pub url: Option<Secret>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Temporal {
    pub address: Option<String>,
    pub namespace: Option<String>,
    pub binary: Option<PathBuf>,
    pub tls: Option<bool>,
    pub ca_file: Option<PathBuf>,
    pub server_name: Option<String>,
    pub certificate: Option<PathBuf>,
    pub key: Option<PathBuf>,
    pub api_key: Option<Secret>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tls {
    pub certificate: PathBuf,
    pub key: PathBuf,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Metrics {
    pub token: Option<Secret>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Limits {
    connections: Option<NonZeroUsize>,
    sign_ins_per_minute: Option<NonZeroU32>,
    patience: Option<Span>,
    /// By one table or catalog.
    pub disabled_at_once: Option<usize>,
}

impl Limits {
    /// With the card's listener, the default stays below the 1,024 open files that a process usually gets.
    pub fn connections(&self) -> usize {
        self.connections.map_or(768, usize::from)
    }

    pub fn for_requests(&self) -> placet_web::Limits {
        placet_web::Limits {
            disabled_at_once: self.disabled_at_once,
            sign_ins_per_minute: self.sign_ins_per_minute.map_or(1200, u32::from),
            patience: Duration::from_secs(
                self.patience.map_or(30, |own| own.as_seconds().clamp(1, 86_400).unsigned_abs()),
            ),
        }
    }
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Sml {
    review_schedule: Option<Cron>,
    quorum: Option<NonZeroUsize>,
    remind_after: Option<Span>,
    expire_after: Option<Span>,
    rollback_window: Option<Span>,
}

impl Sml {
    pub fn rules(&self) -> Rules {
        let usual = Rules::default();
        Rules {
            quorum: self.quorum.map(usize::from),
            remind_after: self.remind_after.unwrap_or(usual.remind_after),
            expire_after: self.expire_after.unwrap_or(usual.expire_after),
            rollback_window: self.rollback_window.unwrap_or(usual.rollback_window),
        }
    }
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Eid {
    pub url: Option<PublicUrl>,
    pub authorities: Option<PathBuf>,
    pub issuers: Option<Vec<String>>,
    pub ocsp_url: Option<WebAddress>,
    pub crl_url: Option<WebAddress>,
    pub existing_only: bool,
    pub listen: Option<SocketAddr>,
    pub certificate: Option<PathBuf>,
    pub key: Option<PathBuf>,
    pub proxy_header: Option<String>,
    pub trusted_proxies: Vec<std::net::IpAddr>,
}

/// An origin, with no slash at the end.
#[derive(Deserialize)]
#[serde(try_from = "WebAddress")]
pub struct PublicUrl(pub String);

impl TryFrom<WebAddress> for PublicUrl {
    type Error = anyhow::Error;

    fn try_from(address: WebAddress) -> anyhow::Result<Self> {
        let origin = address.url().origin().ascii_serialization();
        ensure!(
            address.url().as_str() == format!("{origin}/"),
            "public_url cannot have a path; use {origin}"
        );
        Ok(Self(origin))
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
pub struct Zone(pub Tz);

impl TryFrom<String> for Zone {
    type Error = anyhow::Error;

    fn try_from(name: String) -> anyhow::Result<Self> {
        name.trim()
            .parse()
            .map(Self)
            .map_err(|_| anyhow!("{name:?} is not a time zone such as Europe/Zurich"))
    }
}

impl Default for Config {
    fn default() -> Self {
        Self {
            listen: SocketAddr::from(([127, 0, 0, 1], 8080)),
            public_url: None,
            data_dir: "placet-data".into(),
            timezone: Zone(Tz::UTC),
            master_key: None,
            mail: Mail::default(),
            database: Database::default(),
            temporal: Temporal::default(),
            sml: Sml::default(),
            registration: true,
            admin_assurance: None,
            confirm_first_factor: None,
            local_passwords: None,
            templates: None,
            eid: None,
            tls: None,
            trusted_proxies: Proxies::default(),
            limits: Limits::default(),
            metrics: Metrics::default(),
            log_format: log::Format::default(),
            folder: PathBuf::new(),
        }
    }
}

impl Config {
    pub fn load(named: Option<&Path>) -> anyhow::Result<Self> {
        let path = named.unwrap_or(Path::new("placet.toml"));
        let text = if named.is_some() || path.exists() { toml_file::read_text(path)? } else { String::new() };
        // The file by itself first, while its errors still have line numbers.
        let mut config: Self = toml_file::parse(&text, path)?;
        let mut table: Table = toml_file::parse(&text, path)?;
        for (name, value) in
            std::env::vars_os().filter_map(|(name, value)| Some((name.into_string().ok()?, value)))
        {
            let Some(key) = overridden_key(&name) else { continue };
            let text = value.into_string().ok().with_context(|| format!("{name} is not UTF-8"))?;
            // A number or a boolean where the key takes one, and otherwise text.
            set(&mut table, &key, text.parse().unwrap_or(Value::String(text.clone())));
            if table.clone().try_into::<Self>().is_err() {
                set(&mut table, &key, Value::String(text));
            }
            config = table
                .clone()
                .try_into()
                .map_err(|error| anyhow!("{name}: {}", toml_file::explain(error.message())))?;
        }
        config.folder = path.parent().unwrap_or(Path::new("")).to_owned();
        config.data_dir = config.folder.join(&config.data_dir);
        Ok(config)
    }

    pub fn guards(&self) -> Guards {
        let Self { admin_assurance, confirm_first_factor, local_passwords, .. } = *self;
        Guards { admin_assurance, confirm_first_factor, local_passwords }
    }

    pub fn review_schedule(&self) -> anyhow::Result<Schedule> {
        let cron =
            self.sml.review_schedule.clone().map_or_else(|| "0 8 * * MON".to_owned().try_into(), Ok)?;
        Ok(Schedule { cron, zone: self.timezone.0 })
    }

    pub fn reveal(&self, key: &str, secret: Option<&Secret>) -> anyhow::Result<Option<String>> {
        secret.map(|secret| toml_file::reveal(secret, &self.folder).context(key.to_owned())).transpose()
    }

    /// The configured address, or else the one at which `listening` is reached from this machine.
    pub fn public_url(&self, listening: SocketAddr) -> String {
        let scheme = if self.tls.is_some() { "https" } else { "http" };
        match &self.public_url {
            Some(PublicUrl(url)) => url.clone(),
            None if listening.ip().is_unspecified() => format!("{scheme}://localhost:{}", listening.port()),
            None => format!("{scheme}://{listening}"),
        }
    }
}

/// Other variables share the prefix (a secret's, or those that Kubernetes makes for a service called
/// placet), so only one that has a section or resembles a top-level key counts.
fn overridden_key(variable: &str) -> Option<String> {
    let key = variable.strip_prefix("PLACET_")?.to_lowercase();
    let resembles = |known: &&str| strsim::damerau_levenshtein(known, &key) <= 2;
    (key.contains("__") || TOP_LEVEL_VALUES.iter().any(resembles)).then_some(key)
}

fn set(table: &mut Table, key: &str, value: Value) {
    let Some((section, rest)) = key.split_once("__") else {
        table.insert(key.to_owned(), value);
        return;
    };
    let mut inner = table.get(section).and_then(Value::as_table).cloned().unwrap_or_default();
    set(&mut inner, rest, value);
    table.insert(section.to_owned(), Value::Table(inner));
}
