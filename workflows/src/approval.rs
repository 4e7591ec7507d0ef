//! BVA approval: ask the approvers, remind them, and carry out what they decide.

use placet_activities::Activities;
use placet_domain::RequestId;
use placet_domain::access_request::progress::Progress;
use placet_domain::mail::About;
use placet_domain::process::ProcessKind;
use temporalio_macros::{workflow, workflow_methods};
use temporalio_sdk::{SyncWorkflowContext, WorkflowContext, WorkflowResult};

use crate::post::Post;
use crate::steps::{in_store, now};

#[workflow]
#[derive(Default)]
pub struct Approval {
    changed: bool,
}

#[workflow_methods]
impl Approval {
    #[run(name = "approval")]
    pub async fn run(ctx: &mut WorkflowContext<Self>, request: RequestId) -> WorkflowResult<()> {
        let mut post = Post::new(ctx, About::Request(request.clone()));
        loop {
            ctx.state_mut(|this| this.changed = false);
            match ctx.execute_activity(Activities::read_progress, request.clone(), in_store()).await? {
                Progress::Waiting(stage) if now(ctx)? < stage.expires_at => {
                    post.ask(&stage, |this| this.changed).await?
                }
                Progress::Waiting(_) => {
                    ctx.execute_activity(Activities::expire_request, request.clone(), in_store()).await?
                }
                Progress::Approved => {
                    break ctx.execute_activity(Activities::grant_roles, request, in_store()).await?;
                }
                Progress::Closed => break,
            }
        }
        post.conclude(ProcessKind::Approval).await
    }

    /// Someone has decided, or the requester has withdrawn.
    #[signal(name = "changed")]
    pub fn changed(&mut self, _ctx: &mut SyncWorkflowContext<Self>, _input: ()) {
        self.changed = true;
    }
}
