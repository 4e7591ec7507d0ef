//! The step of a long import.

use std::sync::Arc;

use placet_domain::{Actor, ImportId, Timestamp};
use temporalio_macros::activities;
use temporalio_sdk::activities::{ActivityContext, ActivityError};

use crate::{Activities, from_store};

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
}
