//! Everything that moves a request on.

use diesel::prelude::*;
use placet_domain::access::gate::{Reason, Wanted};
use placet_domain::access::request::decision::{Ballot, Verdict};
use placet_domain::access::request::{AccessRequest, Case, Revocation, State};
use placet_domain::journal::process::ProcessKind;
use placet_domain::permission::Action;
use placet_domain::{Actor, Refusal, RequestId, text};
use serde_json::json;

use crate::access::grant::name_to_store;
use crate::db::schema::{access_requests as requests, decisions, grants, revocations};
use crate::db::transaction::{Hold, Tx};
use crate::{Error, Result, Store};

impl Store {
    pub fn decide(&self, actor: &Actor, id: &RequestId, ballot: &Ballot) -> Result<()> {
        self.decide_by(actor, id, ballot, &[])
    }

    /// `methods` are those of the approver's sign-in, for the receipt.
    pub fn decide_by(
        &self,
        actor: &Actor,
        id: &RequestId,
        ballot: &Ballot,
        methods: &[String],
    ) -> Result<()> {
        self.write(|tx| tx.decide(actor, id, ballot, methods))
    }

    pub fn withdraw(&self, actor: &Actor, id: &RequestId) -> Result<()> {
        self.change(id, |tx, case| {
            actor.require(Action::ActAsRequester(case))?;
            case.withdraw(tx.now)?;
            tx.audit(actor, "request.withdrawn", id, json!({}))?;
            tx.wake(&case.request.process())
        })
    }

