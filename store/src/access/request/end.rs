//! Ends all access of a person who leaves, or to an application that is retired. Nothing brings it back.

use diesel::prelude::*;
use placet_domain::access::gate::Reason;
use placet_domain::access::request::State;
use placet_domain::journal::process::ProcessKind;
use placet_domain::{Actor, ApplicationId, PersonId};
use serde_json::json;

use crate::Result;
use crate::access::gate::BATCH;
use crate::access::grant::is_live;
use crate::db::schema::{access_requests as requests, campaigns, grants};
use crate::db::transaction::{Hold, Tx};

impl Tx<'_> {
    pub(crate) fn end_access_of(&mut self, actor: &Actor, person: &PersonId) -> Result<()> {
        self.lock_person(person)?;
        let own = requests::table
            .filter(requests::person_id.eq(person.as_str()))
            .select(requests::id)
            .load(self.conn)?;
        self.end_requests(actor, own, "disabled")?;
        let live = grants::table.filter(grants::person_id.eq(person.as_str())).filter(is_live!(self.now));
        let ids: Vec<String> = live.select(grants::id).load(self.conn)?;
        ids.chunks(BATCH).try_for_each(|batch| self.take(actor, Reason::Disabled, batch))?;
        self.audit(actor, "person.access-ended", person, json!({ "grants": ids.len() }))
    }

    pub(crate) fn end_access_to(&mut self, actor: &Actor, application: &ApplicationId) -> Result<()> {
        let (id, now) = (application.as_str(), self.now.millis());
        let own = requests::table.filter(requests::application_id.eq(id));
        let open = own.filter(requests::state.eq_any(State::OPEN.map(<&str>::from)));
        let open = open.order(requests::person_id).select(requests::id).load(self.conn)?;
        self.end_requests(actor, open, "retired")?;
        self.hold_roles(application, Hold::Alone)?;
        let live = grants::table.filter(grants::application_id.eq(id)).filter(is_live!(self.now));
        diesel::update(own.filter(requests::id.nullable().eq_any(live.select(grants::request_id))))
            .set(requests::revoked_at.eq(now))
            .execute(self.conn)?;
        let ids: Vec<String> = live.select(grants::id).load(self.conn)?;
        ids.chunks(BATCH).try_for_each(|batch| self.take(actor, Reason::Retired, batch))?;
        let running =
            campaigns::table.filter(campaigns::application_id.eq(id)).filter(campaigns::closed_at.is_null());
        for (campaign, lead) in
            running.select((campaigns::id, campaigns::move_id)).load::<(String, Option<String>)>(self.conn)?
        {
            self.wake(&ProcessKind::Campaign.of(&lead.unwrap_or(campaign)))?;
        }
        self.audit(actor, "application.access-ended", application, json!({ "grants": ids.len() }))
    }

    fn end_requests(&mut self, actor: &Actor, ids: Vec<String>, cause: &str) -> Result<()> {
        ids.iter().try_for_each(|id| {
            self.change_case(&id.parse()?, |tx, case| {
                if case.end(tx.now) {
                    tx.audit(actor, "request.ended", id, json!({ "cause": cause }))?;
                    tx.wake_if_open(&case.request.process())?;
                    tx.wake_if_open(&ProcessKind::Relogin.of(id))?;
                }
                Ok(())
            })
        })
    }
}
