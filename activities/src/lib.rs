//! Temporal activities: effects that are safe to repeat. What goes in and comes out is recorded in
//! histories, so it holds ids and times only, and an activity keeps its name for good.

pub mod http;
mod letter;
mod logout_notice;
pub mod mailer;
mod turns;
mod webhook;

use std::collections::BTreeSet;
use std::sync::Arc;

use futures::future::join_all;

use placet_domain::access::request::progress::{AwaitedSignIn, OpenStage, Progress};
use placet_domain::journal::mail::{About, Letter, Occasion};
use placet_domain::journal::process::Process;
use placet_domain::role_names::rename;
use placet_domain::role_names::schedule::Schedule;
use placet_domain::sign_in::app_session;
use placet_domain::{
    Actor, AppSessionId, ApplicationId, CampaignId, ChangeId, DeliveryId, PersonId, RenameId, RequestId,
    Span, Timestamp,
};
use placet_federation::keys::Keys;
use placet_store::Store;
use placet_templates::Templates;
use temporalio_macros::activities;
use temporalio_sdk::ApplicationFailure;
use temporalio_sdk::activities::{ActivityContext, ActivityError};

use self::mailer::Mailer;

const FEW_MAILS: usize = 4;

#[derive(Clone)]
pub struct Activities {
    pub store: Store,
    pub templates: Arc<Templates>,
    pub mailer: Arc<Mailer>,
    pub keys: Arc<Keys>,
    pub http: reqwest::Client,
    /// Reaches no private address.
    pub public_http: reqwest::Client,
    pub public_url: String,
    pub review_schedule: Schedule,
}

#[activities]
impl Activities {
    #[activity(name = "read_progress")]
    pub async fn read_progress(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RequestId,
    ) -> Result<Progress, ActivityError> {
        self.store.progress(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "expire_request")]
    pub async fn expire_request(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RequestId,
    ) -> Result<(), ActivityError> {
        self.store.expire(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "escalate_request")]
    pub async fn escalate_request(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RequestId,
        stage: usize,
    ) -> Result<(), ActivityError> {
        self.store.escalate(&Actor::System, &id, stage).map_err(from_store)
    }

    #[activity(name = "grant_roles")]
    pub async fn grant_roles(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RequestId,
    ) -> Result<(), ActivityError> {
        self.store.grant(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "send_letter")]
    pub async fn send_letter(
        self: Arc<Self>,
        _ctx: ActivityContext,
        letter: Letter,
    ) -> Result<(), ActivityError> {
        self.post(&letter).await
    }

    /// A deferred letter goes on in a workflow of its own, and holds up no other.
    #[activity(name = "send_or_pass_on")]
    pub async fn send_or_pass_on(
        self: Arc<Self>,
        _ctx: ActivityContext,
        letter: Letter,
    ) -> Result<(), ActivityError> {
        match self.post(&letter).await {
            Err(_) if self.store.pass_on_deferred(&Actor::System, &letter).map_err(from_store)? => Ok(()),
            outcome => outcome,
        }
    }

    #[activity(name = "send_letter_again")]
    pub async fn send_letter_again(
        self: Arc<Self>,
        _ctx: ActivityContext,
        key: String,
    ) -> Result<(), ActivityError> {
        match self.store.letter(&key).map_err(from_store)? {
            Some(letter) => self.post(&letter).await,
            None => Ok(()),
        }
    }

    #[activity(name = "deliver_webhook")]
    pub async fn deliver_webhook(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: DeliveryId,
    ) -> Result<Option<Span>, ActivityError> {
        self.deliver_event(&id).await
    }

    #[activity(name = "read_audience")]
    pub async fn read_audience(
        self: Arc<Self>,
        _ctx: ActivityContext,
        about: About,
    ) -> Result<Vec<PersonId>, ActivityError> {
        self.audience(&about).map_err(from_store)
    }

    /// Mails the outcome and closes the process, unless that takes many mails or one of them does not go at once.
    #[activity(name = "try_to_conclude")]
    pub async fn try_to_conclude(
        self: Arc<Self>,
        _ctx: ActivityContext,
        process: Process,
        about: About,
    ) -> Result<bool, ActivityError> {
        let audience = self.audience(&about).map_err(from_store)?;
        let letter = |to| Letter { about: about.clone(), to, occasion: Occasion::Outcome };
        let letters = Vec::from_iter(BTreeSet::from_iter(audience).into_iter().map(letter));
        if letters.len() > FEW_MAILS
            || join_all(letters.iter().map(|own| self.post(own))).await.iter().any(Result::is_err)
        {
            return Ok(false);
        }
        self.store.close_process(&Actor::System, &process).map_err(from_store).map(|()| true)
    }

    #[activity(name = "end_process")]
    pub async fn end_process(
        self: Arc<Self>,
        _ctx: ActivityContext,
        process: Process,
    ) -> Result<(), ActivityError> {
        self.store.close_process(&Actor::System, &process).map_err(from_store)
    }

