//! Delivers one event to an application, with growing pauses until it is taken or given up.

use placet_activities::journal::JournalActivities;
use placet_domain::DeliveryId;
use temporalio_macros::{workflow, workflow_methods};
use temporalio_sdk::{SyncWorkflowContext, WorkflowContext, WorkflowResult};

use crate::steps::{by_http, now, wait};

#[workflow]
#[derive(Default)]
pub struct Webhook {
    changed: bool,
}

#[workflow_methods]
impl Webhook {
    #[run(name = "webhook")]
    pub async fn run(ctx: &mut WorkflowContext<Self>, delivery: DeliveryId) -> WorkflowResult<()> {
        loop {
            ctx.state_mut(|this| this.changed = false);
            match ctx
                .execute_activity(JournalActivities::deliver_webhook, delivery.clone(), by_http())
                .await?
            {
                Some(pause) => wait(ctx, |this| this.changed, now(ctx)? + pause).await?,
                None if ctx.state(|this| this.changed) => {}
                None => return Ok(()),
            }
        }
    }

    /// An administrator wants it sent again now.
    #[signal(name = "changed")]
    pub fn changed(&mut self, _ctx: &mut SyncWorkflowContext<Self>, _input: ()) {
        self.changed = true;
    }
}
