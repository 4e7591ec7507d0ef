//! The pages of an access request.

pub mod bundle;
pub mod form;
pub mod page;

use placet_domain::access::request::{Case, State};
use placet_domain::{Actor, RequestId};

use crate::{App, Result};

pub const ENTRY: &str = "/_pep/accessRequest";
pub const CLOSING: &str = "/_pep/accessRequest/closing";

impl App {
    /// The case, after a moment's wait if the workflow is about to grant it.
    pub(crate) async fn outcome(&self, actor: &Actor, id: &RequestId) -> Result<Case> {
        self.await_workflow(|| Ok(self.store.case(actor, id)?), |case| case.request.state != State::Approved)
            .await
    }
}
