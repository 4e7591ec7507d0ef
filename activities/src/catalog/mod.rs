//! Keeping the providers' metadata up to date.

use std::sync::Arc;

use placet_domain::{Actor, Span, UpstreamId};
use placet_federation::upstream::metadata;
use temporalio_macros::activities;
use temporalio_sdk::activities::{ActivityContext, ActivityError};

use crate::{Activities, from_store};

const AFTER_SUCCESS: Span = Span::hours(1);
const AFTER_FAILURE: Span = Span::minutes(5);

pub struct CatalogActivities(pub(crate) Arc<Activities>);

#[activities]
impl CatalogActivities {
    /// Gives the pause until the next fetch, or `None` if the provider no longer has an address.
    #[activity(name = "refresh_metadata")]
    pub async fn refresh_metadata(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: UpstreamId,
    ) -> Result<Option<Span>, ActivityError> {
        let store = &self.0.store;
        let Some(current) = store.metadata_to_fetch(&Actor::System, &id).map_err(from_store)? else {
            return Ok(None);
        };
        let fetched = metadata::fetch(&current, &self.0.http, store.now()).await;
        if let Err(cause) = &fetched {
            tracing::warn!(provider = %id, %cause, "a provider's metadata could not be refreshed");
        }
        store.record_metadata(&Actor::System, &id, &current, &fetched).map_err(from_store)?;
        Ok(Some(if fetched.is_ok() { AFTER_SUCCESS } else { AFTER_FAILURE }))
    }
}
