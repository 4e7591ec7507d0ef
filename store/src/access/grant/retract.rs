//! Taking grants away, and remembering who did and why.

use diesel::prelude::*;
use placet_domain::access::gate::Reason;
use placet_domain::access::grant::{Loss, Record, Retraction};
use placet_domain::permission::Action;
use placet_domain::{Actor, ApplicationId, ClientId, GrantId, PersonId, Refusal, RequestId, RoleName, text};

use crate::db::schema::{access_requests as requests, grants};
use crate::db::transaction::Tx;
use crate::{Result, Store};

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
    /// Revokes up to a batch of grants. A request that is left with none counts as revoked.
    pub(in crate::access) fn retract(
        &mut self,
        actor: &Actor,
        reason: Reason<'_>,
        ids: &[String],
    ) -> Result<()> {
        self.take(actor, reason, ids)?;
        let theirs =
            grants::table.filter(grants::id.eq_any(ids)).filter(grants::revoked_at.eq(self.now.millis()));
        let theirs: Vec<Option<String>> = theirs.select(grants::request_id).load(self.conn)?;
        let left = grants::table
            .filter(grants::request_id.eq(requests::id.nullable()))
            .filter(grants::revoked_at.is_null());
        let emptied = requests::table
            .filter(requests::id.eq_any(theirs.iter().flatten()))
            .filter(diesel::dsl::not(diesel::dsl::exists(left)));
        Ok(diesel::update(emptied)
            .set(requests::revoked_at.eq(self.now.millis()))
            .execute(self.conn)
            .map(drop)?)
    }

    /// Those of a request's grants that a person or a review has revoked.
    pub(in crate::access) fn retractions(&mut self, request: &RequestId) -> Result<Vec<Retraction>> {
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
    /// The roles that were revoked with this grant. `None` if the person holds them all the same.
    pub fn loss(&self, actor: &Actor, person: &PersonId, grant: &GrantId) -> Result<Option<Loss>> {
        actor.require(Action::RunProcess)?;
        self.snapshot(|tx| {
            let records = tx.records(person)?;
            let Some(Record { grant, retraction: Some(retraction) }) =
                records.iter().find(|own| own.grant.id == *grant)
            else {
                return Ok(None);
            };
            let roles_with = |end: Option<placet_domain::Timestamp>| {
                let here =
                    records.iter().filter(|own| own.grant.is_for(&grant.application.id, &grant.client.id));
                placet_domain::Roles::from_iter(
                    here.filter(|own| own.ended_at(tx.now) == end && (end.is_some() || !own.grant.is_ahead))
                        .map(|own| own.grant.role.clone()),
                )
            };
            let roles = &roles_with(Some(retraction.at)) - &roles_with(None);
            Ok((!roles.is_empty()).then(|| Loss {
                application: grant.application.clone(),
                client: grant.client.clone(),
                roles,
                retraction: retraction.clone(),
            }))
        })
    }

    /// Takes a role away, whichever grants give it. People can do so with their own, and managers with their people's.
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
            let stewards = &tx.stewards(&definition, client)?;
            tx.lock_person(person)?;
            match &tx.person(person)? {
                Some(person) => actor.require(Action::TakeRole { person, stewards })?,
                None => actor.require(Action::Steward(stewards))?,
            }
            let reason = &text::required_paragraph("reason", reason)?;
            let mut giving = tx.records(person)?;
            giving.retain(|own| {
                own.grant.is_for(application, client)
                    && own.grant.role == *role
                    && own.ended_at(tx.now).is_none()
            });
            if giving.is_empty() {
                return Err(Refusal::NothingToRevoke.into());
            }
            // The rule would give it again at once. One that is only kept for a time can go early.
            if let Some(own) = giving.iter().find(|own| own.grant.follows_a_rule()) {
                let rule = grants::table
                    .filter(grants::id.eq(own.grant.id.as_str()))
                    .select(grants::rule_id.assume_not_null());
                return Err(Refusal::GivenByRule { value: rule.first(tx.conn)? }.into());
            }
            let ids = Vec::from_iter(giving.iter().map(|own| own.grant.id.to_string()));
            tx.retract(actor, Reason::Revocation { why: reason, campaign: None }, &ids)
        })
    }
}
