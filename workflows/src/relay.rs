//! Keeps the engine in step with the store: relays the outbox, and reconciles the open processes.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::time::Duration;

use futures::TryFutureExt;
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
const LOG_EVERY: Duration = Duration::from_secs(60);
const RECONCILE_AGAIN: Duration = Duration::from_secs(5);
const RECONCILE_EVERY: Duration = Duration::from_secs(3600);
/// The embedded engine does not sync each write, so a power cut can take its last moments with it.
const MAYBE_FORGOTTEN: Span = Span::minutes(2);

#[derive(Clone)]
pub struct Relay {
    pub store: Store,
    pub engine: Engine,
    pub schedule: Schedule,
}

/// One call that fails sets back only the job that made it.
async fn keep<Job: Future<Output = anyhow::Result<Infallible>>>(
    name: &str,
    pause: Duration,
    job: impl Fn() -> Job,
) -> Infallible {
    let mut logged_at: Option<Instant> = None;
    loop {
        let Err(cause) = job().await;
        if logged_at.is_none_or(|at| at.elapsed() > LOG_EVERY) {
            tracing::warn!("{name} failed, and is tried again: {cause:#}");
            logged_at = Some(Instant::now());
        }
        sleep(pause).await;
    }
}

impl Relay {
    /// Runs until the engine is out of reach or has lost its state. Running it again makes up for whatever was missed.
    pub async fn run(&self) -> anyhow::Result<Infallible> {
        let known = self.engine.probe().await?;
        self.store.redeliver_last(MAYBE_FORGOTTEN)?;
        tokio::select! {
            never = keep("relaying", POLL, || self.keep_relaying(Lane::Prompt)) => match never {},
            never = keep("relaying", POLL, || self.keep_relaying(Lane::Background)) => match never {},
            never = keep("reconciling", RECONCILE_AGAIN, || self.keep_reconciling(&known)) => match never {},
            failure = self.keep_probing(&known) => failure,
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

    async fn keep_reconciling(&self, engine_id: &str) -> anyhow::Result<Infallible> {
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
            let resumed = self.store.resume_mails(&Actor::System, engine_id)?;
            if resumed > 0 {
                tracing::info!(resumed, "took up mails whose retries were lost");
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

    async fn keep_probing(&self, known: &str) -> anyhow::Result<Infallible> {
        loop {
            sleep(PROBE_EVERY).await;
            // A busy engine can be late once.
            let found = self.engine.probe().or_else(|_| self.engine.probe()).await?;
            anyhow::ensure!(found == known, "the engine has lost its state");
        }
    }
}
