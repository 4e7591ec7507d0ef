//! Gathers what the gate's rules need to know, under the locks that keep it true.

use std::collections::{BTreeMap, BTreeSet};

use diesel::prelude::*;
use placet_domain::access::gate::{Reason, Standing, Wanted};
use placet_domain::catalog::application::Application;
use placet_domain::catalog::renamings::Renamings;
use placet_domain::{Actor, ApplicationId, Refusal, Roles};

use crate::Result;
use crate::db::schema::{grants, people};
use crate::db::transaction::{Hold, Tx};

/// Each application that is concerned, with the names that its roles go by now.
pub(super) type Places = BTreeMap<ApplicationId, (Application, Renamings)>;

impl Tx<'_> {
    pub(super) fn lock_holders(
        &mut self,
        reason: Reason<'_>,
        ids: &[String],
        wanted: &[Wanted<'_>],
    ) -> Result<()> {
        // A retirement holds the application's roles alone, and locks nobody after that.
        if matches!(reason, Reason::Retired) {
            return Ok(());
        }
        let mut holders = BTreeSet::from_iter(wanted.iter().map(|own| own.person.to_string()));
        if !ids.is_empty() {
            let taken = grants::table.filter(grants::id.eq_any(ids));
            holders.extend(taken.select(grants::person_id).load::<String>(self.conn)?);
        }
        self.lock_people(&Vec::from_iter(holders))
    }

    pub(super) fn admit(
        &mut self,
        actor: &Actor,
        reason: Reason<'_>,
        wanted: &[Wanted<'_>],
    ) -> Result<Places> {
        let mut places = Places::new();
        for id in BTreeSet::from_iter(wanted.iter().map(|own| own.application)) {
            self.hold_roles(id, Hold::Shared)?;
            let (definition, renamings) = self.definition_and_renamings(id)?;
            places.insert(id.clone(), (renamings.applied_to(definition, self.now), renamings));
        }
        let standings = self.standings(wanted)?;
        let (mut by_holder, now) = (BTreeMap::<_, Roles>::new(), self.now);
        for own in wanted.iter().filter(|own| !own.is_over(now)) {
            let (application, renamings) = &places[own.application];
            standings.get(own.person.as_str()).ok_or(Refusal::NoSuchUser)?.require_active()?;
            reason.may_give(actor, own, (application, renamings), now)?;
            by_holder.entry((own.person, own.application, own.client)).or_default().insert(own.role.clone());
        }
        self.require_all_eligible(reason, wanted, &places)?;
        for id in places.keys().filter(|_| reason.rule().is_some()) {
            let roles = wanted.iter().filter(|own| own.application == id).map(|own| own.role.clone());
            self.refuse_names_before_a_bva(id, &roles.collect())?;
        }
        for ((person, application, client), roles) in by_holder {
            if let Reason::Write { .. } = reason {
                if !places[application].0.writes_to_strangers && !self.is_known_to(person, application)? {
                    return Err(Refusal::NoSuchUser.into());
                }
                self.refuse_names_before_a_bva(application, &roles)?;
            }
            if !places[application].0.conflicts.is_empty() {
                self.require_separation(person, application, client, &roles)?;
            }
        }
        Ok(places)
    }

    /// Also that a rule gives only to those who meet its condition.
    fn require_all_eligible(
        &mut self,
        reason: Reason<'_>,
        wanted: &[Wanted<'_>],
        places: &Places,
    ) -> Result<()> {
        if wanted.is_empty() {
            return Ok(());
        }
        let (closed, now) = (self.closed_clients()?, self.now);
        let is_restricted = |own: &&Wanted<'_>| {
            !own.is_over(now)
                && (reason.rule().is_some() || closed.restrict(&places[own.application].0, own.client))
        };
        let asked = Vec::from_iter(wanted.iter().filter(is_restricted));
        let profiles = self.profiles(&Vec::from_iter(asked.iter().map(|own| own.person.to_string())))?;
        for own in asked {
            let profile = profiles.get(own.person.as_str()).ok_or(Refusal::NoSuchUser)?;
            if reason.rule().is_some_and(|rule| !rule.when.matches(profile)) {
                return Err(Refusal::NotAllowed.into());
            }
            closed.check(profile, &places[own.application].0, own.client)?;
        }
        Ok(())
    }

    fn standings(&mut self, wanted: &[Wanted<'_>]) -> Result<BTreeMap<String, Standing>> {
        if wanted.is_empty() {
            return Ok(BTreeMap::new());
        }
        let rows: Vec<(String, bool, Option<i64>)> = people::table
            .filter(people::id.eq_any(BTreeSet::from_iter(wanted.iter().map(|own| own.person.as_str()))))
            .select((people::id, people::active, people::erased_at))
            .load(self.conn)?;
        let standing = |(id, is_active, erased_at)| match (is_active, erased_at) {
            (_, Some(_)) => (id, Standing::Erased),
            (false, _) => (id, Standing::Disabled),
            (true, None) => (id, Standing::Active),
        };
        Ok(rows.into_iter().map(standing).collect())
    }
}
