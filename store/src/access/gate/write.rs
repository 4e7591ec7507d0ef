//! The only statements that write the `grants` table.

use std::collections::BTreeSet;

use diesel::prelude::*;
use placet_domain::access::gate::{Change, Reason, Wanted};
use placet_domain::access::grant::warning_time;
use placet_domain::journal::process::ProcessKind;
use placet_domain::{
    Actor, ApplicationId, CampaignId, PersonId, RenameId, RequestId, RoleName, Span, Timestamp,
};

use super::check::Places;
use crate::Result;
use crate::db::query::new_id;
use crate::db::schema::role_uses;
use crate::db::statement::execute_on_either;
use crate::db::transaction::Tx;

diesel::table! {
    grants (id) {
        id -> Text,
        person_id -> Text,
        application_id -> Text,
        client_id -> Text,
        role -> Text,
        source -> Text,
        request_id -> Nullable<Text>,
        valid_from -> BigInt,
        valid_until -> Nullable<BigInt>,
        revoked_at -> Nullable<BigInt>,
        renamed_by -> Nullable<Text>,
        scheduled -> Bool,
        warn_at -> Nullable<BigInt>,
        warned -> Bool,
        revoked_by -> Nullable<Text>,
        revoked_in -> Nullable<Text>,
        revoked_for -> Text,
        rule_id -> Nullable<Text>,
        active_until -> Nullable<BigInt>,
    }
}

/// A grant's person, application, client and role.
pub(super) type Key = (String, String, String, String);
const KEY: (grants::person_id, grants::application_id, grants::client_id, grants::role) =
    (grants::person_id, grants::application_id, grants::client_id, grants::role);

pub(super) fn change(
    (person, application, client, role): Key,
    period: Option<(Timestamp, Option<Timestamp>)>,
    ends_sign_ins: Option<Actor>,
) -> Result<Change> {
    let (person, application, client, role) =
        (person.parse()?, application.parse()?, client.parse()?, role.parse()?);
    Ok(Change { person, application, client, role, period, is_activation: false, ends_sign_ins })
}

