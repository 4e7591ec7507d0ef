//! What the engine can do at best: a workflow that asks, waits on a timer, is signalled and concludes,
//! with activities that do nothing. It runs on Placet's own engine, in a task queue of its own.

use std::collections::HashSet;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use anyhow::Result;
use temporalio_client::{
    Client, ClientOptions, Connection, ConnectionOptions, GrpcCompression, Url, WorkflowGetResultOptions,
    WorkflowSignalOptions, WorkflowStartOptions,
};
use temporalio_macros::{activities, workflow, workflow_methods};
use temporalio_sdk::activities::{ActivityContext, ActivityError};
use temporalio_sdk::{
    ActivityOptions, CancellableFuture, Runtime, SyncWorkflowContext, Worker, WorkerOptions, WorkflowContext,
    WorkflowResult,
};

use crate::load::{CROWD, Round, repeat, until};
use crate::site::Node;

const TASK_QUEUE: &str = "reference";

/// How many activities come before the wait, and how many after it.
type Shape = [u8; 2];
pub const SHORTEST: Shape = [1, 1];
/// Read the case and mail the approver; read it again, grant, and mail the outcome.
pub const APPROVAL: Shape = [2, 3];

/// Remembers which workflows have asked, as the approver's mailbox does for Placet's.
#[derive(Clone, Default)]
struct Steps(Arc<Mutex<HashSet<String>>>);

#[activities]
impl Steps {
    #[activity]
    async fn ask(self: Arc<Self>, _ctx: ActivityContext, id: String) -> Result<(), ActivityError> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).insert(id);
        Ok(())
    }

    #[activity]
    async fn nothing(_ctx: ActivityContext, _id: String) -> Result<(), ActivityError> {
        Ok(())
    }
}

#[workflow]
#[derive(Default)]
struct Empty {
    decided: bool,
}

#[workflow_methods]
impl Empty {
    #[run]
    async fn run(ctx: &mut WorkflowContext<Self>, input: (String, Shape)) -> WorkflowResult<()> {
        let (id, [before, after]) = input;
        let options = || ActivityOptions::start_to_close_timeout(Duration::from_secs(30));
        for _ in 1..before {
            ctx.execute_activity(Steps::nothing, id.clone(), options()).await?;
        }
        ctx.execute_activity(Steps::ask, id.clone(), options()).await?;
        let timer = ctx.timer(Duration::from_secs(3600));
        ctx.wait_condition(|this| this.decided).await?;
        timer.cancel();
        for _ in 0..after {
            ctx.execute_activity(Steps::nothing, id.clone(), options()).await?;
        }
        Ok(())
    }

    #[signal]
    fn decide(&mut self, _ctx: &mut SyncWorkflowContext<Self>, _input: ()) {
        self.decided = true;
    }
}

/// A trial. Its worker gets a runtime like Placet's.
pub fn run(node: &Node<'_>, shape: Shape, length: Duration) -> Result<Round> {
    let address = Url::parse(&format!("http://127.0.0.1:{}", node.engine()?.argument_after("--port")?))?;
    tokio::runtime::Runtime::new()?.block_on(async {
        let like_placet = ConnectionOptions::new(address).grpc_compression(GrpcCompression::None);
        let connection = Connection::connect(like_placet.build()).await?;
        let (client, steps) =
            (Client::new(connection, ClientOptions::new("default").build())?, Steps::default());
        let options = WorkerOptions::new(TASK_QUEUE).register_activities(steps.clone());
        let runtime = Runtime::from_current_tokio(Default::default())?;
        let mut worker =
            Worker::new(&runtime, client.clone(), options.register_workflow::<Empty>()?.build())?;
        let complete = async |(): &mut ()| {
            let id = format!("reference/{}", fastrand::u64(..));
            let options = WorkflowStartOptions::new(TASK_QUEUE, id.clone()).build();
            let workflow = client.start_workflow(Empty::run, (id.clone(), shape), options).await?;
            let has_asked = async || Ok(steps.0.lock().unwrap_or_else(PoisonError::into_inner).remove(&id));
            until("a workflow to ask", Duration::from_secs(60), has_asked).await?;
            workflow.signal(Empty::decide, (), WorkflowSignalOptions::default()).await?;
            Ok(workflow.get_result(WorkflowGetResultOptions::default()).await?)
        };
        let stop = worker.shutdown_handle();
        let load = async {
            let round = repeat(&mut [(); CROWD as usize], complete, |took| took < length).await;
            stop();
            round
        };
        let (worked, round) = tokio::join!(worker.run(), load);
        worked?;
        round
    })
}
