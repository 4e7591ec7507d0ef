//! Access reviews: ask the BVAs, remind them, settle what stays unanswered, and send the report.

use placet_activities::access::AccessActivities;
use placet_domain::journal::mail::About;
use placet_domain::journal::process::ProcessKind;
use placet_domain::{ApplicationId, CampaignId};
use temporalio_macros::{workflow, workflow_methods};
use temporalio_sdk::{SyncWorkflowContext, WorkflowContext, WorkflowResult};

use crate::mails::Mails;
use crate::steps::{has_room, in_store, now, wait};

#[workflow]
#[derive(Default)]
pub struct Campaign {
    changed: bool,
}

#[workflow_methods]
impl Campaign {
    #[run(name = "campaign")]
    pub async fn run(ctx: &mut WorkflowContext<Self>, campaign: CampaignId) -> WorkflowResult<()> {
        let mut mails = Mails::new(ctx, About::Campaign(campaign.clone()));
        while has_room(ctx) {
            ctx.state_mut(|this| this.changed = false);
            match ctx
                .execute_activity(AccessActivities::read_campaign_progress, campaign.clone(), in_store())
                .await?
            {
                Some(review) if now(ctx)? < review.expires_at => {
                    mails.ask(&review, |this| this.changed).await?
                }
                Some(_) => {
                    ctx.execute_activity(AccessActivities::settle_unanswered, campaign.clone(), in_store())
                        .await?
                }
                None => return mails.conclude(ProcessKind::Campaign).await,
            }
        }
        ctx.continue_as_new(campaign, Default::default()).map(|never| match never {})
    }

    /// The last grant has been reviewed.
    #[signal(name = "changed")]
    pub fn changed(&mut self, _ctx: &mut SyncWorkflowContext<Self>, _input: ()) {
        self.changed = true;
    }
}

/// Starts an application's campaigns, for as long as it has a schedule.
#[workflow]
#[derive(Default)]
pub struct CampaignSchedule {
    changed: bool,
}

#[workflow_methods]
impl CampaignSchedule {
    #[run(name = "campaign-schedule")]
    pub async fn run(ctx: &mut WorkflowContext<Self>, application: ApplicationId) -> WorkflowResult<()> {
        while has_room(ctx) {
            ctx.state_mut(|this| this.changed = false);
            match ctx
                .execute_activity(AccessActivities::read_next_campaign, application.clone(), in_store())
                .await?
            {
                Some(at) if now(ctx)? < at => wait(ctx, |this| this.changed, at).await?,
                Some(at) => {
                    ctx.execute_activity(
                        AccessActivities::start_scheduled_campaign,
                        (application.clone(), at),
                        in_store(),
                    )
                    .await?
                }
                None if ctx.state(|this| this.changed) => {}
                None => return Ok(()),
            }
        }
        ctx.continue_as_new(application, Default::default()).map(|never| match never {})
    }

    /// The schedule has been changed or removed.
    #[signal(name = "changed")]
    pub fn changed(&mut self, _ctx: &mut SyncWorkflowContext<Self>, _input: ()) {
        self.changed = true;
    }
}
