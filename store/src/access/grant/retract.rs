//! Taking grants away, and remembering who did and why.

use std::collections::BTreeSet;

use diesel::prelude::*;
use placet_domain::access::grant::Retraction;
use placet_domain::access::request::Revocation;
use placet_domain::permission::Action;
use placet_domain::{
    Actor, ApplicationId, CampaignId, ClientId, PersonId, Refusal, RequestId, RoleName, text,
};
use serde_json::json;

use super::is_live;
use crate::db::schema::{access_requests as requests, app_sessions, grants, sessions};
use crate::db::transaction::Tx;
use crate::{Result, Store};

pub(crate) struct Cause<'a> {
    pub reason: &'a str,
    pub campaign: Option<&'a CampaignId>,
}

#[derive(Queryable, Selectable)]
#[diesel(table_name = grants)]
pub(super) struct RetractionRow {
    role: String,
    revoked_at: Option<i64>,
    revoked_by: Option<String>,
    revoked_in: Option<String>,
    revoked_for: String,
}

impl Tx<'_> {
    /// Revokes up to a few hundred grants of one application, and ends the sign-ins that carry them.
    pub fn retract(
        &mut self,
        actor: &Actor,
        application: &ApplicationId,
        ids: &[String],
        cause: &Cause<'_>,
    ) -> Result<()> {
        let (chosen, now) = (grants::table.filter(grants::id.eq_any(ids)), self.now.millis());
        let people: Vec<String> = chosen.clone().select(grants::person_id).load(self.conn)?;
        self.lock_people(&people)?;
        let fields = (
            grants::revoked_at.eq(now),
            grants::revoked_by.eq(actor.person().map(PersonId::as_str)),
            grants::revoked_in.eq(cause.campaign.map(CampaignId::as_str)),
            grants::revoked_for.eq(cause.reason),
        );
        let revoked: Vec<(String, String, String, Option<String>)> =
            diesel::update(chosen.filter(is_live!(self.now)))
                .set(fields)
                .returning((grants::person_id, grants::client_id, grants::role, grants::request_id))
                .get_results(self.conn)?;
        for (person, client, role, _) in &revoked {
            let detail = json!({ "application": application, "client": client, "role": role, "campaign": cause.campaign });
            self.audit(actor, "grant.revoked", person, detail)?;
        }
        self.tell_revoked(
            revoked
                .iter()
                .cloned()
                .map(|(person, client, role, _)| (person, application.to_string(), client, role))
                .collect(),
        )?;
        let left = grants::table
            .filter(grants::request_id.eq(requests::id.nullable()))
            .filter(grants::revoked_at.is_null());
        let emptied = requests::table
            .filter(requests::id.eq_any(revoked.iter().filter_map(|row| row.3.as_ref())))
            .filter(diesel::dsl::not(diesel::dsl::exists(left)));
        diesel::update(emptied).set(requests::revoked_at.eq(now)).execute(self.conn)?;
        let signed_in: Vec<(String, String)> = sessions::table
            .inner_join(app_sessions::table)
            .filter(sessions::person_id.eq_any(&people))
            .filter(app_sessions::ended_at.is_null())
            .select((sessions::person_id, app_sessions::application_id))
            .load(self.conn)?;
        for (person, _) in BTreeSet::from_iter(signed_in).iter().filter(|(_, at)| at == application.as_str())
        {
            self.end_outdated(actor, &person.parse()?, application, self.now)?;
        }
        Ok(())
    }

    pub fn revoke_grants(&mut self, request: &RequestId, revocation: &Revocation) -> Result<()> {
        let live = grants::table
            .filter(grants::request_id.eq(request.as_str()))
            .filter(grants::revoked_at.is_null());
        let fields = (
            grants::revoked_at.eq(self.now.millis()),
            grants::revoked_by.eq(revocation.by.id.as_str()),
            grants::revoked_for.eq(&revocation.reason),
        );
        let revoked = diesel::update(live)
            .set(fields)
            .returning(crate::journal::webhook::grant_key!())
            .get_results(self.conn)?;
        self.tell_revoked(revoked)
    }

    /// Those of a request's grants that a person or a review has revoked.
    pub fn retractions(&mut self, request: &RequestId) -> Result<Vec<Retraction>> {
        let rows = grants::table
            .filter(grants::request_id.eq(request.as_str()))
            .filter(grants::revoked_by.is_not_null().or(grants::revoked_in.is_not_null()))
            .order((grants::revoked_at, grants::role))
            .select(RetractionRow::as_select())
            .load(self.conn)?;
        rows.into_iter().filter_map(|row| self.retraction(row).transpose()).collect()
    }

    pub(super) fn retraction(&mut self, row: RetractionRow) -> Result<Option<Retraction>> {
        let Some(at) = row.revoked_at else { return Ok(None) };
        Ok(Some(Retraction {
            role: row.role.parse()?,
            at: at.into(),
            by: row.revoked_by.map(|id| self.named(&id)).transpose()?,
            reason: row.revoked_for,
            campaign: row.revoked_in.map(TryInto::try_into).transpose()?,
        }))
    }
}

impl Store {
    /// Takes a role away, whichever grants give it. People can do so with their own.
    pub fn revoke_role(
        &self,
        actor: &Actor,
        person: &PersonId,
        (application, client): (&ApplicationId, &ClientId),
        role: &RoleName,
        reason: &str,
    ) -> Result<()> {
        self.write(|tx| {
            let definition = tx.known_application(application)?;
            if !actor.may(Action::ActFor(person)) {
                actor.require(Action::Steward(&tx.stewards(&definition, client)?))?;
            }
            let reason = &text::required_paragraph("reason", reason)?;
            tx.lock_person(person)?;
            let mut giving = tx.records(person)?;
            giving.retain(|own| {
                own.grant.is_for(application, client)
                    && own.grant.role == *role
                    && own.ended_at(tx.now).is_none()
            });
            if giving.is_empty() {
                return Err(Refusal::NothingToRevoke.into());
            }
            let ids = Vec::from_iter(giving.iter().map(|own| own.grant.id.to_string()));
            tx.retract(actor, application, &ids, &Cause { reason, campaign: None })
        })
    }
}
