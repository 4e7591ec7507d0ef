//! Taking in a new request.

use diesel::prelude::*;
use placet_domain::access::grant::{Grant, Source};
use placet_domain::access::request::decision::{Ballot, EndChoice, Verdict};
use placet_domain::access::request::submission::{
    MOST_OPEN_REQUESTS, Offer, Parties, Submission, check_end, policy_for,
};
use placet_domain::access::request::{AccessRequest, Case, State, Terms};
use placet_domain::assurance::Assurance;
use placet_domain::catalog::application::Application;
use placet_domain::catalog::policy::Policy;
use placet_domain::people::person::Person;
use placet_domain::permission::Action;
use placet_domain::{Actor, ApplicationId, Level, PersonId, Refusal, RequestId, Roles, text};
use serde_json::json;

use super::row::{from_row, named_requests};
use crate::db::query::new_id;
use crate::db::schema::{access_requests as requests, idempotency_keys as keys};
use crate::db::statement::execute_on_either;
use crate::db::transaction::Tx;
use crate::{Lane, Result, Store};

#[derive(Debug)]
pub struct Submitted {
    /// The request for approval if there is one, else the automatic one.
    pub id: RequestId,
    /// The automatic request, where the submission also needs approval.
    pub automatic: Option<RequestId>,
    /// False if the same request was open already, or the key had been used for it.
    pub is_new: bool,
}

impl Store {
    pub fn submit(
        &self,
        actor: &Actor,
        submission: &Submission,
        idempotency_key: Option<&str>,
    ) -> Result<Submitted> {
        self.write(|tx| {
            tx.require_right_to_submit(actor, submission)?;
            tx.lock_person(&submission.person)?;
            match idempotency_key {
                Some(key) => tx.submit_once(actor, submission, &text::line("Idempotency-Key", key)?),
                None => tx.submit(actor, submission),
            }
        })
    }

    /// A BVA's request for someone else together with their approval of it. Where the policy needs
    /// other approvals, it goes on to those.
    pub fn grant_directly(&self, actor: &Actor, submission: &Submission, level: Level) -> Result<Submitted> {
        self.grant_directly_by(actor, submission, &Assurance::new(level, &[]))
    }

    /// The same, with the means of the BVA's sign-in for the receipt.
    pub fn grant_directly_by(
        &self,
        actor: &Actor,
        submission: &Submission,
        assurance: &Assurance,
    ) -> Result<Submitted> {
        let bva = actor.in_person()?.id;
        if bva == submission.person {
            return Err(Refusal::OwnAccess.into());
        }
        text::required_paragraph("justification", &submission.justification)?;
        self.write(|tx| {
            tx.require_right_to_submit(actor, submission)?;
            tx.lock_person(&submission.person)?;
            let submitted = tx.submit(actor, submission)?;
            let case = tx.case(&submitted.id)?;
            // An open twin that another approver has changed is no longer what this BVA means.
            if case.awaits(&bva) && case.request.terms == case.request.asked {
                // A request that was open already has another's justification, or none.
                let comment = if submitted.is_new { String::new() } else { submission.justification.clone() };
                let ballot = Ballot {
                    verdict: Verdict::Approve,
                    roles: None,
                    end: EndChoice::Unchanged,
                    level: assurance.level,
                    comment,
                };
                tx.decide(actor, &submitted.id, &ballot, &assurance.methods)?;
            }
            Ok(submitted)
        })
    }

    /// Whom the actor means by `name`, if they may ask for that person, and what the person holds there.
    /// Someone who may not is refused alike whether or not the person exists.
    pub fn beneficiary(
        &self,
        actor: &Actor,
        name: &str,
        application: &ApplicationId,
        policy: &Policy,
    ) -> Result<(Person, Vec<Grant>)> {
        self.snapshot(|tx| {
            let application_now = tx.known_application(application)?;
            let bvas = tx.stewards(&application_now, &policy.client)?;
            let person = tx.find_active(name)?;
            match person.filter(|person| actor.may(Action::RequestFor { person, bvas: &bvas })) {
                Some(person) => Ok((person.clone(), tx.grants_in(&person.id, application, &policy.client)?)),
                None if actor.may(Action::Steward(&bvas)) => {
                    Err(Refusal::NobodyNamed { value: name.to_owned() }.into())
                }
                None => Err(Refusal::NotAllowed.into()),
            }
        })
    }

