//! Whether someone can get roles in an application and client.

use diesel::prelude::*;
use placet_domain::access::eligibility::{ClosedClients, Eligibility};
use placet_domain::catalog::application::Application;
use placet_domain::{ClientId, Named, PersonId};

use crate::db::schema::clients;
use crate::db::transaction::Tx;
use crate::{Result, Store};

impl Tx<'_> {
    pub(crate) fn closed_clients(&mut self) -> Result<ClosedClients> {
        let closed = clients::table.filter(clients::is_closed).select((clients::id, clients::name));
        let named = |(id, name): (String, String)| Ok(Named { id: id.parse()?, name });
        closed.load(self.conn)?.into_iter().map(named).collect::<Result<_>>().map(ClosedClients)
    }

    pub(crate) fn eligibility(&mut self, person: &PersonId) -> Result<Eligibility> {
        Ok(Eligibility { closed: self.closed_clients()?, profile: self.profile(person)? })
    }

    /// The gate asks too. Asking earlier tells the person who is waiting for an answer.
    pub(crate) fn require_eligible(
        &mut self,
        person: &PersonId,
        application: &Application,
        client: &ClientId,
    ) -> Result<()> {
        let closed = self.closed_clients()?;
        if closed.restrict(application, client) {
            closed.check(&self.profile(person)?, application, client)?;
        }
        Ok(())
    }
}

impl Store {
    /// The caller has made sure that the viewer may ask for this person.
    pub fn eligibility(&self, person: &PersonId) -> Result<Eligibility> {
        self.snapshot(|tx| tx.eligibility(person))
    }
}
