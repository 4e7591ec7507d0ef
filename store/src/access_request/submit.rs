//! Taking in a new request.

use diesel::prelude::*;
use placet_domain::access_request::submission::{MOST_OPEN_REQUESTS, Offer, Parties, Submission, policy_for};
use placet_domain::access_request::{AccessRequest, Case, State, Terms};
use placet_domain::grant::Source;
use placet_domain::permission::Action;
use placet_domain::{Actor, Refusal, RequestId, text};
use serde_json::json;

use super::row::{from_row, named_requests};
use crate::connection::execute_on_either;
use crate::schema::{access_requests as requests, idempotency_keys as keys};
use crate::transaction::Tx;
use crate::{Result, Store, new_id};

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
        actor
            .require(Action::Request { person: &submission.person, application: &submission.application })?;
        self.write(|tx| {
            tx.lock_person(&submission.person)?;
            match idempotency_key {
                Some(key) => tx.submit_once(actor, submission, &text::line("Idempotency-Key", key)?),
                None => tx.submit(actor, submission),
            }
        })
    }
}

impl Tx<'_> {
    fn submit_once(&mut self, actor: &Actor, submission: &Submission, key: &str) -> Result<Submitted> {
        let Submission { person, application, client, terms, justification, .. } = submission;
        let content =
            json!([person, application, client, terms.roles, terms.valid_until, justification]).to_string();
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

    fn submit(&mut self, actor: &Actor, submission: &Submission) -> Result<Submitted> {
        let application = self.known_application(&submission.application)?;
        let policy = policy_for(&application, submission.client.as_ref())?;
        let parties = Parties {
            person: self.active_person(&submission.person)?.named(),
            application: application.named(),
            client: self.known_client(&policy.client)?,
            by_application: matches!(actor, Actor::Application(_)),
            policy,
            justification: text::paragraph("justification", &submission.justification)?,
        };
        let held = self.grants_in(&submission.person, &application.id, &policy.client)?;
        let roles = self.offered_names(&application.id, &submission.terms.roles)?;
        self.require_separation(&submission.person, &application.id, &policy.client, &roles)?;
        let parts = Offer { application: &application, policy, held: &held }.split(
            &Terms { roles, ..submission.terms },
            submission.knows_auto_roles_are_held,
            self.now,
        )?;
        self.ensure_identity_reference(actor, &submission.person, &policy.client)?;

        let open = self.open_requests(&parties)?;
        let mut submitted: Option<Submitted> = None;
        for (source, asked) in parts {
            let twin = open.iter().find(|open| open.source == source && open.asked == asked);
            let id = match twin {
                Some(twin) => twin.id.clone(),
                None if source == Source::Approval && open.len() >= MOST_OPEN_REQUESTS => {
                    return Err(Refusal::TooManyOpenRequests { most: MOST_OPEN_REQUESTS }.into());
                }
                None => self.open_case(actor, parties.open(new_id().parse()?, source, asked, self.now))?,
            };
            submitted = Some(Submitted {
                id,
                automatic: submitted.map(|earlier| earlier.id),
                is_new: twin.is_none(),
            });
        }
        self.require_separation(&submission.person, &application.id, &policy.client, &Default::default())?;
        Ok(submitted.ok_or(Refusal::AlreadyHeld)?)
    }

    fn open_requests(&mut self, parties: &Parties<'_>) -> Result<Vec<AccessRequest>> {
        let open = named_requests!()
            .filter(requests::person_id.eq(parties.person.id.as_str()))
            .filter(requests::application_id.eq(parties.application.id.as_str()))
            .filter(requests::client_id.eq(parties.client.id.as_str()))
            .filter(requests::state.eq_any([State::Pending, State::Approved].map(<&str>::from)))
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
        });
        self.audit(actor, "request.submitted", &request.id, detail)?;
        self.wake(&request.process())?;
        let case = Case {
            current_approvers: request.policy.approvers().cloned().collect(),
            request,
            assignments: Vec::new(),
            decisions: Vec::new(),
            revocation: None,
        };
        self.update_assignments(&case)?;
        Ok(case.request.id)
    }
}
