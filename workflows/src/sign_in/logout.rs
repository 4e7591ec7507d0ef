//! Logout: end a sign-in at an application when one of its roles runs out, and tell the application
//! of any end. Each sign-in has a workflow of its own, so a dead application holds up no other.

use placet_activities::sign_in::SignInActivities;
use placet_domain::AppSessionId;
use placet_domain::sign_in::app_session::Progress;
use temporalio_macros::{workflow, workflow_methods};
use temporalio_sdk::{SyncWorkflowContext, WorkflowContext, WorkflowResult};

use crate::steps::{by_http, in_store, now, wait};

#[workflow]
#[derive(Default)]
pub struct Logout {
    changed: bool,
}

#[workflow_methods]
impl Logout {
    #[run(name = "logout")]
    pub async fn run(ctx: &mut WorkflowContext<Self>, sign_in: AppSessionId) -> WorkflowResult<()> {
        loop {
            ctx.state_mut(|this| this.changed = false);
            match ctx
                .execute_activity(SignInActivities::read_logout_progress, sign_in.clone(), in_store())
                .await?
            {
                Progress::RoleEnds(at) | Progress::NoticeDue(at) if now(ctx)? < at => {
                    wait(ctx, |this| this.changed, at).await?
                }
                Progress::RoleEnds(at) => {
                    ctx.execute_activity(
                        SignInActivities::end_lapsed_roles,
                        (sign_in.clone(), at),
                        in_store(),
                    )
                    .await?
                }
                Progress::NoticeDue(_) => {
                    ctx.execute_activity(SignInActivities::send_logout_notice, sign_in.clone(), by_http())
                        .await?
                }
                Progress::Done if ctx.state(|this| this.changed) => {}
                Progress::Done => return Ok(()),
            }
        }
    }

    /// The sign-in has ended or been renewed, or the browser has carried the notice.
    #[signal(name = "changed")]
    pub fn changed(&mut self, _ctx: &mut SyncWorkflowContext<Self>, _input: ()) {
        self.changed = true;
    }
}
