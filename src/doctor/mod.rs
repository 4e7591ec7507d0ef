//! `placet doctor`: looks at each part, and says how to mend what is wrong. It creates nothing and sends no mail.

mod certificates;
mod directories;
mod sign_in;

use std::os::unix::fs::PermissionsExt;

use std::time::Duration;

use anyhow::{Context, ensure};
use placet_domain::Timestamp;
use placet_store::maintenance::Vitals;
use placet_store::{Clock, Location, Store};
use placet_workflows::Engine;
use tokio::process::Command;

use crate::config::Config;
use crate::installation::{MASTER_KEY, STORE};
use crate::output::say;

/// One-time codes and SAML bear about this much.
const LARGEST_SKEW: Duration = Duration::from_secs(30);
const LONGEST_LAG: Duration = Duration::from_secs(60);

#[derive(Default)]
struct Report {
    faults: usize,
}

impl Report {
    fn well(&self, part: &str, finding: &str) {
        say!("ok     {part}: {finding}");
    }

    fn warn(&self, part: &str, finding: &str, remedy: &str) {
        say!("note   {part}: {finding}\n       {remedy}");
    }

    fn fault(&mut self, part: &str, cause: &anyhow::Error, remedy: &str) {
        self.faults += 1;
        say!(
            "FAULT  {part}: {}\n       {remedy}",
            Vec::from_iter(format!("{cause:#}").split_whitespace()).join(" ")
        );
    }

    fn check(&mut self, part: &str, outcome: anyhow::Result<impl AsRef<str>>, remedy: &str) {
        match outcome {
            Ok(finding) => self.well(part, finding.as_ref()),
            Err(cause) => self.fault(part, &cause, remedy),
        }
    }
}

pub async fn run(config: &Config) -> anyhow::Result<()> {
    let mut report = Report::default();
    let (store, skew) = store(config, &mut report).unwrap_or_else(|cause| {
        report.fault("store", &cause, "Check database.url and its server. Restore a damaged store, and run a newer Placet on a newer one.");
        (None, None)
    });
    let vitals = store.as_ref().map(Store::vitals).transpose()?;
    report.check(
        "engine",
        engine(config).await,
        "Check the [temporal] section, and that the server runs and has the namespace.",
    );
    if let Some(vitals) = &vitals {
        report.check("workers", workers(vitals), "Start `placet serve` or a worker, and read its log.");
    }
    match config.mail.smtp_url {
        None => report.warn("mail", "mails are written to files, and reach nobody", "Set mail.smtp_url."),
        Some(_) => report.check(
            "mail",
            mail(config).await,
            "Check mail.smtp_url, its login or mail.oauth2, and mail.ca_file.",
        ),
    }
    let certificates = |store: &Store| -> anyhow::Result<Option<Vec<String>>> {
        config.existing_keys(store)?.map(|keys| Ok(keys.ring(store.now())?.certificates())).transpose()
    };
    let own = store.as_ref().map_or(Ok(None), certificates);
    match &own {
        Ok(None) => {}
        Ok(Some(_)) => report.well("keys", "the master key opens the signing keys"),
        Err(cause) => report.fault(
            "keys",
            cause,
            "Put back the master key that the store was made with, from a backup.",
        ),
    }
    report.check("files", files(config), "Run `chmod -R go-rwx` on the data directory.");
    let takes_passkeys = sign_in::passkeys(config, &report)?;
    if let Some(store) = &store {
        writers(store, &report)?;
        sign_in::guards(config, store, takes_passkeys, &mut report)?;
        sign_in::metadata(store, &mut report)?;
        directories::check(config, store, &mut report).await?;
    }
    certificates::check(config, store.as_ref(), own.ok().flatten().unwrap_or_default(), &mut report)?;
    report.check(
        "clock",
        clock(skew, vitals.and_then(|own| own.last_entry_at)),
        "Run a time service, such as chrony, on every machine.",
    );
    if !config.public_url(config.listen).starts_with("https:") {
        report.warn(
            "address",
            "browsers reach Placet without TLS",
            "Set [tls], or an https public_url behind a proxy.",
        );
    }
    ensure!(report.faults == 0, "{} of the checks failed", report.faults);
    Ok(())
}

