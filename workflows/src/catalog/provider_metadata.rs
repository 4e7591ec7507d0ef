//! Fetches a SAML provider's metadata again and again, for as long as its entry gives an address.

use placet_activities::catalog::CatalogActivities;
use placet_domain::UpstreamId;
use temporalio_macros::{workflow, workflow_methods};
use temporalio_sdk::{SyncWorkflowContext, WorkflowContext, WorkflowResult};

use crate::steps::{by_http, has_room, now, wait};

#[workflow]
#[derive(Default)]
pub struct ProviderMetadata {
    changed: bool,
}

#[workflow_methods]
impl ProviderMetadata {
    #[run(name = "provider-metadata")]
    pub async fn run(ctx: &mut WorkflowContext<Self>, provider: UpstreamId) -> WorkflowResult<()> {
        while has_room(ctx) {
            ctx.state_mut(|this| this.changed = false);
            match ctx
                .execute_activity(CatalogActivities::refresh_metadata, provider.clone(), by_http())
                .await?
            {
                Some(pause) => wait(ctx, |this| this.changed, now(ctx)? + pause).await?,
                None if ctx.state(|this| this.changed) => {}
                None => return Ok(()),
            }
        }
        ctx.continue_as_new(provider, Default::default()).map(|never| match never {})
    }

    /// The entry has been saved, or one of the provider's answers did not verify.
    #[signal(name = "changed")]
    pub fn changed(&mut self, _ctx: &mut SyncWorkflowContext<Self>, _input: ()) {
        self.changed = true;
    }
}
