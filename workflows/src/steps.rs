//! What the workflows share: how activities are retried, and how to wait.

use std::time::Duration;

use placet_activities::http::CALL_TIMEOUT;
use placet_activities::journal::mailer::LONGEST_CONVERSATION;
use placet_domain::Timestamp;
use temporalio_common::RetryPolicy;
use temporalio_sdk::{
    ActivityOptions, ApplicationFailure, CancellableFuture, TimerOptions, WorkflowCancellationToken,
    WorkflowContext, WorkflowResult,
};

/// Under the workflow's own token, a step that is pending forms a cycle in the SDK, and the workflow's memory
/// is never freed when it leaves the cache. Placet cancels no workflow.
fn detached() -> WorkflowCancellationToken {
    WorkflowCancellationToken::new()
}

/// The timeout is how long a step that died with its worker goes unnoticed. Retries never end.
fn retried(timeout: Duration, longest_pause: Duration) -> ActivityOptions {
    let policy = RetryPolicy::builder().maximum_interval(longest_pause).build();
    ActivityOptions::with_start_to_close_timeout(timeout)
        .retry_policy(policy)
        .cancellation_token(detached())
        .build()
}

pub fn in_store() -> ActivityOptions {
    retried(Duration::from_secs(10), Duration::from_secs(15))
}

pub fn by_mail() -> ActivityOptions {
    let mut options = retried(LONGEST_CONVERSATION, Duration::from_secs(300));
    options.heartbeat_timeout = Some(Duration::from_secs(30));
    options
}

/// For work that takes as long as it takes, and says every few seconds that it is alive.
pub fn at_length() -> ActivityOptions {
    let mut options = retried(Duration::from_secs(6 * 3600), Duration::from_secs(15));
    options.heartbeat_timeout = Some(Duration::from_secs(15));
    options
}

pub fn by_http() -> ActivityOptions {
    retried(CALL_TIMEOUT + Duration::from_secs(5), Duration::from_secs(300))
}

/// Far below Temporal's limit. A workflow that runs out of room goes on in a fresh history.
pub fn has_room<W>(ctx: &WorkflowContext<W>) -> bool {
    ctx.history_length() < 2000
}

pub fn now<W>(ctx: &WorkflowContext<W>) -> WorkflowResult<Timestamp> {
    Ok(ctx.workflow_time().ok_or_else(|| ApplicationFailure::new("the engine gave no time"))?.into())
}

/// Returns when the case has changed or the deadline has come.
pub async fn wait<W>(
    ctx: &WorkflowContext<W>,
    changed: fn(&W) -> bool,
    deadline: Timestamp,
) -> WorkflowResult<()> {
    let remaining = deadline.since(now(ctx)?);
    if remaining.is_zero() || ctx.state(changed) {
        return Ok(());
    }
    let mut options = TimerOptions::from(remaining);
    options.cancellation_token = Some(detached());
    let mut timer = std::pin::pin!(ctx.timer(options));
    temporalio_sdk::workflows::select! {
        _ = timer => {}
        woken = ctx.wait_condition(changed) => {
            woken?;
            timer.cancel();
        }
    }
    Ok(())
}
