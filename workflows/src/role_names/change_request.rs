//! A case of the Change Request Board: ask its members, remind them, and make the change that they approve.

use placet_activities::role_names::RoleNamesActivities;
use placet_domain::ChangeId;
use placet_domain::access::request::progress::Progress;
use placet_domain::journal::mail::About;
use placet_domain::journal::process::ProcessKind;
use temporalio_macros::{workflow, workflow_methods};
use temporalio_sdk::{SyncWorkflowContext, WorkflowContext, WorkflowResult};

use crate::mails::Mails;
use crate::steps::{in_store, now};

#[workflow]
#[derive(Default)]
pub struct ChangeRequest {
    changed: bool,
}

#[workflow_methods]
impl ChangeRequest {
    #[run(name = "change-request")]
    pub async fn run(ctx: &mut WorkflowContext<Self>, case: ChangeId) -> WorkflowResult<()> {
        let mut mails = Mails::new(ctx, About::Change(case.clone()));
        loop {
            ctx.state_mut(|this| this.changed = false);
            match ctx
                .execute_activity(RoleNamesActivities::read_change_progress, case.clone(), in_store())
                .await?
            {
                Progress::Waiting(vote) if now(ctx)? < vote.expires_at => {
                    mails.ask(&vote, |this| this.changed).await?
                }
                Progress::Waiting(_) => {
                    ctx.execute_activity(RoleNamesActivities::expire_change, case.clone(), in_store()).await?
                }
                Progress::Approved => {
                    break ctx
                        .execute_activity(RoleNamesActivities::carry_out_change, case, in_store())
                        .await?;
                }
                Progress::Closed => break,
            }
        }
        mails.conclude(ProcessKind::ChangeRequest).await
    }

    /// The vote is decided, or the proposer has withdrawn.
    #[signal(name = "changed")]
    pub fn changed(&mut self, _ctx: &mut SyncWorkflowContext<Self>, _input: ()) {
        self.changed = true;
    }
}
