//! Bounds the conversations with the mail server. A worker runs 100 steps at once, and a server that accepts
//! connections and then says nothing must not get them all, or no decision would be carried out.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::sync::{Semaphore, SemaphorePermit};
use tokio::time::{Instant, timeout_at};

const AT_ONCE: usize = 32;
const STALLED_AFTER: Duration = Duration::from_secs(1);

pub struct ConnectionLimit {
    free: Semaphore,
    last_given: Mutex<Instant>,
}

impl Default for ConnectionLimit {
    fn default() -> Self {
        Self { free: Semaphore::new(AT_ONCE), last_given: Mutex::new(Instant::now()) }
    }
}

impl ConnectionLimit {
    /// Waits for as long as the line moves.
    pub async fn take(&self) -> Option<SemaphorePermit<'_>> {
        let mut in_line = std::pin::pin!(self.free.acquire());
        loop {
            let seen = *self.last_given();
            match timeout_at(seen + STALLED_AFTER, &mut in_line).await {
                Ok(permit) => {
                    *self.last_given() = Instant::now();
                    return permit.ok();
                }
                Err(_) if *self.last_given() == seen => return None,
                Err(_) => {}
            }
        }
    }

    fn last_given(&self) -> MutexGuard<'_, Instant> {
        self.last_given.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
