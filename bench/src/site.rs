//! An installation with generated data, and the Placet that serves it.

use std::cell::{Cell, RefCell};
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use clap::ValueEnum;
use diesel::connection::SimpleConnection;
use diesel::prelude::*;
use diesel::sql_types::BigInt;
use tempfile::TempDir;

use crate::agent::Agent;
use crate::load::{Rig, until};
use crate::process::{Pid, Process, free_port, succeed};
use crate::{Options, data};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum StoreKind {
    Sqlite,
    Postgres,
}

impl StoreKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Sqlite => "SQLite",
            Self::Postgres => "PostgreSQL",
        }
    }
}

#[derive(diesel::MultiConnection)]
pub enum Database {
    Postgres(PgConnection),
    Sqlite(SqliteConnection),
}

pub struct Site {
    pub store: StoreKind,
    pub people: u64,
    folder: TempDir,
    binary: PathBuf,
    /// A PostgreSQL address, or SQLite's file.
    location: String,
    /// How many of those who are signed in have been handed out.
    visitors: Cell<u64>,
}

pub struct Node<'a> {
    pub site: &'a Site,
    pub port: u16,
    pub ready_after: Duration,
    process: Process,
    database: RefCell<Database>,
}

impl Site {
    /// With no store and no keys yet.
    pub fn empty(options: &Options, store: StoreKind) -> Result<Self> {
        // Not the system's temporary folder, which can be in memory, where a sync costs nothing.
        std::fs::create_dir_all(&options.out)?;
        let folder = tempfile::tempdir_in(std::path::absolute(&options.out)?)?;
        // All load comes from one address.
        let mut settings = "data_dir = 'data'\nlimits.sign_ins_per_minute = 1000000\n".to_owned();
        let location = match store {
            StoreKind::Sqlite => folder.path().join("data/placet.db").display().to_string(),
            StoreKind::Postgres => {
                let url = |name: &str| {
                    format!("postgres:///{name}?host={}&user=placet", options.postgres.display())
                };
                let name = format!("bench_{}", fastrand::u32(..));
                PgConnection::establish(&url("postgres"))?
                    .batch_execute(&format!("CREATE DATABASE {name}"))?;
                settings += &format!("database.url = '{}'\n", url(&name));
                url(&name)
            }
        };
        std::fs::write(folder.path().join("placet.toml"), settings)?;
        Ok(Self {
            store,
            people: 0,
            folder,
            binary: options.placet.clone(),
            location,
            visitors: Cell::new(0),
        })
    }

    pub fn generate(options: &Options, store: StoreKind, people: u64) -> Result<Self> {
        eprintln!("Generating {people} people");
        let site = Self { people, ..Self::empty(options, store)? };
        std::fs::write(site.path("catalog.toml"), data::catalog())?;
        succeed(site.command().args(["apply", "catalog.toml"]))?;
        // Fetches the engine, if need be, before any start is timed.
        succeed(site.command().arg("engine"))?;
        data::fill(&mut site.connect()?, people)?;
        Ok(site)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.binary);
        command.current_dir(self.folder.path());
        command
    }

    pub fn connect(&self) -> Result<Database> {
        Ok(match self.store {
            StoreKind::Sqlite => Database::Sqlite(SqliteConnection::establish(&self.location)?),
            StoreKind::Postgres => Database::Postgres(PgConnection::establish(&self.location)?),
        })
    }

    /// One process with its embedded engine, as `placet serve` runs by default.
    pub fn serve(&self, rig: &Rig) -> Result<Node<'_>> {
        let (port, mut command) = (free_port()?, self.command());
        command.arg("serve").env("PLACET_LISTEN", format!("127.0.0.1:{port}"));
        let (began, mut agent) = (Instant::now(), Agent::new(port));
        let process = rig.wait(Process::listening(&mut command, &self.path("log"), port))?;
        let is_ready = async || Ok(agent.get("/readyz").await?.json()?["engine"] == "up");
        rig.wait(until("Placet to be ready", Duration::from_secs(60), is_ready))?;
        let ready_after = began.elapsed();
        Ok(Node { site: self, port, ready_after, process, database: RefCell::new(self.connect()?) })
    }
}

impl Node<'_> {
    pub fn placet(&self) -> Pid {
        self.process.pid()
    }

    pub fn engine(&self) -> Result<Pid> {
        self.placet().only_child()
    }

    /// The lines of its log that tell of trouble.
    pub fn warnings(&self) -> Result<Vec<String>> {
        let lines = BufReader::new(File::open(self.site.path("log"))?).lines().map_while(Result::ok);
        let is_trouble = |line: &String| line.contains(" WARN ") || line.contains(" ERROR ");
        Ok(lines.filter(is_trouble).filter(|line| !line.contains("no mail server is configured")).collect())
    }

    /// `rows` is what follows `FROM`.
    pub fn count(&self, rows: &str) -> Result<u64> {
        let query = diesel::select(diesel::dsl::sql::<BigInt>(&format!("(SELECT count(*) FROM {rows})")));
        Ok(query.get_result::<i64>(&mut *self.database.borrow_mut())?.try_into()?)
    }

    /// The browser of someone who is signed in, and their number. It is another person each time.
    pub fn visitor(&self) -> (Agent, u64) {
        let person = self.site.visitors.replace(self.site.visitors.get() + 1) * data::SIGNED_IN;
        let mut agent = Agent::new(self.port);
        agent.cookies.insert("placet_session".to_owned(), data::token(person));
        (agent, person)
    }

    pub async fn signed_in_as(&self, username: &str) -> Result<Agent> {
        let mut agent = Agent::new(self.port);
        let csrf = agent.get("/login").await?.field("csrf_token")?;
        let form = [("csrf_token", csrf.as_str()), ("username", username), ("password", data::PASSWORD)];
        agent.post_form("/login", &form).await?.is(303)?;
        Ok(agent)
    }

    /// Makes agents that carry the token which `grant` gets for the application.
    pub async fn bearers(
        &self,
        application: &str,
        grant: &[(&str, &str)],
    ) -> Result<impl Fn() -> Agent + use<>> {
        let tokens =
            with_secret(self.port, application).post_form("/oidc/token", grant).await?.is(200)?.json()?;
        let (port, header) =
            (self.port, format!("Bearer {}", tokens["access_token"].as_str().context("no token")?));
        Ok(move || {
            let mut agent = Agent::new(port);
            agent.authorization = Some(header.clone());
            agent
        })
    }
}

pub const TECHNICAL: &[(&str, &str)] = &[("grant_type", "client_credentials")];

pub fn with_secret(port: u16, application: &str) -> Agent {
    let mut agent = Agent::new(port);
    agent.authorization =
        Some(format!("Basic {}", STANDARD.encode(format!("{application}:{}", data::SECRET))));
    agent
}
