//! The steps of a long import, and of a directory's sync.

pub mod sync;

use std::sync::Arc;

use placet_domain::{Actor, DirectoryId, ImportId, Timestamp};
use temporalio_macros::activities;
use temporalio_sdk::activities::{ActivityContext, ActivityError};

use crate::{Activities, from_store, retry, with_heartbeats};

pub struct IntakeActivities(pub(crate) Arc<Activities>);

#[activities]
impl IntakeActivities {
    #[activity(name = "carry_on_import")]
    pub async fn carry_on_import(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: ImportId,
    ) -> Result<Option<Timestamp>, ActivityError> {
        self.0.store.carry_on_import(&Actor::System, &id).map_err(from_store)
    }

    /// Makes the run that is due, if any. Gives the seconds until the next, or `None` if there is to be none.
    #[activity(name = "sync_directory")]
    pub async fn sync_directory(
        self: Arc<Self>,
        ctx: ActivityContext,
        id: DirectoryId,
    ) -> Result<Option<i64>, ActivityError> {
        let store = &self.0.store;
        let next = with_heartbeats(&ctx, sync::run_next(store, &self.0.keys, &id))
            .await
            .map_err(|cause| retry("the sync failed", cause))?;
        Ok(next.map(|at| at.since(store.now()).as_secs_f64().ceil() as i64))
    }
}