    /// Whether `approver` is in the first stage of a request for `person`, and so could grant directly.
    pub fn decides_first(&self, approver: &PersonId, person: &PersonId, policy: &Policy) -> Result<bool> {
        self.read(|tx| {
            Ok(tx.approvers_for(policy.stages.get(..1).unwrap_or_default(), person)?.contains(approver))
        })
    }

    /// Whether there is anyone for whom this person could ask under the policy.
    pub fn can_request_for_others(
        &self,
        actor: &Actor,
        me: &PersonId,
        application: &Application,
        policy: &Policy,
    ) -> Result<bool> {
        self.read(|tx| {
            Ok(actor.may(Action::Steward(&tx.stewards(application, &policy.client)?)) || tx.is_manager(me)?)
        })
    }
}

impl Tx<'_> {
    pub(super) fn require_right_to_submit(&mut self, actor: &Actor, submission: &Submission) -> Result<()> {
        let own = Action::Request { person: &submission.person, application: &submission.application };
        if !matches!(actor, Actor::Person(me) if me.id != submission.person) {
            return Ok(actor.require(own)?);
        }
        let application = self.known_application(&submission.application)?;
        let bvas =
            self.stewards(&application, &policy_for(&application, submission.client.as_ref())?.client)?;
        Ok(match &self.person(&submission.person)? {
            Some(person) => actor.require(Action::RequestFor { person, bvas: &bvas }),
            None => actor.require(Action::Steward(&bvas)),
        }?)
    }

    fn submit_once(&mut self, actor: &Actor, submission: &Submission, key: &str) -> Result<Submitted> {
        let Submission { person, application, client, terms, justification, starts_at, answers, .. } =
            submission;
        let content = json!([
            person,
            application,
            client,
            terms.roles,
            terms.valid_until,
            justification,
            starts_at,
            answers
        ])
        .to_string();
        let fingerprint = uuid::Uuid::new_v5(&uuid::Uuid::nil(), content.as_bytes()).to_string();
        let caller = actor.to_string();

        let earlier = keys::table.find((&caller, key)).select((keys::fingerprint, keys::request_id));
        match earlier.first::<(String, String)>(self.conn).optional()? {
            Some((same, id)) if same == fingerprint => {
                return Ok(Submitted { id: id.parse()?, automatic: None, is_new: false });
            }
            Some(_) => return Err(Refusal::IdempotencyKeyReused.into()),
            None => {}
        }
        let submitted = self.submit(actor, submission)?;
        let insert = diesel::insert_into(keys::table).values((
            keys::actor.eq(&caller),
            keys::key.eq(key),
            keys::fingerprint.eq(&fingerprint),
            keys::request_id.eq(submitted.id.as_str()),
        ));
        // A conflict here is a concurrent use of the key for another person.
        match execute_on_either!(self, insert.on_conflict_do_nothing())? {
            0 => Err(Refusal::IdempotencyKeyReused.into()),
            _ => Ok(submitted),
        }
    }

    pub(super) fn submit(&mut self, actor: &Actor, submission: &Submission) -> Result<Submitted> {
        let application = self.known_application(&submission.application)?;
        let policy = policy_for(&application, submission.client.as_ref())?;
        let mut parties = Parties {
            requested_by: actor.person().filter(|by| **by != submission.person).cloned(),
            starts_at: submission.starts_at.filter(|start| *start > self.now),
            answers: Vec::new(),
            theme: submission.theme.clone().or(application.theme.clone()),
            person: self.active_person(&submission.person)?.named(),
            application: application.named(),
            client: self.known_client(&policy.client)?,
            by_application: matches!(actor, Actor::Application(_)),
            policy,
            justification: text::paragraph("justification", &submission.justification)?,
        };
        let parts = self.split(submission, &application, policy)?;
        check_end(submission.terms.valid_until, policy, parties.starts_at.unwrap_or(self.now), self.now)?;
        if parts.iter().any(|(source, _)| *source == Source::Approval) {
            parties.answers = policy.answers(&submission.answers)?;
            policy.check_justification(&parties.justification)?;
        }
        self.ensure_identity_reference(actor, &submission.person, &policy.client)?;

        let open = self.open_requests(&parties)?;
        let mut requests = Vec::new();
        for (source, asked) in parts {
            requests.push(self.open_or_reuse(
                actor,
                parties.open(new_id().parse()?, source, asked, self.now),
                &open,
            )?);
        }
        // Again, because the policy has added its automatic roles to those that were asked for.
        self.require_separation(&submission.person, &application.id, &policy.client, &Roles::new())?;
        // The automatic part comes first.
        let (id, is_new) = requests.pop().ok_or(Refusal::AlreadyHeld)?;
        Ok(Submitted { id, is_new, automatic: requests.pop().map(|(id, _)| id) })
    }

    /// What would be granted at once, and what needs approval. It writes nothing.
    pub(super) fn split(
        &mut self,
        submission: &Submission,
        application: &Application,
        policy: &Policy,
    ) -> Result<Vec<(Source, Terms)>> {
        self.require_eligible(&submission.person, application, &policy.client)?;
        let held = self.grants_in(&submission.person, &application.id, &policy.client)?;
        let roles = self.offered_names(&application.id, &submission.terms.roles)?;
        let parts = Offer { application, policy, held: &held }.split(
            &Terms { roles: roles.clone(), ..submission.terms },
            submission.knows_auto_roles_are_held,
        )?;
        self.require_separation(&submission.person, &application.id, &policy.client, &roles).map(|()| parts)
    }

    /// Gives the id, and whether it is new: the same request is not opened twice.
    fn open_or_reuse(
        &mut self,
        actor: &Actor,
        new: AccessRequest,
        open: &[AccessRequest],
    ) -> Result<(RequestId, bool)> {
        let is_same = |own: &&AccessRequest| {
            own.source == new.source && own.asked == new.asked && own.starts_at == new.starts_at
        };
        if let Some(twin) = open.iter().find(is_same) {
            return Ok((twin.id.clone(), false));
        }
        if new.source == Source::Approval && open.len() >= MOST_OPEN_REQUESTS {
            return Err(Refusal::TooManyOpenRequests { most: MOST_OPEN_REQUESTS }.into());
        }
        Ok((self.open_case(actor, new)?, true))
    }

    fn open_requests(&mut self, parties: &Parties<'_>) -> Result<Vec<AccessRequest>> {
        let open = named_requests!()
            .filter(requests::person_id.eq(parties.person.id.as_str()))
            .filter(requests::application_id.eq(parties.application.id.as_str()))
            .filter(requests::client_id.eq(parties.client.id.as_str()))
            .filter(requests::state.eq_any(State::OPEN.map(<&str>::from)))
            .filter(requests::revoked_at.is_null());
        open.load(self.conn)?.into_iter().map(|row| from_row(row, self.now)).collect()
    }

    fn open_case(&mut self, actor: &Actor, request: AccessRequest) -> Result<RequestId> {
        self.insert_request(&request)?;
        let detail = json!({
            "person": request.person.id,
            "application": request.application.id,
            "client": request.client.id,
            "source": request.source,
            "terms": request.asked,
            "starts_at": request.starts_at,
        });
        self.audit(actor, "request.submitted", &request.id, detail)?;
        // Whoever asks waits for an automatic role, but not for the approvers' mail.
        let lane = if request.source == Source::Approval { Lane::Background } else { Lane::Prompt };
        self.wake_by(lane, &request.process())?;
        let case = Case::new(request);
        self.update_assignments(&case)?;
        Ok(case.request.id)
    }
}
