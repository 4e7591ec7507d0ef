//! Finishes a long import that the command or the request which began it has left, or has died over.

use placet_activities::intake::IntakeActivities;
use placet_domain::ImportId;
use temporalio_macros::{workflow, workflow_methods};
use temporalio_sdk::{WorkflowContext, WorkflowResult};

use crate::steps::{has_room, in_store, wait};

#[workflow]
#[derive(Default)]
pub struct Import;

#[workflow_methods]
impl Import {
    #[run(name = "import")]
    pub async fn run(ctx: &mut WorkflowContext<Self>, id: ImportId) -> WorkflowResult<()> {
        while has_room(ctx) {
            match ctx.execute_activity(IntakeActivities::carry_on_import, id.clone(), in_store()).await? {
                Some(next) => wait(ctx, |_| false, next).await?,
                None => return Ok(()),
            }
        }
        ctx.continue_as_new(id, Default::default()).map(|never| match never {})
    }
}
