//! Telling applications that a sign-in has ended.

mod logout_notice;

use std::sync::Arc;

use placet_domain::sign_in::app_session;
use placet_domain::{Actor, AppSessionId, Timestamp};
use temporalio_macros::activities;
use temporalio_sdk::activities::{ActivityContext, ActivityError};

pub(crate) use self::sign_in_activities::*;
use crate::{Activities, from_store};

pub struct SignInActivities(pub(crate) Arc<Activities>);

#[activities]
impl SignInActivities {
    #[activity(name = "read_logout_progress")]
    pub async fn read_logout_progress(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: AppSessionId,
    ) -> Result<app_session::Progress, ActivityError> {
        self.0.store.logout_progress(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "end_lapsed_roles")]
    pub async fn end_lapsed_roles(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: AppSessionId,
        at: Timestamp,
    ) -> Result<(), ActivityError> {
        self.0.store.end_lapsed_roles(&Actor::System, &id, at).map_err(from_store)
    }

    #[activity(name = "send_logout_notice")]
    pub async fn send_logout_notice(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: AppSessionId,
    ) -> Result<(), ActivityError> {
        self.0.notify(&id).await
    }
}
