//! Keeps the engine in step with the store: relays the outbox, and reconciles the open processes.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::time::Duration;

use futures::future::{join_all, try_join_all};
use placet_domain::journal::process::Process;
use placet_domain::role_names::schedule::Schedule;
use placet_domain::{Actor, Span};
use placet_store::{Lane, OutboxEntry, Store};
use tokio::time::{Instant, sleep};

use crate::Engine;
use crate::backpressure::Backpressure;
use crate::engine::in_time;
use crate::role_names::review::keep_schedule;

const BATCH: i64 = 32;
/// How soon an entry that another process wrote is noticed.
const POLL: Duration = Duration::from_millis(200);
const PROBE_EVERY: Duration = Duration::from_secs(1);
const RECONCILE_EVERY: Duration = Duration::from_secs(3600);
/// The embedded engine does not sync each write, so a power cut can take its last moments with it.
const MAYBE_FORGOTTEN: Span = Span::minutes(2);

#[derive(Clone)]
pub struct Relay {
    pub store: Store,
    pub engine: Engine,
    pub schedule: Schedule,
}

impl Relay {
    /// Runs until the engine or the store fails. Running it again makes up for whatever was missed.
    pub async fn run(&self) -> anyhow::Result<Infallible> {
        self.store.redeliver_last(MAYBE_FORGOTTEN)?;
        tokio::select! {
            failure = self.keep_relaying(Lane::Prompt) => failure,
            failure = self.keep_relaying(Lane::Background) => failure,
            failure = self.keep_reconciling() => failure,
            failure = self.keep_probing() => failure,
        }
    }

    async fn keep_relaying(&self, lane: Lane) -> anyhow::Result<Infallible> {
        let mut backpressure = Backpressure::default();
        loop {
            let (most, began) =
                (if lane == Lane::Background { backpressure.batch } else { BATCH }, Instant::now());
            let entries = self.store.undelivered(lane, most)?;
            let Some(last) = entries.last() else {
                let _ = tokio::time::timeout(POLL, self.store.outbox_filled(lane)).await;
                continue;
            };
            self.relay(&entries).await?;
            if lane == Lane::Background && i64::try_from(entries.len())? == most {
                backpressure.wait_for_batch(&self.engine, &last.process, began).await;
            }
        }
    }

    /// An entry is marked only after the engine has taken it.
    async fn relay(&self, entries: &[OutboxEntry]) -> anyhow::Result<()> {
        let mut by_process: BTreeMap<&Process, Vec<i64>> = BTreeMap::new();
        for entry in entries {
            by_process.entry(&entry.process).or_default().push(entry.id);
        }
        let outcomes = join_all(by_process.keys().map(|process| self.engine.wake(process))).await;
        let taken = by_process.values().zip(&outcomes).filter(|(_, outcome)| outcome.is_ok());
        self.store.mark_delivered(&taken.flat_map(|(ids, _)| ids).copied().collect::<Vec<_>>())?;
        outcomes.into_iter().collect()
    }

    async fn keep_reconciling(&self) -> anyhow::Result<Infallible> {
        loop {
            // An engine that lost its state does not know of the run that it missed; the store does.
            self.store.start_due_review(&Actor::System, &self.schedule, self.store.now())?;
            if let Err(cause) = in_time(keep_schedule(&self.engine.client, &self.schedule)).await {
                tracing::warn!(
                    "the review's schedule could not be set, so a run may be up to an hour late: {cause:#}"
                );
            }
            let started = self.start_missing().await?;
            if started > 0 {
                tracing::info!(started, "started workflows for open cases that had none");
            }
            sleep(RECONCILE_EVERY).await;
        }
    }

    async fn start_missing(&self) -> anyhow::Result<usize> {
        let (mut backpressure, mut started) = (Backpressure::default(), 0);
        let mut page = self.store.open_processes(None, backpressure.batch)?;
        while let Some(last) = page.last() {
            let began = Instant::now();
            let outcomes =
                try_join_all(page.iter().map(|process| self.engine.ensure_running(process))).await?;
            let new = Vec::from_iter(page.iter().zip(outcomes).filter(|(_, is_new)| *is_new));
            started += new.len();
            if let Some((newest, _)) = new.last() {
                backpressure.wait_for_batch(&self.engine, newest, began).await;
            }
            page = self.store.open_processes(Some(last), backpressure.batch)?;
        }
        Ok(started)
    }

    async fn keep_probing(&self) -> anyhow::Result<Infallible> {
        let known = self.engine.probe().await?;
        loop {
            sleep(PROBE_EVERY).await;
            anyhow::ensure!(self.engine.probe().await? == known, "the engine has lost its state");
        }
    }
}
