//! The steps of the weekly review, the board's cases and renames.

use std::sync::Arc;

use placet_domain::access::request::progress::Progress;
use placet_domain::role_names::rename;
use placet_domain::{Actor, ChangeId, RenameId, Timestamp};
use temporalio_macros::activities;
use temporalio_sdk::activities::{ActivityContext, ActivityError};

pub(crate) use self::role_names_activities::*;
use crate::{Activities, from_store};

pub struct RoleNamesActivities(pub(crate) Arc<Activities>);

#[activities]
impl RoleNamesActivities {
    #[activity(name = "start_due_review")]
    pub async fn start_due_review(
        self: Arc<Self>,
        _ctx: ActivityContext,
        at: Timestamp,
    ) -> Result<(), ActivityError> {
        self.0.store.start_due_review(&Actor::System, &self.0.review_schedule, at).map_err(from_store)
    }

    #[activity(name = "read_change_progress")]
    pub async fn read_change_progress(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: ChangeId,
    ) -> Result<Progress, ActivityError> {
        Ok(self.0.store.change_request(&Actor::System, &id).map_err(from_store)?.progress())
    }

    #[activity(name = "expire_change")]
    pub async fn expire_change(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: ChangeId,
    ) -> Result<(), ActivityError> {
        self.0.store.expire_change(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "carry_out_change")]
    pub async fn carry_out_change(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: ChangeId,
    ) -> Result<(), ActivityError> {
        self.0.store.carry_out(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "read_rename_progress")]
    pub async fn read_rename_progress(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RenameId,
    ) -> Result<rename::Progress, ActivityError> {
        Ok(self.0.store.rename(&Actor::System, &id).map_err(from_store)?.progress())
    }

    #[activity(name = "expire_rename")]
    pub async fn expire_rename(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RenameId,
        stage: usize,
    ) -> Result<(), ActivityError> {
        self.0.store.expire_rename(&Actor::System, &id, stage).map_err(from_store)
    }

    #[activity(name = "rewrite_grants")]
    pub async fn rewrite_grants(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RenameId,
    ) -> Result<(), ActivityError> {
        self.0.store.rewrite_grants(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "retire_old_name")]
    pub async fn retire_old_name(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RenameId,
    ) -> Result<(), ActivityError> {
        self.0.store.retire_old_name(&Actor::System, &id).map_err(from_store)
    }

    #[activity(name = "restore_grants")]
    pub async fn restore_grants(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: RenameId,
    ) -> Result<(), ActivityError> {
        self.0.store.restore_grants(&Actor::System, &id).map_err(from_store)
    }
}
