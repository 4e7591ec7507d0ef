//! Everything that moves a request on.

use diesel::prelude::*;
use placet_domain::access_request::decision::Ballot;
use placet_domain::access_request::{Case, Revocation, State};
use placet_domain::permission::Action;
use placet_domain::process::ProcessKind;
use placet_domain::{Actor, Named, PersonId, Refusal, RequestId, text};
use serde_json::json;

use crate::schema::{access_requests as requests, assignments, decisions, revocations};
use crate::transaction::Tx;
use crate::{Result, Store};

fn in_person(actor: &Actor) -> Result<Named<PersonId>> {
    match actor {
        Actor::Person(person) => Ok(person.named()),
        _ => Err(Refusal::NotAllowed.into()),
    }
}

impl Store {
    pub fn decide(&self, actor: &Actor, id: &RequestId, ballot: &Ballot) -> Result<()> {
        self.change(id, |tx, case| {
            actor.require(Action::Decide(case))?;
            let roles = tx.known_application(&case.request.application.id)?.roles;
            case.decide(in_person(actor)?, ballot, &roles, tx.now)?;
            tx.insert_last_decision(actor, case)?;
            tx.wake(&case.request.process())
        })
    }

    pub fn withdraw(&self, actor: &Actor, id: &RequestId) -> Result<()> {
        self.change(id, |tx, case| {
            actor.require(Action::Withdraw(case))?;
            case.withdraw(tx.now)?;
            tx.audit(actor, "request.withdrawn", id, json!({}))?;
            tx.wake(&case.request.process())
        })
    }

    /// Takes back the roles that the request gave, or is about to give.
    pub fn revoke(&self, actor: &Actor, id: &RequestId, reason: &str) -> Result<()> {
        self.change(id, |tx, case| {
            actor.require(Action::Revoke(case))?;
            let (by, reason) = (in_person(actor)?, text::paragraph("reason", reason)?);
            if reason.is_empty() {
                return Err(Refusal::Missing { field: "reason" }.into());
            }
            let row = (
                revocations::request_id.eq(id.as_str()),
                revocations::person_id.eq(by.id.to_string()),
                revocations::reason.eq(reason.clone()),
            );
            case.revoke(Revocation { by, reason }, tx.now)?;
            diesel::insert_into(revocations::table).values(row).execute(tx.conn)?;
            tx.revoke_grants(id)?;
            tx.end_outdated(actor, &case.request.person.id, &case.request.application.id, tx.now)?;
            tx.audit(actor, "request.revoked", id, json!({ "roles": case.request.terms.roles }))?;
            tx.wake_if_open(&ProcessKind::Relogin.of(id))
        })
    }

    /// Does nothing if a decision or a withdrawal came first.
    pub fn expire(&self, actor: &Actor, id: &RequestId) -> Result<()> {
        actor.require(Action::RunProcess)?;
        self.change(id, |tx, case| match case.expire(tx.now) {
            Ok(()) => tx.audit(actor, "request.expired", id, json!({})),
            Err(_) => Ok(()),
        })
    }

    /// Writes the grants of an approved request, once, and starts the wait for a sign-in.
    pub fn grant(&self, actor: &Actor, id: &RequestId) -> Result<()> {
        actor.require(Action::RunProcess)?;
        self.change(id, |tx, case| {
            // Granting is the whole of AutoRole.
            tx.close(&ProcessKind::AutoRole.of(id))?;
            if !case.grant(tx.now) || case.revocation.is_some() {
                return Ok(());
            }
            tx.insert_grants(&case.request)?;
            tx.audit(actor, "request.granted", id, json!({ "terms": case.request.terms }))?;
            tx.wake(&ProcessKind::Relogin.of(id))
        })
    }

    /// Ends the wait for a sign-in. One that comes later is still recorded.
    pub fn end_relogin(&self, actor: &Actor, id: &RequestId) -> Result<()> {
        actor.require(Action::RunProcess)?;
        self.change(id, |tx, case| {
            if tx.close(&ProcessKind::Relogin.of(id))? && case.request.awaits_sign_in() {
                tx.audit(actor, "request.sign-in-overdue", id, json!({}))?;
            }
            Ok(())
        })
    }

    /// Reads the case under its requester's lock, so `work` sees what every earlier racer did.
    fn change(&self, id: &RequestId, work: impl FnOnce(&mut Tx<'_>, &mut Case) -> Result<()>) -> Result<()> {
        self.write(|tx| {
            let person: Option<String> =
                requests::table.find(id.as_str()).select(requests::person_id).first(tx.conn).optional()?;
            tx.lock_person(&person.ok_or(Refusal::UnknownRequest)?.parse()?)?;
            let before = tx.case(id)?;
            let mut case = before.clone();
            work(tx, &mut case)?;
            if case != before {
                tx.update_request(&case.request)?;
                tx.update_assignments(&case)?;
            }
            Ok(())
        })
    }
}

impl Tx<'_> {
    fn insert_last_decision(&mut self, actor: &Actor, case: &Case) -> Result<()> {
        let Some(decision) = case.decisions.last() else { return Ok(()) };
        let row = (
            decisions::request_id.eq(case.request.id.as_str()),
            decisions::position.eq(i32::try_from(case.decisions.len())?),
            decisions::stage.eq(i32::try_from(decision.stage)?),
            decisions::person_id.eq(decision.by.id.as_str()),
            decisions::verdict.eq(<&str>::from(decision.verdict)),
            decisions::terms.eq(serde_json::to_string(&decision.terms)?),
            decisions::comment.eq(&decision.comment),
            decisions::decided_at.eq(decision.at.millis()),
        );
        diesel::insert_into(decisions::table).values(row).execute(self.conn)?;
        let detail = json!({ "stage": decision.stage, "verdict": decision.verdict, "terms": decision.terms });
        self.audit(actor, "request.decided", &case.request.id, detail)
    }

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
            let mut disabled = Vec::new();
            for approver in case.request.policy.stages.get(stage).iter().flat_map(|stage| &stage.approvers) {
                disabled
                    .extend(self.person(approver)?.filter(|person| !person.active).map(|person| person.id));
            }
            for approver in case.eligible(&disabled, &self.administrators()?) {
                let row = (
                    assignments::request_id.eq(id),
                    assignments::stage.eq(i32::try_from(stage)?),
                    assignments::person_id.eq(approver.as_str()),
                    assignments::awaited.eq(true),
                );
                diesel::insert_into(assignments::table).values(row).execute(self.conn)?;
            }
        }
        Ok(())
    }

    /// Records that a sign-in has carried the roles of these requests.
    pub fn mark_effective<'a>(
        &mut self,
        actor: &Actor,
        carried: impl Iterator<Item = &'a RequestId>,
    ) -> Result<()> {
        let carried: Vec<&str> = carried.map(RequestId::as_str).collect();
        let waiting =
            requests::table.filter(requests::id.eq_any(carried)).filter(requests::effective_at.is_null());
        let ids: Vec<String> = diesel::update(waiting)
            .set(requests::effective_at.eq(self.now.millis()))
            .returning(requests::id)
            .get_results(self.conn)?;
        for id in ids {
            self.audit(actor, "request.in-effect", &id, json!({}))?;
            self.wake_if_open(&ProcessKind::Relogin.of(&id))?;
        }
        Ok(())
    }
}
