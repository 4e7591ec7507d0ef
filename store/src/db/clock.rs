use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};
use std::time::SystemTime;

use placet_domain::{Span, Timestamp};

/// The system's time, which a test can move ahead instead of sleeping.
#[derive(Clone, Debug, Default)]
pub struct Clock {
    seconds_ahead: Arc<AtomicI64>,
}

impl Clock {
    #[expect(clippy::disallowed_methods, reason = "the one place that reads the time")]
    pub fn now(&self) -> Timestamp {
        Timestamp::from(SystemTime::now()) + Span::seconds(self.seconds_ahead.load(Ordering::Relaxed))
    }

    pub fn advance(&self, span: Span) {
        self.seconds_ahead.fetch_add(span.as_seconds(), Ordering::Relaxed);
    }
}
