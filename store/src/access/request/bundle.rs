//! Asking for a bundle, and following its parts as one.

use std::collections::BTreeMap;

use diesel::prelude::*;
use placet_domain::access::bundle::{Bundle, BundleRequest, LeftOut, Offer, Order, Part};
use placet_domain::access::grant::Source;
use placet_domain::access::request::Terms;
use placet_domain::access::request::submission::{Submission, policy_for};
use placet_domain::journal::mail::{About, DeliveryState, Letter, Occasion};
use placet_domain::permission::Action;
use placet_domain::{
    Actor, ApplicationId, BundleId, BundleRequestId, Named, PersonId, Refusal, RequestId, Roles,
};
use serde_json::json;

use crate::db::query::new_id;
use crate::db::schema::{bundle_parts as parts, bundle_requests as orders};
use crate::db::transaction::Tx;
use crate::{Error, Result, Store};

/// A request, a bundle request that it is a part of, and that bundle's id and name.
type Link = (String, String, (String, String));

fn submission(
    bundle: &Bundle,
    person: &PersonId,
    (application, roles): (&ApplicationId, Roles),
) -> Submission {
    Submission {
        person: person.clone(),
        application: application.clone(),
        client: Some(bundle.client.clone()),
        terms: Terms { roles, valid_until: None },
        theme: None,
        starts_at: None,
        answers: BTreeMap::new(),
        knows_auto_roles_are_held: false,
        justification: String::new(),
    }
}

impl Tx<'_> {
    /// Asking for someone else takes the right to do so in every application. A retired one's part rests.
    fn offer(&mut self, actor: &Actor, id: &BundleId, person: &PersonId) -> Result<Offer> {
        actor.in_person()?;
        let bundle = self
            .bundles()?
            .into_iter()
            .find(|own| own.id == *id && !own.disabled)
            .ok_or(Refusal::UnknownEntry)?;
        let mut asked = Vec::new();
        for part in bundle.parts() {
            let (application, submission) =
                (self.known_application(part.0)?, submission(&bundle, person, part));
            if !application.retired {
                self.require_right_to_submit(actor, &submission)?;
                asked.push((application, submission));
            }
        }
        if asked.is_empty() {
            return Err(Refusal::UnknownEntry.into());
        }
        let (person, mut parts) = (self.active_person(person)?.named(), Vec::new());
        for (application, submission) in asked {
            let policy = policy_for(&application, Some(&bundle.client))?;
            let (needs_approval, obstacle) = match self.split(&submission, &application, policy) {
                Err(Error::Refused(refusal)) => (false, Some(refusal)),
                split => (split?.iter().any(|(source, _)| *source == Source::Approval), None),
            };
            parts.push(Part {
                application: application.named(),
                roles: self.offered_names(&application.id, &submission.terms.roles)?,
                needs_justification: needs_approval && policy.require_justification,
                questions: if needs_approval { policy.questions.clone() } else { Vec::new() },
                needs_approval,
                obstacle,
            });
        }
        Ok(Offer { client: self.known_client(&bundle.client)?, bundle, person, parts })
    }

    fn bundle_request(&mut self, id: &BundleRequestId) -> Result<BundleRequest> {
        let row = orders::table.find(id.as_str()).select((orders::bundle_id, orders::name, orders::left_out));
        let (bundle, name, left_out): (String, String, String) =
            row.first(self.conn).optional()?.ok_or(Refusal::UnknownRequest)?;
        let own = parts::table.filter(parts::bundle_request_id.eq(id.as_str())).order(parts::request_id);
        let ids: Vec<String> = own.select(parts::request_id).load(self.conn)?;
        Ok(BundleRequest {
            id: id.clone(),
            bundle: Named { id: bundle.parse()?, name },
            parts: ids.iter().map(|id| self.case(&id.parse()?)).collect::<Result<_>>()?,
            left_out: serde_json::from_str(&left_out)?,
        })
    }

    /// Oldest first.
    fn orders_of(&mut self, requests: &[&RequestId]) -> Result<Vec<Link>> {
        let own = parts::table
            .inner_join(orders::table)
            .filter(parts::request_id.eq_any(requests.iter().map(|id| id.as_str())));
        Ok(own
            .order(orders::id)
            .select((parts::request_id, orders::id, (orders::bundle_id, orders::name)))
            .load(self.conn)?)
    }
}

impl Store {
    /// What asking for the bundle would do.
    pub fn bundle_offer(&self, actor: &Actor, id: &BundleId, person: &PersonId) -> Result<Offer> {
        self.snapshot(|tx| tx.offer(actor, id, person))
    }