    /// Takes back the roles that the request gave, or is about to give.
    pub fn revoke(&self, actor: &Actor, id: &RequestId, reason: &str) -> Result<()> {
        self.change(id, |tx, case| {
            actor.require(Action::Revoke(case))?;
            let (by, reason) = (actor.in_person()?, text::required_paragraph("reason", reason)?);
            let row = (
                revocations::request_id.eq(id.as_str()),
                revocations::person_id.eq(by.id.to_string()),
                revocations::reason.eq(reason.clone()),
            );
            case.revoke(Revocation { by, reason }, tx.now)?;
            diesel::insert_into(revocations::table).values(row).execute(tx.conn)?;
            let given =
                grants::table.filter(grants::request_id.eq(id.as_str())).select(grants::id).load(tx.conn)?;
            tx.take(actor, Reason::RevokedRequest(case), &given)?;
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
            if !case.grant(tx.now) || case.request.revoked_at.is_some() {
                return Ok(());
            }
            match tx.give_roles_of(actor, case) {
                Ok(()) if case.request.is_on_demand() => Ok(()),
                Ok(()) => tx.wake(&ProcessKind::Relogin.of(id)),
                // The catalog has changed since the approval. Trying again would not help, so the request ends.
                Err(Error::Refused(refusal)) => {
                    case.request.revoked_at = Some(tx.now);
                    tx.audit(actor, "request.ended", id, json!({ "cause": json!(refusal)["code"] }))
                }
                Err(failed) => Err(failed),
            }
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

    pub(super) fn change(
        &self,
        id: &RequestId,
        work: impl Fn(&mut Tx<'_>, &mut Case) -> Result<()>,
    ) -> Result<()> {
        self.write(|tx| tx.change_case(id, &work))
    }
}

impl Tx<'_> {
    /// Reads the case under its requester's lock, so `work` sees what every earlier racer did.
    pub(super) fn change_case(
        &mut self,
        id: &RequestId,
        work: impl FnOnce(&mut Tx<'_>, &mut Case) -> Result<()>,
    ) -> Result<()> {
        let person: Option<String> =
            requests::table.find(id.as_str()).select(requests::person_id).first(self.conn).optional()?;
        self.lock_person(&person.ok_or(Refusal::UnknownRequest)?.parse()?)?;
        let before = self.case(id)?;
        let mut case = before.clone();
        work(self, &mut case)?;
        if case != before {
            self.update_request(&case.request)?;
            self.update_assignments(&case)?;
        }
        let request = &case.request;
        if request.state != before.request.state && request.state != State::Approved {
            self.tell(request.application.id.as_str(), "request.decided", || {
                json!({ "id": id, "status": request.state, "user": request.person.id, "application": request.application.id, "client": request.client.id,
                    "roles": request.terms.roles, "on_demand": request.on_demand_roles(), "valid_from": request.starts_at, "valid_until": request.terms.valid_until, "revoked_at": request.revoked_at })
            })?;
        }
        Ok(())
    }

    pub(super) fn decide(
        &mut self,
        actor: &Actor,
        id: &RequestId,
        ballot: &Ballot,
        methods: &[String],
    ) -> Result<()> {
        self.change_case(id, |tx, case| {
            let decider = tx.require_right_to_decide(actor, case)?;
            if let Some(seat) = case.seat_of(&decider.id) {
                let needed = tx.level_of_seat(case, &seat.id)?;
                ballot.level.require(needed)?;
                if seat.id != decider.id {
                    tx.require_deputy_named_at(seat, needed)?;
                }
            }
            let application = &case.request.application.id;
            let today = tx.known_application(application)?;
            let roles = case.request.without_newly_sensitive(&today);
            let chosen =
                ballot.roles.as_ref().map(|chosen| tx.offered_names(application, chosen)).transpose()?;
            case.decide(decider, &Ballot { roles: chosen, ..ballot.clone() }, &roles, tx.now)?;
            if ballot.verdict == Verdict::Approve {
                // The gate would refuse these later, when the approver could no longer be told.
                today.require_client(&case.request.client.id)?;
                tx.require_eligible(&case.request.person.id, &today, &case.request.client.id)?;
                tx.require_separation_for(&case.request)?;
            }
            tx.insert_last_decision(actor, case, methods)?;
            tx.wake(&case.request.process())
        })
    }

    fn give_roles_of(&mut self, actor: &Actor, case: &Case) -> Result<()> {
        let request = &case.request;
        self.hold_roles(&request.application.id, Hold::Shared)?;
        let (definition, renamings) = self.definition_and_renamings(&request.application.id)?;
        let wanted = |role| Wanted {
            person: &request.person.id,
            application: &request.application.id,
            client: &request.client.id,
            role: name_to_store(role, request.source, &definition, &renamings),
            source: request.source,
            starts_at: request.starts_at,
            until: request.terms.valid_until,
        };
        self.give(actor, Reason::Request(case), &Vec::from_iter(request.terms.roles.iter().map(wanted)))
    }

    fn require_separation_for(&mut self, request: &AccessRequest) -> Result<()> {
        let wanted =
            if request.terms.have_ended(self.now) { &Default::default() } else { &request.terms.roles };
        self.require_separation(&request.person.id, &request.application.id, &request.client.id, wanted)
    }

    fn insert_last_decision(&mut self, actor: &Actor, case: &Case, methods: &[String]) -> Result<()> {
        let Some(decision) = case.decisions.last() else { return Ok(()) };
        let row = (
            decisions::request_id.eq(case.request.id.as_str()),
            decisions::position.eq(i32::try_from(case.decisions.len())?),
            decisions::stage.eq(i32::try_from(decision.stage)?),
            decisions::person_id.eq(decision.by.id.as_str()),
            decisions::on_behalf_of.eq(decision.on_behalf_of.as_ref().map(|absent| absent.id.as_str())),
            decisions::verdict.eq(<&str>::from(decision.verdict)),
            decisions::terms.eq(serde_json::to_string(&decision.terms)?),
            decisions::comment.eq(&decision.comment),
            decisions::level.eq(decision.level.number()),
            decisions::methods.eq(methods.join(" ")),
            decisions::decided_at.eq(decision.at.millis()),
        );
        diesel::insert_into(decisions::table).values(row).execute(self.conn)?;
        let detail = json!({ "stage": decision.stage, "verdict": decision.verdict, "terms": decision.terms, "on_behalf_of": decision.on_behalf_of.as_ref().map(|absent| &absent.id),
            "assurance": { "level": decision.level, "methods": methods } });
        self.audit(actor, "request.decided", &case.request.id, detail)
    }

    /// Records that a sign-in has carried the roles of these requests.
    pub(crate) fn mark_effective<'a>(
        &mut self,
        actor: &Actor,
        carried: impl Iterator<Item = &'a RequestId>,
    ) -> Result<()> {
        let carried: Vec<&str> = carried.map(RequestId::as_str).collect();
        if carried.is_empty() {
            return Ok(());
        }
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
