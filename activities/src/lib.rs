//! Temporal activities: effects that are safe to repeat. What goes in and comes out is recorded in
//! histories, so it holds ids and times only, and an activity keeps its name for good.

mod letter;
pub mod logout_notice;
pub mod mailer;

use std::sync::Arc;

use placet_domain::access_request::progress::{AwaitedSignIn, Progress};
use placet_domain::mail::Letter;
use placet_domain::process::ProcessKind;
use placet_domain::{Actor, AppSessionId, RequestId, Timestamp, app_session};
use placet_federation::keys::Keys;
use placet_store::Store;
use placet_templates::Templates;
use temporalio_macros::activities;
use temporalio_sdk::ApplicationFailure;
use temporalio_sdk::activities::{ActivityContext, ActivityError};

use self::mailer::Mailer;

#[derive(Clone)]
pub struct Activities {
    pub store: Store,
    pub templates: Arc<Templates>,
    pub mailer: Arc<Mailer>,
    pub keys: Arc<Keys>,
    pub http: reqwest::Client,
    pub public_url: String,
}

#[activities]
impl Activities {
    #[activity(name = "read_progress")]
    pub async fn read_progress(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RequestId,
    ) -> Result<Progress, ActivityError> {
        Ok(self.store.case(&Actor::System, &id).map_err(from_store)?.progress())
    }

    #[activity(name = "expire_request")]
    pub async fn expire_request(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RequestId,
    ) -> Result<(), ActivityError> {
        self.store.expire(&Actor::System, &id).map_err(from_store)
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

    #[activity(name = "tell_requester")]
    pub async fn tell_requester(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RequestId,
    ) -> Result<(), ActivityError> {
        let to = self.store.case(&Actor::System, &id).map_err(from_store)?.request.person.id;
        self.post(&Letter { request: id, to, occasion: placet_domain::mail::Occasion::Outcome }).await
    }

    #[activity(name = "end_approval")]
    pub async fn end_approval(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RequestId,
    ) -> Result<(), ActivityError> {
        self.store.close_process(&Actor::System, &ProcessKind::Approval.of(&id)).map_err(from_store)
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
        placet_store::Error::Failed(cause) => retry("the store failed", cause),
        placet_store::Error::Refused(refusal) => {
            tracing::error!(%refusal, "the store refused a workflow's step");
            ActivityError::application(ApplicationFailure::non_retryable("the store refused the step"))
        }
    }
}
