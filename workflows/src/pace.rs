//! Feeds the engine no faster than it works, so that a backlog waits in the store, where a person's click
//! can pass it, and not in the engine's queues.

use std::time::Duration;

use placet_domain::process::Process;
use tokio::time::{Instant, sleep};

use crate::Engine;

const SMALLEST_BATCH: i64 = 4;
const LARGEST_BATCH: i64 = 256;
/// About how much work the engine is given at a time, and so how long a click can be held up.
const HELPING: Duration = Duration::from_millis(300);
/// A step can be slow for reasons of its own, such as a mail server that does not answer.
const LONGEST_WAIT: Duration = Duration::from_secs(2);

pub struct Pace {
    pub batch: i64,
}

impl Default for Pace {
    fn default() -> Self {
        Self { batch: SMALLEST_BATCH }
    }
}

impl Pace {
    /// Waits until the last workflow of a batch has come to rest, and fits the next batch to how long that took.
    pub async fn digest(&mut self, engine: &Engine, last: &Process, fed_at: Instant) {
        loop {
            sleep(HELPING / 6).await;
            if fed_at.elapsed() > LONGEST_WAIT || !engine.is_working_on(last).await {
                break;
            }
        }
        let next = if fed_at.elapsed() < HELPING { self.batch + self.batch / 2 } else { self.batch * 3 / 4 };
        self.batch = next.clamp(SMALLEST_BATCH, LARGEST_BATCH);
    }
}