    #[activity(name = "read_due_warnings")]
    pub async fn read_due_warnings(
        self: Arc<Self>,
        _ctx: ActivityContext,
        at: Timestamp,
    ) -> Result<Vec<Letter>, ActivityError> {
        self.store.due_warnings(&Actor::System, at).map_err(from_store)
    }

    #[activity(name = "mark_warned")]
    pub async fn mark_warned(
        self: Arc<Self>,
        _ctx: ActivityContext,
        letters: Vec<Letter>,
    ) -> Result<(), ActivityError> {
        self.store.mark_warned(&Actor::System, &letters).map_err(from_store)
    }

    #[activity(name = "read_campaign_progress")]
    pub async fn read_campaign_progress(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: CampaignId,
    ) -> Result<Option<OpenStage>, ActivityError> {
        self.store.campaign_progress(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "settle_unanswered")]
    pub async fn settle_unanswered(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: CampaignId,
    ) -> Result<(), ActivityError> {
        self.store.settle_unanswered(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "read_next_campaign")]
    pub async fn read_next_campaign(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: ApplicationId,
    ) -> Result<Option<Timestamp>, ActivityError> {
        self.store.campaign_schedule_progress(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "start_scheduled_campaign")]
    pub async fn start_scheduled_campaign(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: ApplicationId,
        at: Timestamp,
    ) -> Result<(), ActivityError> {
        self.store.start_scheduled_campaign(&Actor::System, &id, at).map_err(from_store)
    }

    #[activity(name = "start_due_review")]
    pub async fn start_due_review(
        self: Arc<Self>,
        _ctx: ActivityContext,
        at: Timestamp,
    ) -> Result<(), ActivityError> {
        self.store.start_due_review(&Actor::System, &self.review_schedule, at).map_err(from_store)
    }

    #[activity(name = "read_change_progress")]
    pub async fn read_change_progress(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: ChangeId,
    ) -> Result<Progress, ActivityError> {
        Ok(self.store.change_request(&Actor::System, &id).map_err(from_store)?.progress())
    }

    #[activity(name = "expire_change")]
    pub async fn expire_change(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: ChangeId,
    ) -> Result<(), ActivityError> {
        self.store.expire_change(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "carry_out_change")]
    pub async fn carry_out_change(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: ChangeId,
    ) -> Result<(), ActivityError> {
        self.store.carry_out(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "read_rename_progress")]
    pub async fn read_rename_progress(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RenameId,
    ) -> Result<rename::Progress, ActivityError> {
        Ok(self.store.rename(&Actor::System, &id).map_err(from_store)?.progress())
    }

    #[activity(name = "expire_rename")]
    pub async fn expire_rename(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RenameId,
        stage: usize,
    ) -> Result<(), ActivityError> {
        self.store.expire_rename(&Actor::System, &id, stage).map_err(from_store)
    }

    #[activity(name = "rewrite_grants")]
    pub async fn rewrite_grants(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RenameId,
    ) -> Result<(), ActivityError> {
        self.store.rewrite_grants(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "retire_old_name")]
    pub async fn retire_old_name(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RenameId,
    ) -> Result<(), ActivityError> {
        self.store.retire_old_name(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "restore_grants")]
    pub async fn restore_grants(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RenameId,
    ) -> Result<(), ActivityError> {
        self.store.restore_grants(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "read_awaited_sign_in")]
    pub async fn read_awaited_sign_in(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RequestId,
    ) -> Result<Option<AwaitedSignIn>, ActivityError> {
        Ok(self.store.case(&Actor::System, &id).map_err(from_store)?.request.awaited_sign_in())
    }

    #[activity(name = "end_relogin")]
    pub async fn end_relogin(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RequestId,
    ) -> Result<(), ActivityError> {
        self.store.end_relogin(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "read_logout_progress")]
    pub async fn read_logout_progress(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: AppSessionId,
    ) -> Result<app_session::Progress, ActivityError> {
        self.store.logout_progress(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "end_lapsed_roles")]
    pub async fn end_lapsed_roles(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: AppSessionId,
        at: Timestamp,
    ) -> Result<(), ActivityError> {
        self.store.end_lapsed_roles(&Actor::System, &id, at).map_err(from_store)
    }

    #[activity(name = "send_logout_notice")]
    pub async fn send_logout_notice(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: AppSessionId,
    ) -> Result<(), ActivityError> {
        self.notify(&id).await
    }
}

/// The cause goes to the log. The history gets only `summary`, because a cause can quote personal data.
fn retry(summary: &'static str, cause: impl std::fmt::Display) -> ActivityError {
    tracing::warn!(%cause, "{summary}; will try again");
    ActivityError::application(ApplicationFailure::new(summary))
}

fn from_store(error: placet_store::Error) -> ActivityError {
    match error {
        placet_store::Error::Unfit(cause) => retry("the store failed", cause),
        placet_store::Error::Failed(cause) => retry("the store failed", cause),
        placet_store::Error::Refused(refusal) => {
            tracing::error!(%refusal, "the store refused a workflow's step");
            ActivityError::application(ApplicationFailure::non_retryable("the store refused the step"))
        }
    }
}
