//! A worker in this process.

use std::thread::JoinHandle;

use tokio::sync::watch;
use tokio_util::sync::CancellationToken;

use super::*;

/// Drop it before its runtime and its server. That fails the test unless it ends well.
pub struct RunningWorker {
    pub states: watch::Receiver<EngineState>,
    stop: CancellationToken,
    thread: Option<JoinHandle<anyhow::Result<()>>>,
}

impl RunningWorker {
    pub fn start(
        runtime: &Runtime,
        address: EngineAddress,
        activities: Activities,
        steps_per_worker: usize,
    ) -> Self {
        let (state, states) = watch::channel(EngineState::Starting);
        let stop = CancellationToken::new();
        let (handle, stopped) = (runtime.handle().clone(), stop.clone());
        let thread = std::thread::spawn(move || {
            handle.block_on(worker::run(&address, activities, steps_per_worker, &state, &stopped))
        });
        Self { states, stop, thread: Some(thread) }
    }
}

impl Drop for RunningWorker {
    fn drop(&mut self) {
        self.stop.cancel();
        let outcome = self.thread.take().unwrap().join();
        if !std::thread::panicking() {
            outcome.unwrap().unwrap();
        }
    }
}
