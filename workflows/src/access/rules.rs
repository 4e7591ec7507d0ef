//! Applies the rules to many people, a batch at a time, and tries again what a conflict stood in the way of.

use placet_activities::access::AccessActivities;
use placet_domain::Span;
use temporalio_macros::{workflow, workflow_methods};
use temporalio_sdk::{SyncWorkflowContext, WorkflowContext, WorkflowResult};

use crate::steps::{has_room, in_store, now, wait};

#[workflow]
#[derive(Default)]
pub struct Rules {
    changed: bool,
}

#[workflow_methods]
impl Rules {
    #[run(name = "rules")]
    pub async fn run(ctx: &mut WorkflowContext<Self>, subject: String) -> WorkflowResult<()> {
        while has_room(ctx) {
            ctx.state_mut(|this| this.changed = false);
            match ctx.execute_activity(AccessActivities::work_on_rules, (), in_store()).await? {
                Some(pause) => wait(ctx, |this| this.changed, now(ctx)? + Span::seconds(pause)).await?,
                None if ctx.state(|this| this.changed) => {}
                None => return Ok(()),
            }
        }
        ctx.continue_as_new(subject, Default::default()).map(|never| match never {})
    }

    #[signal(name = "changed")]
    pub fn changed(&mut self, _ctx: &mut SyncWorkflowContext<Self>, _input: ()) {
        self.changed = true;
    }
}
