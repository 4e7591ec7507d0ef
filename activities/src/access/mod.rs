//! The steps of requests, grants and access reviews.

use std::sync::Arc;

use placet_domain::access::request::progress::{AwaitedSignIn, OpenStage, Progress};
use placet_domain::journal::mail::Letter;
use placet_domain::{Actor, ApplicationId, CampaignId, RequestId, Timestamp};
use temporalio_macros::activities;
use temporalio_sdk::activities::{ActivityContext, ActivityError};

pub(crate) use self::access_activities::*;
use crate::{Activities, from_store};

pub struct AccessActivities(pub(crate) Arc<Activities>);

#[activities]
impl AccessActivities {
    /// Gives the seconds until the next batch. With a time, any difference between the clocks would slow every batch.
    #[activity(name = "work_on_rules")]
    pub async fn work_on_rules(
        self: Arc<Self>,
        _ctx: ActivityContext,
        _input: (),
    ) -> Result<Option<i64>, ActivityError> {
        let next = self.0.store.work_on_rules(&Actor::System).map_err(from_store)?;
        Ok(next.map(|at| ((at.millis() - self.0.store.now().millis()).max(0) + 999) / 1000))
    }

    #[activity(name = "disable_past_end_date")]
    pub async fn disable_past_end_date(
        self: Arc<Self>,
        _ctx: ActivityContext,
        at: Timestamp,
    ) -> Result<bool, ActivityError> {
        self.0.store.disable_past_end_date(&Actor::System, at).map_err(from_store)
    }

    #[activity(name = "read_progress")]
    pub async fn read_progress(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RequestId,
    ) -> Result<Progress, ActivityError> {
        self.0.store.progress(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "expire_request")]
    pub async fn expire_request(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RequestId,
    ) -> Result<(), ActivityError> {
        self.0.store.expire(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "escalate_request")]
    pub async fn escalate_request(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RequestId,
        stage: usize,
    ) -> Result<(), ActivityError> {
        self.0.store.escalate(&Actor::System, &id, stage).map_err(from_store)
    }

    #[activity(name = "grant_roles")]
    pub async fn grant_roles(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RequestId,
    ) -> Result<(), ActivityError> {
        self.0.store.grant(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "read_awaited_sign_in")]
    pub async fn read_awaited_sign_in(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RequestId,
    ) -> Result<Option<AwaitedSignIn>, ActivityError> {
        Ok(self.0.store.case(&Actor::System, &id).map_err(from_store)?.request.awaited_sign_in())
    }

    #[activity(name = "end_relogin")]
    pub async fn end_relogin(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RequestId,
    ) -> Result<(), ActivityError> {
        self.0.store.end_relogin(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "read_due_warnings")]
    pub async fn read_due_warnings(
        self: Arc<Self>,
        _ctx: ActivityContext,
        at: Timestamp,
    ) -> Result<Vec<Letter>, ActivityError> {
        self.0.store.due_warnings(&Actor::System, at).map_err(from_store)
    }

    #[activity(name = "mark_warned")]
    pub async fn mark_warned(
        self: Arc<Self>,
        _ctx: ActivityContext,
        letters: Vec<Letter>,
    ) -> Result<(), ActivityError> {
        self.0.store.mark_warned(&Actor::System, &letters).map_err(from_store)
    }

    #[activity(name = "read_campaign_progress")]
    pub async fn read_campaign_progress(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: CampaignId,
    ) -> Result<Option<OpenStage>, ActivityError> {
        self.0.store.campaign_progress(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "settle_unanswered")]
    pub async fn settle_unanswered(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: CampaignId,
    ) -> Result<(), ActivityError> {
        self.0.store.settle_unanswered(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "read_next_campaign")]
    pub async fn read_next_campaign(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: ApplicationId,
    ) -> Result<Option<Timestamp>, ActivityError> {
        self.0.store.campaign_schedule_progress(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "start_scheduled_campaign")]
    pub async fn start_scheduled_campaign(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: ApplicationId,
        at: Timestamp,
    ) -> Result<(), ActivityError> {
        self.0.store.start_scheduled_campaign(&Actor::System, &id, at).map_err(from_store)
    }
}
