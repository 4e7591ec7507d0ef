//! Temporal activities: effects that are safe to repeat. What goes in and comes out is recorded in
//! histories, so it holds ids and times only, and an activity keeps its name for good.

pub mod access;
pub mod catalog;
pub mod http;
pub mod intake;
pub mod journal;
mod released;
pub mod role_names;
pub mod sign_in;

use std::sync::Arc;
use std::time::Duration;

use placet_domain::role_names::schedule::Schedule;
use placet_federation::keys::Keys;
use placet_store::Store;
use placet_templates::Templates;
use temporalio_sdk::ApplicationFailure;
use temporalio_sdk::activities::{ActivityContext, ActivityDefinitions, ActivityError, ActivityImplementer};

use self::journal::mailer::Mailer;
#[doc(hidden)]
pub use self::released::*;

const HEARTBEAT: Duration = Duration::from_secs(2);

/// What every activity works with.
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

impl ActivityImplementer for Activities {
    fn register_all(self: Arc<Self>, all: &mut ActivityDefinitions) {
        all.register_activities(access::AccessActivities(self.clone()))
            .register_activities(catalog::CatalogActivities(self.clone()))
            .register_activities(intake::IntakeActivities(self.clone()))
            .register_activities(journal::JournalActivities(self.clone()))
            .register_activities(role_names::RoleNamesActivities(self.clone()))
            .register_activities(sign_in::SignInActivities(self));
    }
}

/// A mail server or a directory may take minutes, and the engine must still notice within seconds that a worker has died.
async fn with_heartbeats<T>(ctx: &ActivityContext, work: impl Future<Output = T>) -> T {
    let mut work = std::pin::pin!(work);
    loop {
        match tokio::time::timeout(HEARTBEAT, &mut work).await {
            Ok(outcome) => return outcome,
            Err(_) => drop(ctx.record_heartbeat(()).await),
        }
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
