//! Re-login: after a grant, wait for the sign-in that carries the roles to the application.

use placet_activities::access::AccessActivities;
use placet_activities::journal::JournalActivities;
use placet_domain::RequestId;
use placet_domain::journal::mail::{About, Letter, Occasion};
use temporalio_macros::{workflow, workflow_methods};
use temporalio_sdk::{SyncWorkflowContext, WorkflowContext, WorkflowResult};

use crate::steps::{by_mail, in_store, now, wait};

#[workflow]
#[derive(Default)]
pub struct Relogin {
    changed: bool,
}

#[workflow_methods]
impl Relogin {
    #[run(name = "relogin")]
    pub async fn run(ctx: &mut WorkflowContext<Self>, request: RequestId) -> WorkflowResult<()> {
        let mut reminded = false;
        loop {
            ctx.state_mut(|this| this.changed = false);
            let awaited = ctx
                .execute_activity(AccessActivities::read_awaited_sign_in, request.clone(), in_store())
                .await?;
            let now = now(ctx)?;
            let Some(awaited) = awaited.filter(|awaited| now < awaited.give_up_at) else { break };

            match awaited.remind_at.filter(|_| !reminded) {
                Some(due) if due <= now => {
                    let letter = Letter {
                        about: About::Request(request.clone()),
                        to: awaited.person,
                        occasion: Occasion::SignInAgain,
                    };
                    ctx.execute_activity(JournalActivities::send_letter, letter, by_mail()).await?;
                    reminded = true;
                }
                reminder => wait(ctx, |this| this.changed, reminder.unwrap_or(awaited.give_up_at)).await?,
            }
        }
        Ok(ctx.execute_activity(AccessActivities::end_relogin, request, in_store()).await?)
    }

    /// A sign-in has carried the roles, or they have been revoked.
    #[signal(name = "changed")]
    pub fn changed(&mut self, _ctx: &mut SyncWorkflowContext<Self>, _input: ()) {
        self.changed = true;
    }
}
