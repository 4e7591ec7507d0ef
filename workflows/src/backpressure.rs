//! Feeds the engine no faster than it works, so that a backlog waits in the store, where a person's click
//! can pass it, and not in the engine's queues.

use std::time::Duration;

use placet_domain::journal::process::Process;
use tokio::time::{Instant, sleep};

use crate::engine::{Engine, Work};

const SMALLEST_BATCH: i64 = 4;
const LARGEST_BATCH: i64 = 256;
/// About how much work the engine is given at a time, and so how long a click can be held up.
const BATCH_TIME: Duration = Duration::from_millis(300);
/// Nothing may be taking steps at all, as while the workers restart.
const LONGEST_WAIT: Duration = Duration::from_secs(2);

pub struct Backpressure {
    pub batch: i64,
}

impl Default for Backpressure {
    fn default() -> Self {
        Self { batch: SMALLEST_BATCH }
    }
}

impl Backpressure {
    /// Waits until the last workflow of a batch has come to rest, and fits the next batch to how long that took.
    pub async fn wait_for_batch(&mut self, engine: &Engine, last: &Process, fed_at: Instant) {
        let mut before = Work::Queued;
        while fed_at.elapsed() < LONGEST_WAIT {
            sleep(BATCH_TIME / 6).await;
            match engine.work_on(last).await {
                Work::AtRest => break,
                // It is slow for reasons of its own, such as a mail server, and takes none of the engine's time.
                same @ Work::Running(_) if same == before => break,
                other => before = other,
            }
        }
        let next =
            if fed_at.elapsed() < BATCH_TIME { self.batch + self.batch / 2 } else { self.batch * 3 / 4 };
        self.batch = next.clamp(SMALLEST_BATCH, LARGEST_BATCH);
    }
}
