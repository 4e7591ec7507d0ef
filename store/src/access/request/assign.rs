//! Who is asked to decide, as stages begin and as people and policies change.

use diesel::prelude::*;
use placet_domain::access::request::approvers::Candidates;
use placet_domain::access::request::progress::Progress;
use placet_domain::access::request::{Case, State};
use placet_domain::catalog::policy::Policy;
use placet_domain::permission::Action;
use placet_domain::{Actor, Level, Named, PersonId, Refusal, RequestId};
use serde_json::json;

use crate::db::schema::{access_requests as requests, assignments};
use crate::db::transaction::Tx;
use crate::{Lane, Result, Store};

/// The open requests whose approvers a change can have touched.
pub(crate) enum Affected<'a> {
    All,
    Awaiting(&'a PersonId),
    RequestsOf(&'a PersonId),
}

impl Store {
    /// `None` if the request does not wait for this person.
    pub fn level_to_decide(&self, case: &Case, person: &PersonId) -> Result<Option<Level>> {
        case.seat_of(person).map(|seat| self.read(|tx| tx.level_of_seat(case, &seat.id))).transpose()
    }

    /// What the workflow does next. On PostgreSQL an approver can leave unseen while a request is submitted,
    /// so the assignments are put right first.
    pub fn progress(&self, actor: &Actor, id: &RequestId) -> Result<Progress> {
        actor.require(Action::RunProcess)?;
        let (case, is_stale) = self.snapshot(|tx| {
            let case = tx.case(id)?;
            let awaited = std::collections::BTreeSet::from_iter(case.awaited().map(|own| own.id.clone()));
            let is_stale = case.request.state == State::Pending
                && !case.to_ask(&tx.candidates(&case)?).into_iter().eq(awaited);
            Ok((case, is_stale))
        })?;
        if !is_stale {
            return Ok(case.progress());
        }
        self.write(|tx| {
            tx.reassign(actor, Affected::RequestsOf(&case.request.person.id))?;
            Ok(tx.case(id)?.progress())
        })
    }
}

impl Tx<'_> {
    /// The request keeps the policy that it began under, but only those count who have the same part in today's.
    fn candidates(&mut self, case: &Case) -> Result<Candidates> {
        let request = &case.request;
        let application = self.known_application(&request.application.id)?;
        let mut parts = |policy: &Policy| -> Result<[Vec<PersonId>; 3]> {
            let stage = policy.stages.get(request.stage..=request.stage).unwrap_or_default();
            Ok([
                self.approvers_for(stage, &request.person.id)?,
                policy.escalate_to.clone(),
                policy.fallback.clone(),
            ])
        };
        let mut own = parts(&request.policy)?;
        let today = application.policy(&request.client.id).map(parts).transpose()?.unwrap_or_default();
        let active = self.active_people(today.iter().flatten())?;
        for (own, today) in own.iter_mut().zip(&today) {
            own.retain(|id| today.contains(id) && active.iter().any(|person| person.id == *id));
        }
        let [mut listed, escalation, fallback] = own;
        let handed = Vec::from_iter(case.handovers().map(|(_, to)| to));
        if !handed.is_empty() {
            listed.extend(self.active_people(handed)?.into_iter().map(|person| person.id));
        }
        Ok(Candidates { listed, escalation, fallback, administrators: self.administrators()? })
    }

    /// Checks the right as it stands in this transaction, whatever the inboxes say.
    pub(super) fn require_right_to_decide(&mut self, actor: &Actor, case: &Case) -> Result<Named<PersonId>> {
        actor.require(Action::Decide(case))?;
        let decider = self.active_person(&actor.in_person()?.id)?;
        let Some(seat) = case.seat_of(&decider.id) else { return Ok(decider.named()) };
        let candidates = self.candidates(case)?;
        if !candidates.include(&seat.id) {
            return Err(Refusal::NotAllowed.into());
        }
        if seat.id == decider.id && candidates.is_only_administrator(&seat.id) {
            actor.require(Action::Administer)?;
        }
        Ok(decider.named())
    }

    /// The policy's level. An administrator who is asked for want of others uses a platform role, as does their deputy.
    pub(super) fn level_of_seat(&mut self, case: &Case, seat: &PersonId) -> Result<Level> {
        let (of_policy, of_role) = (case.request.policy.approver_assurance, self.guards()?.admin_level());
        Ok(if of_role > of_policy && self.candidates(case)?.is_only_administrator(seat) {
            of_role
        } else {
            of_policy
        })
    }

    /// Keeps the inboxes true. Says whether somebody was asked or dropped.
    pub(super) fn update_assignments(&mut self, case: &Case) -> Result<bool> {
        let (id, stage) = (case.request.id.as_str(), i32::try_from(case.request.stage)?);
        let own = assignments::table.filter(assignments::request_id.eq(id));
        let awaited: Vec<&str> = case.awaited().map(|approver| approver.id.as_str()).collect();
        let done = own.filter(assignments::person_id.ne_all(&awaited));
        diesel::update(done).set(assignments::awaited.eq(false)).execute(self.conn)?;
        if case.request.state != State::Pending {
            return Ok(false);
        }
        let wanted = case.to_ask(&self.candidates(case)?);
        // Whoever has lost the right is no longer reminded, and no longer sees the request.
        let dropped =
            Vec::from_iter(awaited.iter().filter(|id| wanted.iter().all(|own| own.as_str() != **id)));
        if !dropped.is_empty() {
            diesel::delete(
                own.filter(assignments::stage.eq(stage))
                    .filter(assignments::person_id.eq_any(dropped.iter().copied())),
            )
            .execute(self.conn)?;
        }
        let new = Vec::from_iter(wanted.iter().filter(|id| !awaited.contains(&id.as_str())));
        for approver in &new {
            let row = (
                assignments::request_id.eq(id),
                assignments::stage.eq(stage),
                assignments::person_id.eq(approver.as_str()),
                assignments::awaited.eq(true),
            );
            diesel::insert_into(assignments::table).values(row).execute(self.conn)?;
        }
        Ok(!dropped.is_empty() || !new.is_empty())
    }

    /// After people, groups or policies have changed.
    pub(crate) fn reassign(&mut self, actor: &Actor, affected: Affected<'_>) -> Result<()> {
        let pending = requests::table
            .filter(requests::state.eq(<&str>::from(State::Pending)))
            .order(requests::person_id)
            .into_boxed();
        let pending = match affected {
            Affected::All => pending,
            Affected::RequestsOf(person) => pending.filter(requests::person_id.eq(person.as_str())),
            Affected::Awaiting(person) => {
                let own = assignments::table
                    .filter(assignments::person_id.eq(person.as_str()))
                    .filter(assignments::awaited.eq(true));
                pending.filter(requests::id.eq_any(own.select(assignments::request_id)))
            }
        };
        for (id, person) in
            pending.select((requests::id, requests::person_id)).load::<(String, String)>(self.conn)?
        {
            self.lock_person(&person.parse()?)?;
            let case = self.case(&id.parse()?)?;
            if self.update_assignments(&case)? {
                self.audit(actor, "request.reassigned", &id, json!({}))?;
                self.wake_by(Lane::Background, &case.request.process())?;
            }
        }
        Ok(())
    }
}