impl Tx<'_> {
    pub(super) fn insert_grants(
        &mut self,
        actor: &Actor,
        reason: Reason<'_>,
        wanted: &[Wanted<'_>],
        places: &Places,
    ) -> Result<Vec<Change>> {
        let (mut rows, mut given, mut warnings) = (Vec::new(), Vec::new(), BTreeSet::new());
        for own in wanted {
            let from = own.starts_at.map_or(self.now, |start| start.max(self.now));
            let before = match reason {
                Reason::Request(case) => case.request.policy.warn_before,
                _ => places[own.application].0.warn_before(own.client),
            };
            let warn_at = own.until.filter(|end| *end > from).map(|end| warning_time(from, end, before));
            rows.push((
                grants::id.eq(new_id()),
                grants::person_id.eq(own.person.as_str()),
                grants::application_id.eq(own.application.as_str()),
                grants::client_id.eq(own.client.as_str()),
                grants::role.eq(own.role.as_str()),
                grants::source.eq(<&str>::from(own.source)),
                grants::request_id.eq(reason.request().map(RequestId::as_str)),
                grants::rule_id.eq(reason.rule().map(|rule| rule.id.as_str())),
                grants::valid_from.eq(from.millis()),
                grants::scheduled.eq(from > self.now),
                grants::valid_until.eq(own.until.map(Timestamp::millis)),
                grants::warn_at.eq(warn_at.map(Timestamp::millis)),
            ));
            warnings.extend(warn_at);
            given.push(Change {
                person: own.person.clone(),
                application: own.application.clone(),
                client: own.client.clone(),
                role: own.role.clone(),
                period: Some((from, own.until)),
                is_activation: false,
                ends_sign_ins: None,
            });
        }
        if rows.is_empty() {
            return Ok(given);
        }
        // A request has made its person a member of the client already.
        match reason {
            Reason::Write { person, client } => self.ensure_identity_reference(actor, person, client)?,
            Reason::Import | Reason::Rule(_) => {
                self.ensure_identity_references(wanted.iter().map(|own| (own.person, own.client)).collect())?;
            }
            _ => {}
        }
        execute_on_either!(self, diesel::insert_into(grants::table).values(&rows))?;
        warnings.iter().try_for_each(|at| self.wake(&ProcessKind::EndWarning.of(at)))?;
        for (application, role) in BTreeSet::from_iter(wanted.iter().map(|own| (own.application, &own.role)))
        {
            self.note_role_use(application, role)?;
        }
        Ok(given)
    }

    pub(super) fn revoke_grants(
        &mut self,
        actor: &Actor,
        reason: Reason<'_>,
        ids: &[String],
    ) -> Result<Vec<Change>> {
        if ids.is_empty() {
            return Ok(Vec::new());
        }
        let (by, campaign, why) = match reason {
            Reason::Revocation { why, campaign } => (actor.person(), campaign, why),
            Reason::RevokedRequest(case) => {
                (actor.person(), None, case.revocation.as_ref().map_or("", |own| &own.reason))
            }
            _ => (None, None, ""),
        };
        let now = self.now.millis();
        let fields = (
            grants::revoked_at.eq(now),
            grants::revoked_by.eq(by.map(PersonId::as_str)),
            grants::revoked_in.eq(campaign.map(CampaignId::as_str)),
            grants::revoked_for.eq(why),
        );
        let live = grants::table
            .filter(grants::id.eq_any(ids).and(grants::revoked_at.is_null()))
            .filter(grants::valid_until.is_null().or(grants::valid_until.ge(now)));
        let taken = |key| change(key, None, reason.ends_sign_ins().then(|| actor.clone()));
        diesel::update(live)
            .set(fields)
            .returning(KEY)
            .get_results(self.conn)?
            .into_iter()
            .map(taken)
            .collect()
    }

    /// It never prolongs a grant. `ids` are of one application and client.
    pub(super) fn end_grants_at(
        &mut self,
        ids: &[String],
        end: Timestamp,
        warn_before: Span,
    ) -> Result<Vec<Change>> {
        let warn_at = warning_time(self.now, end, warn_before);
        let longer = grants::table
            .filter(grants::id.eq_any(ids).and(grants::revoked_at.is_null()))
            .filter(grants::valid_until.is_null().or(grants::valid_until.gt(end.millis())));
        let fields = (
            grants::valid_until.eq(end.millis()),
            grants::warn_at.eq(warn_at.millis()),
            grants::warned.eq(false),
        );
        let rows: Vec<(Key, i64)> =
            diesel::update(longer).set(fields).returning((KEY, grants::valid_from)).get_results(self.conn)?;
        self.wake(&ProcessKind::EndWarning.of(&warn_at))?;
        rows.into_iter()
            .map(|(key, from)| change(key, Some((from.into(), Some(end))), Some(Actor::System)))
            .collect()
    }

    pub(super) fn set_active_until(&mut self, id: &str, until: Option<Timestamp>) -> Result<Key> {
        let field = grants::active_until.eq(until.map(Timestamp::millis));
        Ok(diesel::update(grants::table.find(id)).set(field).returning(KEY).get_result(self.conn)?)
    }

    pub(super) fn relabel_grants(
        &mut self,
        ids: &[String],
        role: &RoleName,
        by: Option<&RenameId>,
    ) -> Result<Vec<Key>> {
        let fields = (grants::role.eq(role.as_str()), grants::renamed_by.eq(by.map(RenameId::as_str)));
        let chosen = grants::table.filter(grants::id.eq_any(ids));
        Ok(diesel::update(chosen).set(fields).returning(KEY).get_results(self.conn)?)
    }

    pub(super) fn note_role_use(&mut self, application: &ApplicationId, role: &RoleName) -> Result<()> {
        let row = (
            role_uses::role.eq(role.as_str()),
            role_uses::application_id.eq(application.as_str()),
            role_uses::first_at.eq(self.now.millis()),
        );
        execute_on_either!(self, diesel::insert_into(role_uses::table).values(row).on_conflict_do_nothing())?;
        Ok(())
    }

    /// The holder has been warned of the end of this grant, and of those that end with it.
    pub(in crate::access) fn mark_warned(&mut self, id: &str) -> Result<()> {
        let columns = (grants::person_id, grants::application_id, grants::client_id, grants::warn_at);
        let found: Option<(String, String, String, Option<i64>)> =
            grants::table.find(id).select(columns).first(self.conn).optional()?;
        let Some((person, application, client, at)) = found else { return Ok(()) };
        let together = grants::table
            .filter(grants::person_id.eq(person).and(grants::application_id.eq(application)))
            .filter(grants::client_id.eq(client).and(grants::warn_at.eq(at)));
        Ok(diesel::update(together).set(grants::warned.eq(true)).execute(self.conn).map(drop)?)
    }

    pub(in crate::access) fn forget_why_revoked(&mut self, person: &str) -> Result<()> {
        let held = grants::table.filter(grants::person_id.eq(person));
        Ok(diesel::update(held).set(grants::revoked_for.eq("")).execute(self.conn).map(drop)?)
    }
}
