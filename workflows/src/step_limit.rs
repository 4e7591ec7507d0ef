//! The SDK's worker keeps about 0.5 kB for good of each activity that it has run. So a worker is replaced after
//! a number of steps, and finishes its last ones while the next has already begun.

use std::sync::atomic::{AtomicUsize, Ordering};

use temporalio_sdk::interceptors::{
    ActivityInboundInterceptor, ExecuteActivityInput, ExecuteActivityOutput, Next,
};
use tokio_util::sync::CancellationToken;

pub struct StepLimit {
    steps: usize,
    taken: AtomicUsize,
    pub reached: CancellationToken,
}

impl StepLimit {
    pub fn new(steps: usize) -> Self {
        Self { steps, taken: AtomicUsize::new(0), reached: CancellationToken::new() }
    }
}

impl ActivityInboundInterceptor for StepLimit {
    fn execute_activity<'a>(
        &'a self,
        input: ExecuteActivityInput,
        next: Next<'a, ExecuteActivityInput, ExecuteActivityOutput<'a>>,
    ) -> ExecuteActivityOutput<'a> {
        if self.taken.fetch_add(1, Ordering::Relaxed) + 1 == self.steps {
            self.reached.cancel();
        }
        next.run(input)
    }
}
