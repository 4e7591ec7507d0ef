//! What rules would do, without doing it.

use diesel::prelude::*;
use placet_domain::access::eligibility::ClosedClients;
use placet_domain::access::rule::Rule;
use placet_domain::access::rule::effect::{Effect, Fate};
use placet_domain::access::rule::plan::{Target, Version};
use placet_domain::people::profile::Profile;
use placet_domain::permission::Action;
use placet_domain::{Actor, Refusal};

use super::Places;
use crate::access::grant::is_live;
use crate::db::schema::grants;
use crate::db::transaction::Tx;
use crate::{Error, Result, Store};

pub(super) const PAGE: usize = 2000;

/// Whom a preview looks at.
pub(crate) enum Among {
    Everyone,
    These(Vec<String>),
}

impl Tx<'_> {
    /// How many people lose by it, and how many of them at once if the `confirmed` version still counts.
    pub(crate) fn losers_by(&mut self, rule: &Rule, confirmed: Option<&Rule>) -> Result<(usize, usize)> {
        let given = grants::table.filter(grants::rule_id.eq(rule.id.as_str())).filter(is_live!(self.now));
        let (holders, mut places): (Vec<String>, _) =
            (given.select(grants::person_id).distinct().load(self.conn)?, Places::default());
        let (version, confirmed) =
            (places.version(self, rule)?, confirmed.map(|own| places.version(self, own)).transpose()?);
        let (mut all, mut at_once) = (0, 0);
        for page in holders.chunks(PAGE) {
            let profiles = self.profiles(page)?;
            for (id, held) in
                self.held_by_rules(&mut places, page)?.remove(rule.id.as_str()).unwrap_or_default()
            {
                let loses = |confirmed| {
                    profiles.get(&id).is_some_and(|own| {
                        version.plan(confirmed, own, &held, self.now).losses().next().is_some()
                    })
                };
                all += usize::from(loses(None));
                at_once += usize::from(loses(confirmed.as_ref()));
            }
        }
        Ok((all, at_once))
    }

    /// One for each rule.
    pub(crate) fn effects(&mut self, rules: &[Rule], among: Among) -> Result<Vec<Effect>> {
        if rules.is_empty() {
            return Ok(Vec::new());
        }
        let people = match among {
            Among::Everyone => self.people_by_id_after("", i64::MAX)?,
            Among::These(people) => people,
        };
        let (mut places, closed) = (Places::default(), self.closed_clients()?);
        let versions =
            rules.iter().map(|rule| places.version(self, rule)).collect::<Result<Vec<Version>>>()?;
        let mut effects = vec![Effect::default(); rules.len()];
        for page in people.chunks(PAGE) {
            let (profiles, holdings) = (self.profiles(page)?, self.held_by_rules(&mut places, page)?);
            for (version, effect) in versions.iter().zip(&mut effects) {
                let holders = holdings.get(version.rule.id.as_str());
                for (id, profile) in profiles.iter().filter(|(_, own)| own.is_active) {
                    if version.rule.when.matches(profile) {
                        effect.matching.add(profile);
                    }
                    let held = holders.and_then(|own| own.get(id)).map_or(&[][..], Vec::as_slice);
                    let plan = version.plan(None, profile, held, self.now);
                    effect.losers += usize::from(plan.losses().next().is_some());
                    plan.take.iter().for_each(|own| effect.add(Fate::Loses, &own.target, profile));
                    plan.shorten.iter().for_each(|own| effect.add(Fate::LosesLater, &own.target, profile));
                    for (target, _) in &plan.give {
                        let is_open = self.could_give(&mut places, &closed, profile, target)?;
                        effect.add(if is_open { Fate::Gains } else { Fate::IsSkipped }, target, profile);
                    }
                }
            }
        }
        Ok(effects)
    }

    fn could_give(
        &mut self,
        places: &mut Places,
        closed: &ClosedClients,
        profile: &Profile,
        (id, client, role): &Target,
    ) -> Result<bool> {
        let place = places.get(self, id)?;
        if closed.check(profile, &place.current, client).is_err() {
            return Ok(false);
        }
        let name = place.renamings.current(role, self.now);
        if !place.current.conflicts.iter().any(|set| set.contains(&name)) {
            return Ok(true);
        }
        match self.require_separation(&profile.person.id, id, client, &[role.clone()].into()) {
            Err(Error::Refused(Refusal::RolesConflict { .. })) => Ok(false),
            checked => checked.map(|()| true),
        }
    }
}

impl Store {
    /// It only reads, so it holds nobody up.
    pub fn preview_rule(&self, actor: &Actor, rule: &Rule) -> Result<Effect> {
        actor.require(Action::Administer)?;
        self.snapshot(|tx| {
            tx.check_rule(rule)?;
            Ok(tx.effects(std::slice::from_ref(rule), Among::Everyone)?.pop().unwrap_or_default())
        })
    }
}
