//! Runs workflows and activities, and the relay beside them, through any outage of the engine.

use std::time::Duration;

use futures::stream::{FuturesUnordered, StreamExt, TryStreamExt};
use placet_activities::Activities;
use placet_domain::journal::process::EngineState;
use temporalio_sdk::workflow_replayer::{WorkflowReplayer, WorkflowReplayerOptions};
use temporalio_sdk::{Runtime, Worker, WorkerOptions};
use tokio::sync::watch;
use tokio::time::{Instant, sleep};
use tokio_util::sync::CancellationToken;
use tokio_util::task::AbortOnDropHandle;

use crate::access::approval::Approval;
use crate::access::auto_role::AutoRole;
use crate::access::campaign::{Campaign, CampaignSchedule};
use crate::access::digest::Digest;
use crate::access::end_date::EndDate;
use crate::access::end_warning::EndWarning;
use crate::access::relogin::Relogin;
use crate::access::rules::Rules;
use crate::catalog::provider_metadata::ProviderMetadata;
use crate::engine::TASK_QUEUE;
use crate::intake::import::Import;
use crate::intake::sync::DirectorySync;
use crate::journal::mail_retry::MailRetry;
use crate::journal::webhook::Webhook;
use crate::relay::Relay;
use crate::role_names::change_request::ChangeRequest;
use crate::role_names::rename::Rename;
use crate::role_names::review::{Review, ScheduledReview};
use crate::sign_in::account_mail::AccountMail;
use crate::sign_in::logout::Logout;
use crate::step_limit::StepLimit;
use crate::{Engine, EngineAddress};

/// This bounds the worker's memory. A workflow that is not among them is replayed when it has to move on.
const CACHED_WORKFLOWS: usize = 250;
/// And this bounds what the SDK keeps of finished steps.
pub const STEPS_PER_WORKER: usize = 10_000;
#[doc(hidden)]
pub const STEPS_PER_SHIFT: usize = STEPS_PER_WORKER;
const RETRY_PAUSE: Duration = Duration::from_millis(250);
/// How long a silent engine counts as starting rather than down.
const START_TIMEOUT: Duration = Duration::from_secs(10);
/// How long running steps get to finish. Any that do not are repeated, so nothing depends on it.
const STOP_TIMEOUT: Duration = Duration::from_secs(2);

macro_rules! with_workflows {
    ($options:expr) => {
        $options
            .register_workflow::<Approval>()?
            .register_workflow::<AutoRole>()?
            .register_workflow::<Relogin>()?
            .register_workflow::<Logout>()?
            .register_workflow::<AccountMail>()?
            .register_workflow::<ScheduledReview>()?
            .register_workflow::<Review>()?
            .register_workflow::<ChangeRequest>()?
            .register_workflow::<Rename>()?
            .register_workflow::<Webhook>()?
            .register_workflow::<MailRetry>()?
            .register_workflow::<EndWarning>()?
            .register_workflow::<EndDate>()?
            .register_workflow::<Digest>()?
            .register_workflow::<Import>()?
            .register_workflow::<DirectorySync>()?
            .register_workflow::<ProviderMetadata>()?
            .register_workflow::<Rules>()?
            .register_workflow::<Campaign>()?
            .register_workflow::<CampaignSchedule>()?
            .build()
    };
}

/// Checks recorded histories against today's workflow code.
pub fn replayer() -> anyhow::Result<WorkflowReplayer> {
    Ok(WorkflowReplayer::new(with_workflows!(WorkflowReplayerOptions::new()))?)
}

/// Returns once `stop` is cancelled. The future is not `Send`, because the SDK's worker is not.
pub async fn run(
    address: &EngineAddress,
    activities: Activities,
    steps_per_worker: usize,
    state: &watch::Sender<EngineState>,
    stop: &CancellationToken,
) -> anyhow::Result<()> {
    let runtime = Runtime::from_current_tokio(Default::default())?;
    let began = Instant::now();
    while !stop.is_cancelled() {
        let Err(cause) = work(&runtime, address, activities.clone(), steps_per_worker, state, stop).await
        else {
            break;
        };
        let before = *state.borrow();
        if before == EngineState::Up || before == EngineState::Starting && began.elapsed() > START_TIMEOUT {
            tracing::warn!(
                "the engine is out of reach; decisions are recorded and will be carried out later: {cause:#}"
            );
            state.send_replace(EngineState::Down);
        }
        let pause = if before == EngineState::Starting { RETRY_PAUSE / 10 } else { RETRY_PAUSE };
        stop.run_until_cancelled(sleep(pause)).await;
    }
    Ok(())
}

/// One connection's worth of work. A fresh worker after each outage polls at once, with no back-off.
async fn work(
    runtime: &Runtime,
    address: &EngineAddress,
    activities: Activities,
    steps_per_worker: usize,
    state: &watch::Sender<EngineState>,
    stop: &CancellationToken,
) -> anyhow::Result<()> {
    let Some(engine) = stop.run_until_cancelled(Engine::connect(address)).await.transpose()? else {
        return Ok(());
    };
    let relay = Relay {
        store: activities.store.clone(),
        engine: engine.clone(),
        schedule: activities.review_schedule.clone(),
    };
    let mut relaying = AbortOnDropHandle::new(tokio::spawn(async move { relay.run().await }));
    let mut workers = FuturesUnordered::new();
    let outcome = loop {
        let limit = StepLimit::new(steps_per_worker);
        let limit_reached = limit.reached.clone();
        let mut worker = new_worker(runtime, &engine, activities.clone(), limit)?;
        let shut_down = worker.shutdown_handle();
        workers.push(async move { worker.run().await });
        if state.send_replace(EngineState::Up) == EngineState::Down {
            tracing::info!("the engine is back");
        }
        let outcome = tokio::select! {
            ended = (&mut workers).try_collect() => {
                return Err(ended.map_or_else(Into::into, |()| anyhow::anyhow!("the worker ended")));
            }
            failure = &mut relaying => Some(failure?.map(|never| match never {})),
            () = stop.cancelled() => Some(Ok(())),
            () = limit_reached.cancelled() => None,
        };
        shut_down();
        if let Some(outcome) = outcome {
            break outcome;
        }
    };
    drop(relaying);
    let _ = tokio::time::timeout(STOP_TIMEOUT, workers.count()).await;
    outcome
}

fn new_worker(
    runtime: &Runtime,
    engine: &Engine,
    activities: Activities,
    limit: StepLimit,
) -> anyhow::Result<Worker> {
    let options = WorkerOptions::new(TASK_QUEUE)
        .register_activities(activities)
        .activity_inbound_interceptor(limit)
        .max_cached_workflows(CACHED_WORKFLOWS)
        // How long the engine waits for a worker that may have died before it asks another.
        .sticky_queue_schedule_to_start_timeout(Duration::from_secs(2))
        .graceful_shutdown_period(STOP_TIMEOUT);
    Ok(Worker::new(runtime, engine.client.clone(), with_workflows!(options))?)
}
