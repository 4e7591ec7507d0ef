//! Switching a role on demand on and off, and making a role one that has to be switched on.

use std::collections::BTreeMap;

use diesel::prelude::*;
use placet_domain::access::activation::Demand;
use placet_domain::access::gate::Change;
use placet_domain::access::grant::Grant;
use placet_domain::catalog::application::Application;
use placet_domain::catalog::on_demand::OnDemandRoles;
use placet_domain::{Actor, PersonId, Refusal, Timestamp};
use serde_json::json;

use super::BATCH;
use super::write::{Key, change};
use crate::Result;
use crate::access::grant::is_live;
use crate::db::schema::grants;
use crate::db::transaction::{Hold, Tx};

impl Tx<'_> {
    /// Gives the grant, and until when it is on.
    pub(in crate::access) fn switch_on(
        &mut self,
        actor: &Actor,
        demand: &Demand,
    ) -> Result<(Grant, Timestamp)> {
        let person = actor.in_person()?.id;
        self.lock_person(&person)?;
        self.active_person(&person)?;
        self.hold_roles(&demand.application, Hold::Shared)?;
        let (application, held) = (self.known_application(&demand.application)?, self.held_grants(&person)?);
        let grant = demand.grant(&held)?;
        let client = &grant.client.id;
        self.require_eligible(&person, &application, client)?;
        let until = demand.end(grant, application.policy(client).ok_or(Refusal::NotAllowed)?, self.now)?;
        // Otherwise ending this activation could leave an earlier one running.
        for other in held.iter().filter(|own| own.is_for(&application.id, client) && own.role == grant.role) {
            if other.active_until.is_some() {
                self.set_active_until(other.id.as_str(), None)?;
            }
        }
        let key = self.set_active_until(grant.id.as_str(), Some(until))?;
        // A sign-in that carries the role already has to learn of its new end.
        self.grant_changes.push(Change {
            is_activation: true,
            ..change(key, Some((self.now, Some(until))), Some(actor.clone()))?
        });
        let detail = json!({ "application": application.id, "client": client, "role": grant.role, "until": until, "level": demand.level });
        self.audit(actor, "grant.switched-on", &person, detail)?;
        Ok((grant.clone(), until))
    }

    /// Call it under the holder's lock.
    pub(in crate::access) fn switch_off(
        &mut self,
        actor: &Actor,
        person: &PersonId,
        grant: &str,
    ) -> Result<()> {
        let off = change(self.set_active_until(grant, None)?, None, Some(actor.clone()))?;
        let detail = json!({ "application": off.application, "client": off.client, "role": off.role });
        self.grant_changes.push(off);
        self.audit(actor, "grant.switched-off", person, detail)
    }

    /// For a changed policy. Counts, by role, the grants that are now on demand (`true`) and those that no longer are.
    pub(crate) fn follow_on_demand(
        &mut self,
        actor: &Actor,
        before: &Application,
    ) -> Result<BTreeMap<(bool, String), usize>> {
        let (after, renamings) = self.definition_and_renamings(&before.id)?;
        let (was, is) = (OnDemandRoles::of(before), OnDemandRoles::of(&after));
        let mut counts = BTreeMap::new();
        if was == is {
            return Ok(counts);
        }
        let named =
            before.policies.iter().chain(&after.policies).flat_map(|own| own.on_demand_roles()).collect();
        let roles = Vec::from_iter(renamings.with_aliases(&named).iter().map(ToString::to_string));
        let rows: Vec<(Key, i64, Option<i64>)> = grants::table
            .filter(grants::application_id.eq(after.id.as_str()).and(grants::role.eq_any(roles)))
            .filter(is_live!(self.now))
            .order(grants::person_id)
            .select((
                (grants::person_id, grants::application_id, grants::client_id, grants::role),
                grants::valid_from,
                grants::valid_until,
            ))
            .load(self.conn)?;
        let mut switched = BTreeMap::<bool, Vec<Change>>::new();
        for (key, from, until) in rows {
            let own = change(key, None, Some(actor.clone()))?;
            let [was, is] =
                [&was, &is].map(|roles| roles.longest(&own.client, &own.role, &renamings).is_some());
            if was != is {
                *counts.entry((is, own.role.to_string())).or_default() += 1;
                let period = (!is).then(|| (Timestamp::from(from).max(self.now), until.map(Timestamp::from)));
                switched.entry(is).or_default().push(Change { period, ..own });
            }
        }
        for (is_on_demand, changes) in switched {
            let action = if is_on_demand { "grants.made-on-demand" } else { "grants.made-standing" };
            for batch in changes.chunks(BATCH) {
                self.lock_people(&Vec::from_iter(batch.iter().map(|own| own.person.to_string())))?;
                self.audit(actor, action, &"catalog", json!({ "grants": super::audit::rows(batch) }))?;
                self.grant_changes.extend_from_slice(batch);
                self.announce()?;
            }
        }
        Ok(counts)
    }
}
