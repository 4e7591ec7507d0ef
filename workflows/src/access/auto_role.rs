//! AutoRole: the policy grants at once, and nobody is mailed.

use placet_activities::access::AccessActivities;
use placet_domain::RequestId;
use temporalio_macros::{workflow, workflow_methods};
use temporalio_sdk::{WorkflowContext, WorkflowResult};

use crate::steps::in_store;

#[workflow]
#[derive(Default)]
pub struct AutoRole;

#[workflow_methods]
impl AutoRole {
    #[run(name = "auto-role")]
    pub async fn run(ctx: &mut WorkflowContext<Self>, request: RequestId) -> WorkflowResult<()> {
        Ok(ctx.execute_activity(AccessActivities::grant_roles, request, in_store()).await?)
    }
}
