//! BVA approval: ask the approvers, remind them, escalate, and carry out what they decide.

use placet_activities::access::AccessActivities;
use placet_domain::RequestId;
use placet_domain::access::request::progress::Progress;
use placet_domain::journal::mail::About;
use placet_domain::journal::process::ProcessKind;
use temporalio_macros::{workflow, workflow_methods};
use temporalio_sdk::{SyncWorkflowContext, WorkflowContext, WorkflowResult};

use crate::mails::Mails;
use crate::steps::{has_room, in_store, now};

#[workflow]
#[derive(Default)]
pub struct Approval {
    changed: bool,
}

#[workflow_methods]
impl Approval {
    #[run(name = "approval")]
    pub async fn run(ctx: &mut WorkflowContext<Self>, request: RequestId) -> WorkflowResult<()> {
        let mut mails = Mails::new(ctx, About::Request(request.clone()));
        while has_room(ctx) {
            ctx.state_mut(|this| this.changed = false);
            match ctx.execute_activity(AccessActivities::read_progress, request.clone(), in_store()).await? {
                Progress::Waiting(stage) if now(ctx)? >= stage.expires_at => {
                    ctx.execute_activity(AccessActivities::expire_request, request.clone(), in_store())
                        .await?
                }
                Progress::Waiting(stage) if stage.is_overdue(now(ctx)?) => {
                    ctx.execute_activity(
                        AccessActivities::escalate_request,
                        (request.clone(), stage.number),
                        in_store(),
                    )
                    .await?
                }
                Progress::Waiting(stage) => mails.ask(&stage, |this| this.changed).await?,
                Progress::Approved => {
                    ctx.execute_activity(AccessActivities::grant_roles, request, in_store()).await?;
                    return mails.conclude(ProcessKind::Approval).await;
                }
                Progress::Closed => return mails.conclude(ProcessKind::Approval).await,
            }
        }
        ctx.continue_as_new(request, Default::default()).map(|never| match never {})
    }

    /// Someone has decided, asked, answered, nudged or withdrawn, or the approvers have changed.
    #[signal(name = "changed")]
    pub fn changed(&mut self, _ctx: &mut SyncWorkflowContext<Self>, _input: ()) {
        self.changed = true;
    }
}
