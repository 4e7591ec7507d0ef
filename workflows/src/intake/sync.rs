//! Reads one directory: on its schedule, and whenever somebody asks.

use placet_activities::intake::IntakeActivities;
use placet_domain::{DirectoryId, Span};
use temporalio_macros::{workflow, workflow_methods};
use temporalio_sdk::{SyncWorkflowContext, WorkflowContext, WorkflowResult};

use crate::steps::{at_length, has_room, now, wait};

#[workflow]
#[derive(Default)]
pub struct DirectorySync {
    changed: bool,
}

#[workflow_methods]
impl DirectorySync {
    #[run(name = "sync")]
    pub async fn run(ctx: &mut WorkflowContext<Self>, directory: DirectoryId) -> WorkflowResult<()> {
        while has_room(ctx) {
            ctx.state_mut(|this| this.changed = false);
            match ctx
                .execute_activity(IntakeActivities::sync_directory, directory.clone(), at_length())
                .await?
            {
                Some(pause) => wait(ctx, |this| this.changed, now(ctx)? + Span::seconds(pause)).await?,
                None if ctx.state(|this| this.changed) => {}
                None => return Ok(()),
            }
        }
        ctx.continue_as_new(directory, Default::default()).map(|never| match never {})
    }

    /// A run has been asked for, or the entry has been saved.
    #[signal(name = "changed")]
    pub fn changed(&mut self, _ctx: &mut SyncWorkflowContext<Self>, _input: ()) {
        self.changed = true;
    }
}
