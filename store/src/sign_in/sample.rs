//! Sign-ins for the demo's history, which no browser has made.

use placet_domain::permission::Action;
use placet_domain::{Actor, ApplicationId, PersonId, RequestId};

use crate::{Result, Store};

impl Store {
    /// As if each person had just signed in to that application, and carried the roles of these requests.
    pub fn note_sample_sign_ins(
        &self,
        actor: &Actor,
        uses: &[(PersonId, ApplicationId)],
        carried: &[RequestId],
    ) -> Result<()> {
        actor.require(Action::RunProcess)?;
        self.write(|tx| {
            uses.iter().try_for_each(|(person, application)| tx.note_use(person, application))?;
            tx.mark_effective(actor, carried.iter())
        })
    }
}
