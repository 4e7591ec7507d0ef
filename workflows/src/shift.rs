//! The SDK's worker keeps about 0.5 kB for good of each activity that it has run. So a worker works one shift,
//! and then finishes its steps while the next has already begun.

use std::sync::atomic::{AtomicUsize, Ordering};

use temporalio_sdk::interceptors::{
    ActivityInboundInterceptor, ExecuteActivityInput, ExecuteActivityOutput, Next,
};
use tokio_util::sync::CancellationToken;

pub struct Shift {
    steps: usize,
    taken: AtomicUsize,
    pub over: CancellationToken,
}

impl Shift {
    pub fn new(steps: usize) -> Self {
        Self { steps, taken: AtomicUsize::new(0), over: CancellationToken::new() }
    }
}

impl ActivityInboundInterceptor for Shift {
    fn execute_activity<'a>(
        &'a self,
        input: ExecuteActivityInput,
        next: Next<'a, ExecuteActivityInput, ExecuteActivityOutput<'a>>,
    ) -> ExecuteActivityOutput<'a> {
        if self.taken.fetch_add(1, Ordering::Relaxed) + 1 == self.steps {
            self.over.cancel();
        }
        next.run(input)
    }
}
