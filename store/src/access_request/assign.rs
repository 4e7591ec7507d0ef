//! Who is asked to decide, as stages begin and as people and policies change.

use diesel::prelude::*;
use placet_domain::access_request::{Case, State};
use placet_domain::{Actor, PersonId};
use serde_json::json;

use crate::Result;
use crate::schema::{access_requests as requests, assignments};
use crate::transaction::Tx;

impl Tx<'_> {
    /// Keeps the inboxes true: drops who is no longer awaited, and assigns a stage that has just begun.
    pub(super) fn update_assignments(&mut self, case: &Case) -> Result<()> {
        let (id, stage) = (case.request.id.as_str(), case.request.stage);
        let awaited: Vec<&str> = case.awaited().map(|approver| approver.id.as_str()).collect();
        let done = assignments::table
            .filter(assignments::request_id.eq(id))
            .filter(assignments::person_id.ne_all(awaited));
        diesel::update(done).set(assignments::awaited.eq(false)).execute(self.conn)?;

        if case.request.state == State::Pending
            && case.assignments.iter().all(|assignment| assignment.stage != stage)
        {
            self.assign(case)?;
        }
        Ok(())
    }

    /// Asks those who are eligible in the current stage and have not been asked. Says whether anything changed.
    fn assign(&mut self, case: &Case) -> Result<bool> {
        let listed =
            case.request.policy.stages.get(case.request.stage).map_or(&[][..], |stage| &stage.approvers);
        let active = self.active_people(listed)?;

        let administrators = self.administrators()?;
        let entitled: Vec<_> = case.current_approvers.iter().chain(&administrators).collect();
        let is_gone =
            |id: &&PersonId| active.iter().all(|person| person.id != **id) || !entitled.contains(id);
        let gone: Vec<_> = listed.iter().filter(is_gone).cloned().collect();
        // Whoever has lost the right is no longer reminded, and no longer sees the request.
        let dropped =
            case.awaited().map(|own| &own.id).filter(|id| gone.contains(id) || !entitled.contains(id));
        let dropped = assignments::table
            .filter(assignments::request_id.eq(case.request.id.as_str()))
            .filter(assignments::stage.eq(i32::try_from(case.request.stage)?))
            .filter(assignments::person_id.eq_any(dropped.map(|id| id.as_str()).collect::<Vec<_>>()));
        let dropped = diesel::delete(dropped).execute(self.conn)?;
        // An approval that was given with the right still counts.
        let has_decided = |id: &PersonId| case.decisions.iter().any(|own| own.by.id == *id);
        let mut new =
            case.eligible(&Vec::from_iter(gone.into_iter().filter(|id| !has_decided(id))), &administrators);
        new.retain(|id| {
            case.assignments.iter().all(|own| own.stage != case.request.stage || own.approver.id != *id)
        });
        for approver in &new {
            let row = (
                assignments::request_id.eq(case.request.id.as_str()),
                assignments::stage.eq(i32::try_from(case.request.stage)?),
                assignments::person_id.eq(approver.as_str()),
                assignments::awaited.eq(true),
            );
            diesel::insert_into(assignments::table).values(row).execute(self.conn)?;
        }
        Ok(dropped > 0 || !new.is_empty())
    }

    /// After people or policies have changed: a stage that is short of approvers goes to the administrators.
    pub fn reassign_pending(&mut self, actor: &Actor) -> Result<()> {
        let pending = requests::table
            .filter(requests::state.eq(<&str>::from(State::Pending)))
            .order(requests::person_id);
        for (id, person) in
            pending.select((requests::id, requests::person_id)).load::<(String, String)>(self.conn)?
        {
            self.lock_person(&person.parse()?)?;
            let case = self.case(&id.parse()?)?;
            if case.request.state == State::Pending && self.assign(&case)? {
                self.audit(actor, "request.reassigned", &id, json!({}))?;
                self.wake(&case.request.process())?;
            }
        }
        Ok(())
    }
}
