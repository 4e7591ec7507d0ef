//! `placet sync`: asks for a run of a directory's workflow, waits, and prints its report.

use std::time::{Duration, Instant};

use anyhow::{Context, bail};
use placet_activities::intake::sync;
use placet_domain::intake::sync::run::{Kind, Note, Order, Outcome};
use placet_domain::{Actor, DirectoryId};
use placet_federation::keys::Keys;
use placet_store::Store;

use crate::config::Config;
use crate::output::say;

/// If no worker has begun by then, as when Placet is not running, the command does the work itself.
const WAIT_FOR_WORKER: Duration = Duration::from_secs(2);
const BY: &Actor = &Actor::Operator;

pub async fn run(
    config: &Config,
    id: &DirectoryId,
    dry_run: bool,
    confirm_losses: bool,
) -> anyhow::Result<()> {
    let store = config.existing_store()?;
    let (directory, sealed) = match store.directory(BY, id) {
        Err(placet_store::Error::Refused(_)) => bail!("there is no directory \"{id}\""),
        found => found?,
    };
    let keys =
        || config.existing_keys(&store)?.context("the store has no keys yet; run `placet serve` first");
    let order = Order { is_preview: dry_run, confirms_all: confirm_losses, ..Order::default() };
    let (outcome, notes) = if dry_run {
        let password = keys()?.master.open_bind_password(id, sealed.as_deref())?;
        let mut report =
            sync::preview(&store, &directory, &password, order).await.with_context(|| id.to_string())?;
        report.notes.sort_by(Note::order);
        (report.outcome, report.notes)
    } else {
        await_run(&store, keys, id, order).await?
    };
    if let Some(fault) = &outcome.failure {
        bail!("{id}: {}", fault.text);
    }
    for (kind, count) in &outcome.counts {
        let listed = notes.iter().filter(|own| own.kind == *kind).inspect(|note| say!("{note}")).count();
        if listed < *count {
            say!("{}: {} more", kind.words(), count - listed);
        }
    }
    let changes = outcome.counts.iter().filter(|(kind, _)| kind.is_change());
    match Vec::from_iter(changes.map(|(kind, count)| format!("{count} {}", kind.words()))).join(", ") {
        summary if summary.is_empty() => say!("No changes."),
        summary if dry_run => say!("{summary}. Dry run: nothing was applied."),
        summary => say!("{summary}."),
    }
    if let count @ 1.. = outcome.count(Kind::Waiting) {
        say!(
            "A large removal waits: {count} of its people keep what they have. To carry it out, add --confirm-losses."
        );
    }
    Ok(())
}

async fn await_run(
    store: &Store,
    keys: impl Fn() -> anyhow::Result<Keys>,
    id: &DirectoryId,
    order: Order,
) -> anyhow::Result<(Outcome, Vec<Note>)> {
    let (run, began) = (store.request_sync(BY, id, order)?, Instant::now());
    loop {
        let (found, notes) = store.sync_run(BY, id, &run)?;
        if let Some(outcome) = found.outcome {
            return Ok((outcome, notes));
        }
        if began.elapsed() > WAIT_FOR_WORKER && !store.sync_status(BY, id)?.is_running {
            sync::run_next(store, &keys()?, id).await?;
        } else {
            tokio::time::sleep(
                (began.elapsed() / 50).clamp(Duration::from_millis(20), Duration::from_millis(500)),
            )
            .await;
        }
    }
}
