//! A handler commits, and then waits a moment for the workflow before it answers "recorded".

use std::time::Duration;

use placet_domain::journal::process::EngineState;
use tokio::time::{Instant, sleep};

use crate::{App, Result};

const TIMEOUT: Duration = Duration::from_secs(5);

impl App {
    /// What `read` gives once `is_done` holds, or as it stands when waiting longer is no use.
    pub(crate) async fn await_workflow<T>(
        &self,
        read: impl Fn() -> Result<T>,
        is_done: impl Fn(&T) -> bool,
    ) -> Result<T> {
        let began = Instant::now();
        loop {
            let found = read()?;
            if is_done(&found) || *self.engine.borrow() == EngineState::Down || began.elapsed() > TIMEOUT {
                return Ok(found);
            }
            sleep(Duration::from_millis(10).max(began.elapsed() / 8)).await;
        }
    }
}