    /// A part that the person holds or cannot get is left out. Any other fault refuses the whole.
    /// Also says whether the request is new: the same one is not opened twice.
    pub fn request_bundle(&self, actor: &Actor, order: &Order) -> Result<(BundleRequestId, bool)> {
        self.write(|tx| {
            tx.lock_person(&order.person)?;
            let Offer { bundle, parts: offered, .. } = tx.offer(actor, &order.bundle, &order.person)?;
            if let Some(id) =
                order.answers.keys().find(|id| offered.iter().all(|own| own.application.id.as_str() != *id))
            {
                return Err(Refusal::BadValue { field: "answers", value: id.clone() }.into());
            }
            let (mut requests, mut is_new) = (Vec::new(), false);
            for Part { application, roles, .. } in offered.iter().filter(|own| own.obstacle.is_none()) {
                let submission = Submission {
                    justification: order.justification.clone(),
                    answers: order.answers.get(application.id.as_str()).cloned().unwrap_or_default(),
                    ..submission(&bundle, &order.person, (&application.id, roles.clone()))
                };
                let submitted = tx.submit(actor, &submission)?;
                is_new |= submitted.is_new;
                requests.extend(submitted.automatic.into_iter().chain([submitted.id]));
            }
            let obstacles =
                || offered.iter().filter_map(|own| Some((&own.application, own.obstacle.clone()?)));
            if requests.is_empty() {
                let cause = obstacles().map(|(_, own)| own).find(|own| *own != Refusal::AlreadyHeld);
                return Err(cause.unwrap_or(Refusal::AlreadyHeld).into());
            }
            if !is_new {
                let cases = requests.iter().map(|id| tx.case(id)).collect::<Result<Vec<_>>>()?;
                cases
                    .iter()
                    .any(|own| actor.may(Action::View(own)))
                    .then_some(())
                    .ok_or(Refusal::AlreadyRequested)?;
            }
            let mut earlier = tx.orders_of(&Vec::from_iter(&requests))?;
            earlier.retain(|(_, _, (id, _))| id == bundle.id.as_str());
            if let Some((_, id, _)) = earlier.pop().filter(|_| !is_new) {
                return Ok((id.parse()?, false));
            }
            let left_out = Vec::from_iter(obstacles().map(|(application, refusal)| LeftOut {
                application: application.id.clone(),
                name: application.name.clone(),
                refusal: json!(refusal),
            }));
            let id = new_id();
            let named = (orders::bundle_id.eq(bundle.id.as_str()), orders::name.eq(bundle.name.as_str()));
            let row = (orders::id.eq(&id), named, orders::left_out.eq(serde_json::to_string(&left_out)?));
            diesel::insert_into(orders::table).values(row).execute(tx.conn)?;
            for request in &requests {
                let row = (parts::bundle_request_id.eq(&id), parts::request_id.eq(request.as_str()));
                diesel::insert_into(parts::table).values(row).execute(tx.conn)?;
            }
            let causes = BTreeMap::from_iter(
                left_out.iter().map(|own| (own.application.as_str(), &own.refusal["code"])),
            );
            let detail = json!({ "id": id, "to": order.person, "requests": requests, "left_out": causes });
            tx.audit(actor, "bundle.requested", &bundle.id, detail)?;
            Ok((id.parse()?, true))
        })
    }

    /// An approver sees only the parts that they could open anyway, and not what was left out.
    pub fn bundle_request(&self, actor: &Actor, id: &BundleRequestId) -> Result<BundleRequest> {
        let mut request = self.snapshot(|tx| tx.bundle_request(id))?;
        request.parts.retain(|case| actor.may(Action::View(case)));
        if request.parts.is_empty() {
            return Err(Refusal::UnknownRequest.into());
        }
        let is_requester = request.parts.iter().any(|case| actor.may(Action::ActAsRequester(case)));
        request.left_out.retain(|_| is_requester || actor.may(Action::Audit) || actor.may(Action::Assist));
        Ok(request)
    }

    /// The latest bundle request that each is a part of, by the bundle's name. The caller may see these requests.
    pub fn bundles_of(&self, requests: &[&RequestId]) -> Result<BTreeMap<RequestId, Named<BundleRequestId>>> {
        let rows = self.read(|tx| tx.orders_of(requests))?;
        rows.into_iter()
            .map(|(request, id, (_, name))| Ok((request.parse()?, Named { id: id.parse()?, name })))
            .collect()
    }

    /// Where this letter asks for a decision on one of several parts, those that have yet to be mailed to its recipient.
    pub fn mailed_together(&self, actor: &Actor, letter: &Letter) -> Result<Option<BundleRequest>> {
        actor.require(Action::RunProcess)?;
        let (About::Request(id), Occasion::Decide { stage: 0, round }) = (&letter.about, letter.occasion)
        else {
            return Ok(None);
        };
        let Some((_, order, _)) = self.read(|tx| tx.orders_of(&[id]))?.into_iter().next() else {
            return Ok(None);
        };
        let (mut together, own) =
            self.snapshot(|tx| Ok((tx.bundle_request(&order.parse()?)?, tx.case(id)?)))?;
        // A digest lists them all, and what cannot wait for it must not be left to a part that can.
        if !own.awaits(&letter.to) || self.wants_digest(&letter.to)? {
            return Ok(None);
        }
        for part in std::mem::take(&mut together.parts) {
            let is_unsent = self
                .delivery_state(&letter.about_part(&part))?
                .is_none_or(|state| state == DeliveryState::Retrying);
            together.parts.extend(
                (is_unsent && part.awaits(&letter.to) && part.shares_mail_with(&own, round)).then_some(part),
            );
        }
        Ok((together.parts.len() > 1).then_some(together))
    }
}
