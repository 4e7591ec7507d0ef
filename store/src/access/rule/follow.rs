//! Brings the grants of some people into line with the rules.

use std::collections::{BTreeMap, BTreeSet};

use diesel::prelude::*;
use placet_domain::access::eligibility::ClosedClients;
use placet_domain::access::gate::{Reason, Wanted};
use placet_domain::access::grant::Source;
use placet_domain::access::rule::Rule;
use placet_domain::access::rule::plan::{Held, Plan, Target, Version};
use placet_domain::people::profile::{Fact, Profile};
use placet_domain::{Actor, Refusal};

use super::skips::Skip;
use super::{PEOPLE_AT_ONCE, Places, StoredRule};
use crate::access::gate::BATCH;
use crate::db::schema::people;
use crate::db::transaction::Tx;
use crate::{Error, Result};

/// A role for a person, and the grant that it replaces.
type Gift<'a> = (&'a Profile, &'a Target, Option<&'a Held>);

impl Tx<'_> {
    /// For the people whom this write has changed.
    pub(crate) fn follow_rules(&mut self) -> Result<()> {
        if self.changed_people.is_empty() {
            return Ok(());
        }
        let rules = self.stored_rules()?;
        let mut changed = std::mem::take(&mut self.changed_people);
        if rules.is_empty() {
            return Ok(());
        }
        // A skip may be for a policy's `eligible`, which can name a manager too.
        if rules.iter().flat_map(StoredRule::versions).any(|own| own.when.uses(&Fact::Manager))
            || self.has_skips()?
        {
            changed.extend(self.reports_of(&changed)?);
        }
        // A first grant in a client makes a member, which a condition can rest on in turn.
        while !changed.is_empty() {
            if changed.len() > PEOPLE_AT_ONCE {
                return self.queue_for_rules(&changed);
            }
            self.follow(&rules, &Vec::from_iter(changed))?;
            changed = std::mem::take(&mut self.changed_people);
        }
        Ok(())
    }

    /// A condition can name a manager by username or address.
    fn reports_of(&mut self, managers: &BTreeSet<String>) -> Result<Vec<String>> {
        let mut all = Vec::new();
        for chunk in Vec::from_iter(managers).chunks(BATCH) {
            all.extend(
                people::table
                    .filter(people::manager_id.eq_any(chunk))
                    .select(people::id)
                    .load::<String>(self.conn)?,
            );
        }
        Ok(all)
    }

    pub(super) fn follow(&mut self, rules: &[StoredRule], people: &[String]) -> Result<()> {
        self.lock_people(people)?;
        let (profiles, mut places) = (self.profiles(people)?, Places::default());
        let holdings = self.held_by_rules(&mut places, people)?;
        let mut versions = Vec::new();
        for StoredRule { rule, confirmed, .. } in rules {
            if holdings.contains_key(rule.id.as_str()) || profiles.values().any(|own| rule.when.matches(own))
            {
                let confirmed = confirmed.as_ref().map(|own| places.version(self, own)).transpose()?;
                versions.push((places.version(self, rule)?, confirmed));
            }
        }
        let mut gifts = Vec::new();
        // All losses come first, so that a mover's old role is not in the way of their new one.
        for (version, confirmed) in &versions {
            let held = |id| {
                holdings
                    .get(version.rule.id.as_str())
                    .and_then(|own| own.get(id))
                    .map_or(&[][..], Vec::as_slice)
            };
            let plans = profiles
                .iter()
                .map(|(id, own)| (own, version.plan(confirmed.as_ref(), own, held(id), self.now)));
            let plans = Vec::from_iter(plans);
            self.take_losses(&mut places, version, confirmed.as_ref(), &plans)?;
            let own = plans.into_iter().flat_map(|(profile, plan)| {
                plan.give.into_iter().map(move |(target, old)| (profile, target, old))
            });
            gifts.push((&version.rule, Vec::from_iter(own)));
        }
        let (closed, mut skips) = (self.closed_clients()?, Vec::new());
        for (rule, gifts) in gifts {
            self.give_or_skip(&mut places, &closed, rule, gifts, &mut skips)?;
        }
        // Only now, or a move between two rules that give the same role would end sign-ins.
        for changes in std::mem::take(&mut self.grant_changes).chunks(BATCH) {
            self.grant_changes = changes.to_vec();
            self.announce()?;
        }
        if skips.is_empty() && !rules.iter().any(|own| own.rule.when.uses(&Fact::Clients)) {
            self.changed_people.clear();
        }
        self.record_skips(people, &skips)
    }

    fn take_losses(
        &mut self,
        places: &mut Places,
        version: &Version,
        confirmed: Option<&Version>,
        plans: &[(&Profile, Plan<'_>)],
    ) -> Result<()> {
        let taken = Vec::from_iter(plans.iter().flat_map(|(_, plan)| &plan.take).map(|own| own.id.clone()));
        taken
            .chunks(BATCH)
            .try_for_each(|ids| self.take(&Actor::System, Reason::Rule(&version.rule), ids))?;
        let mut shortened = BTreeMap::<_, Vec<String>>::new();
        for held in plans.iter().flat_map(|(_, plan)| &plan.shorten) {
            shortened.entry(&held.target).or_default().push(held.id.clone());
        }
        for (target @ (application, client, _), ids) in shortened {
            let end = version.keep_for(confirmed, target).map_or(self.now, |span| self.now + span);
            let warn_before = places.get(self, application)?.current.warn_before(client);
            self.shorten(&version.rule, &ids, end, warn_before)?;
        }
        Ok(())
    }

    fn give_or_skip<'a>(
        &mut self,
        places: &mut Places,
        closed: &ClosedClients,
        rule: &'a Rule,
        gifts: Vec<Gift<'a>>,
        skips: &mut Vec<Skip<'a>>,
    ) -> Result<()> {
        let mut skip = |(profile, target, _): &Gift<'a>, refusal| {
            skips.push(Skip { rule, person: &profile.person.id, target, refusal })
        };
        let mut open = Vec::new();
        // The gate asks this too, but could not say for whom of a batch.
        for gift @ (profile, (application, client, _), _) in gifts {
            match closed.check(profile, &places.get(self, application)?.current, client) {
                Ok(()) => open.push(gift),
                Err(refusal) => skip(&gift, refusal),
            }
        }
        for batch in open.chunks(BATCH) {
            if self.try_to_give(rule, batch)?.is_some() {
                for gift in batch {
                    self.try_to_give(rule, &[*gift])?.into_iter().for_each(|refusal| skip(gift, refusal));
                }
            }
        }
        Ok(())
    }

    fn try_to_give(&mut self, rule: &Rule, gifts: &[Gift<'_>]) -> Result<Option<Refusal>> {
        let wanted = Vec::from_iter(gifts.iter().map(|(profile, (application, client, role), _)| Wanted {
            person: &profile.person.id,
            application,
            client,
            role: role.clone(),
            source: Source::Rule,
            starts_at: None,
            until: None,
        }));
        let replaced = Vec::from_iter(gifts.iter().flat_map(|(.., old)| old).map(|own| own.id.clone()));
        match self.renew(&Actor::System, Reason::Rule(rule), &replaced, &wanted) {
            Err(Error::Refused(refusal)) => Ok(Some(refusal)),
            given => given.map(|()| None),
        }
    }
}
