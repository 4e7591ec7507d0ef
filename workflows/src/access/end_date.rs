//! Waits for an end date, and disables everyone who still has it.

use placet_activities::access::AccessActivities;
use placet_domain::Timestamp;
use temporalio_macros::{workflow, workflow_methods};
use temporalio_sdk::{WorkflowContext, WorkflowResult};

use crate::steps::{has_room, in_store, wait};

#[workflow]
#[derive(Default)]
pub struct EndDate;

#[workflow_methods]
impl EndDate {
    #[run(name = "end-date")]
    pub async fn run(ctx: &mut WorkflowContext<Self>, at: Timestamp) -> WorkflowResult<()> {
        wait(ctx, |_| false, at).await?;
        while has_room(ctx) {
            if !ctx.execute_activity(AccessActivities::disable_past_end_date, at, in_store()).await? {
                return Ok(());
            }
        }
        ctx.continue_as_new(at, Default::default()).map(|never| match never {})
    }
}
