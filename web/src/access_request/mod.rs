//! The pages of an access request.

pub mod form;
pub mod page;

use std::time::Duration;

use placet_domain::access_request::{Case, State};
use placet_domain::process::EngineState;
use placet_domain::{Actor, Refusal, RequestId};
use tokio::time::{Instant, sleep};

use crate::{App, Result};

pub const ENTRY: &str = "/_pep/accessRequest";
pub const CLOSING: &str = "/_pep/accessRequest/closing";

/// How long a handler waits for the workflow before it answers "recorded".
const PATIENCE: Duration = Duration::from_secs(5);

/// An id that cannot exist is as unknown as one that does not.
pub fn request_id(text: &str) -> Result<RequestId> {
    Ok(text.parse().map_err(|_| Refusal::UnknownRequest)?)
}

impl App {
    /// The case, after a moment's wait if the workflow is about to grant it.
    pub(crate) async fn outcome(&self, actor: &Actor, id: &RequestId) -> Result<Case> {
        let began = Instant::now();
        loop {
            let case = self.store.case(actor, id)?;
            let in_vain = *self.engine.borrow() == EngineState::Down || began.elapsed() > PATIENCE;
            if case.request.state != State::Approved || in_vain {
                return Ok(case);
            }
            sleep(Duration::from_millis(10).max(began.elapsed() / 8)).await;
        }
    }
}