/// The store if it is ready for use, and how far its server's clock is from ours.
fn store(config: &Config, report: &mut Report) -> anyhow::Result<(Option<Store>, Option<Duration>)> {
    let location = config.location()?;
    if !location.has_store()? {
        report.warn("store", &config.no_store(), "Check --config, or run `placet serve` to create it.");
        return Ok((None, None));
    }
    let (condition, now) = (location.inspect()?, Clock::default().now());
    let skew = condition.time.map(|theirs| theirs.since(now).max(now.since(theirs)));
    if condition.needs_migration {
        report.warn(
            "store",
            "it has yet to be migrated to this version",
            "Back it up, and run `placet serve`.",
        );
        return Ok((None, skew));
    }
    report.well(
        "store",
        if matches!(location, Location::Sqlite(_)) {
            "SQLite, undamaged and up to date"
        } else {
            "PostgreSQL, up to date"
        },
    );
    Ok((config.find_store()?, skew))
}

fn writers(store: &Store, report: &Report) -> anyhow::Result<()> {
    let all = store.applications()?;
    let unlimited = all.iter().filter(|own| {
        own.writes_roles
            && own.writes_to_strangers
            && !own.ail_lookup
            && !own.oidc.public
            && !own.all_clients().is_empty()
    });
    let ids = Vec::from_iter(unlimited.map(|own| own.id.as_str()));
    if !ids.is_empty() {
        report.warn(
            "applications",
            &format!("these can write a role to anyone, and then read their profile: {}", ids.join(", ")),
            "Where that is not needed, set writes_to_strangers = false or writes_roles = false.",
        );
    }
    Ok(())
}

async fn engine(config: &Config) -> anyhow::Result<String> {
    if let Some(address) = config.external_engine()? {
        Engine::connect(&address).await?;
        return Ok(format!("{} has the namespace {}", address.address, address.namespace));
    }
    let Some(binary) = crate::engine::binary::find(config)? else {
        return Ok("embedded, and yet to be fetched by `placet serve` or `placet engine`".to_owned());
    };
    let asked = Command::new(&binary).arg("--version").kill_on_drop(true).output();
    let output = tokio::time::timeout(Duration::from_secs(20), asked)
        .await
        .unwrap_or_else(|late| Err(late.into()))
        .with_context(|| format!("cannot run {}", binary.display()))?;
    ensure!(output.status.success(), "{} does not run", binary.display());
    Ok(format!("embedded, {}", String::from_utf8_lossy(&output.stdout).trim()))
}

fn workers(vitals: &Vitals) -> anyhow::Result<&'static str> {
    for (queue, what) in [
        (vitals.outbox, "changes to reach the engine"),
        (vitals.ungranted, "approved requests to be granted"),
    ] {
        ensure!(
            queue.lag < LONGEST_LAG,
            "there are {} {what}, the first for {} s",
            queue.length,
            queue.lag.as_secs()
        );
    }
    Ok("nothing has waited for them for long")
}

async fn mail(config: &Config) -> anyhow::Result<&'static str> {
    config.open_mailer()?.check().await.map(|()| "the server accepts Placet")
}

fn files(config: &Config) -> anyhow::Result<&'static str> {
    let is_open =
        |path: &std::path::Path| path.metadata().is_ok_and(|file| file.permissions().mode() & 0o077 != 0);
    for path in [STORE, MASTER_KEY].map(|name| config.data_dir.join(name)) {
        ensure!(!(is_open(&config.data_dir) && is_open(&path)), "other users can read {}", path.display());
    }
    Ok("the data is private")
}

fn clock(skew: Option<Duration>, last_entry_at: Option<Timestamp>) -> anyhow::Result<String> {
    let now = Clock::default().now();
    if let Some(at) = last_entry_at {
        ensure!(at.since(now) < LARGEST_SKEW, "it is {now} here, but the audit log has an entry of {at}");
    }
    let Some(skew) = skew else {
        return Ok(format!("it is {now}, which is not behind the audit log; compare it with your own"));
    };
    ensure!(skew < LARGEST_SKEW, "the database server's clock differs by {} s", skew.as_secs());
    Ok("it agrees with the database server's".to_owned())
}
