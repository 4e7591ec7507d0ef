//! `placet demo`: the real service, with a sample catalog, a made-up office, stand-ins for other systems and a mailbox.

mod mailbox;
mod organisation;
mod passkey_detour;
mod sample_application;
mod sample_card;
mod sample_device;
mod sample_directory;
mod sample_provider;
mod seed;

use crate::installation::{MASTER_KEY, STORE};
use crate::output::say;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use axum::Router;
use axum::routing::get;
use placet_domain::catalog::Catalog;
use placet_domain::catalog::secret::Secret;
use placet_domain::journal::process::EngineState;
use placet_store::Mode;
use placet_templates::pages::demo::Tour;
use placet_templates::pages::sign_in::SampleAccount;
use placet_web::Visitor;

use crate::config::{Config, Temporal};
use crate::serve::{Service, listen};
use crate::{apply, toml_file};

/// The file that keeps `demo` and `serve` out of each other's data.
pub const MARKER: &str = "demo";

pub async fn run(given: Config, address: SocketAddr, data_dir: PathBuf) -> anyhow::Result<()> {
    ensure!(
        address.ip().is_loopback(),
        "the demo's passwords are public, so it listens on loopback only, not on {address}"
    );
    // Of a real installation's settings, the demo takes none that lead to its data, engine or mail server.
    let temporal = Temporal { binary: given.temporal.binary, ..Temporal::default() };
    let config =
        Config { data_dir, timezone: given.timezone, folder: given.folder, temporal, ..Config::default() };
    let listener = listen(address).await.context("choose another address with --listen")?;
    claim(&config)?;

    let base = config.public_url(listener.local_addr()?);
    let (eid, card_reader) = sample_card::set_up(&base, address.ip(), &config.data_dir)?;
    let service = Service::open(Config { eid: Some(eid), ..config }, listener.local_addr()?)?;
    let catalog: Catalog = toml_file::parse(
        &include_str!("catalog.toml")
            .replace("BASE", &base)
            .replace("DIRECTORY", &sample_directory::start().await?),
        Path::new("the demo's catalog"),
    )?;
    let worker = service.worker()?;
    organisation::once(&service.config, &base).context("cannot make up the sample office")?;
    apply::apply(
        &service.config,
        &service.store,
        catalog.clone(),
        Path::new(""),
        (Mode::Apply, Default::default()),
    )?;
    seed::once(&service.store)?;

    let routes = Router::new()
        .route("/demo", get(async |visitor: Visitor| visitor.show(&Tour {})))
        .route(
            "/demo/people.csv",
            get(async || ([("content-type", "text/csv; charset=utf-8")], include_str!("people.csv"))),
        )
        .merge(sample_device::routes(&base, &catalog)?)
        .merge(sample_provider::routes())
        .merge(passkey_detour::routes())
        .merge(card_reader)
        .merge(mailbox::routes(service.config.mail_folder()))
        .merge(sample_application::routes(&base, &catalog)?);
    let web = service.web(listener, sample_accounts(&catalog), routes).await?;

    let mut engine = service.engine.subscribe();
    tokio::spawn(async move {
        let _ = engine.wait_for(|state| *state != EngineState::Starting).await;
        print_tour(&base);
    });
    service.run(Some(web), Some(worker)).await
}

fn claim(config: &Config) -> anyhow::Result<()> {
    let marker = config.data_path(MARKER)?;
    let in_use = [STORE, "engine.db", MASTER_KEY].iter().any(|name| config.data_dir.join(name).exists());
    ensure!(
        marker.exists() || !in_use,
        "{} holds a real installation; give the demo another --data-dir",
        config.data_dir.display()
    );
    Ok(std::fs::write(marker, "This folder belongs to `placet demo`, and can be deleted.\n")?)
}

fn written_out(secret: Option<&Secret>) -> Option<String> {
    toml_file::reveal(secret?, Path::new("")).ok()
}

fn sample_accounts(catalog: &Catalog) -> Vec<SampleAccount> {
    let accounts = catalog.users.iter().filter_map(|user| {
        let password = written_out(user.password.as_ref())?;
        Some(SampleAccount { username: user.username.to_string(), name: user.name.to_string(), password })
    });
    accounts.collect()
}

fn print_tour(base: &str) {
    say!(
        "
The Placet demo is at {base}/demo

  1. Open {base}/demo/statistika/, sign in as Sample Requester and request access.
  2. Open {base}/demo/mailbox, follow \"Approve\" and confirm as Sample Approver.
  3. Sign out of Statistika and in again as Sample Requester: it shows your role.
  4. Open {base}/demo/forms/ for a role that a policy grants at once.
  5. Open {base}/sml/review as Data Quality Lead to put role names in order.
  6. Open {base}/inbox as Sample Manager for an office of 2,000 people.

The sign-in page offers the sample accounts. Ctrl-C stops the demo; its data stays."
    );
}
