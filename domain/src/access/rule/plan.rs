//! What a rule has to do for one person.

use std::collections::BTreeSet;

use super::Rule;
use crate::people::profile::Profile;
use crate::{ApplicationId, ClientId, RoleName, Span, Timestamp};

/// A role by the name under which a new grant of it would be stored.
pub type Target = (ApplicationId, ClientId, RoleName);

/// One version of a rule, with its roles as they are named today.
#[derive(Clone, Debug)]
pub struct Version {
    pub rule: Rule,
    pub targets: BTreeSet<Target>,
}

/// A live grant that the rule has made.
#[derive(Clone, Debug, PartialEq)]
pub struct Held {
    pub id: String,
    pub target: Target,
    pub until: Option<Timestamp>,
}

#[derive(Debug, Default, PartialEq)]
pub struct Plan<'a> {
    /// Each with the grant that it replaces, for someone who meets the condition again while they keep the role.
    pub give: Vec<(&'a Target, Option<&'a Held>)>,
    pub take: Vec<&'a Held>,
    /// These end after `keep_for`.
    pub shorten: Vec<&'a Held>,
}

impl Version {
    /// While a large loss waits, `confirmed` is the version before it. Whom that covers loses nothing yet, and so
    /// someone who moves on meanwhile still does.
    pub fn plan<'a>(
        &'a self,
        confirmed: Option<&Self>,
        profile: &Profile,
        held: &'a [Held],
        now: Timestamp,
    ) -> Plan<'a> {
        let matches = profile.is_active && self.rule.when.matches(profile);
        let mut plan = Plan::default();
        for target in self.targets.iter().filter(|_| matches) {
            let mut same = held.iter().filter(|own| own.target == *target);
            if same.clone().all(|own| own.until.is_some()) {
                plan.give.push((target, same.next()));
            }
        }
        for grant in held.iter().filter(|own| !(matches && self.targets.contains(&own.target))) {
            if confirmed
                .is_some_and(|own| own.targets.contains(&grant.target) && own.rule.when.matches(profile))
            {
                continue;
            }
            match self.keep_for(confirmed, &grant.target) {
                Some(span) if grant.until.is_some_and(|end| end <= now + span) => {}
                Some(_) => plan.shorten.push(grant),
                None => plan.take.push(grant),
            }
        }
        plan
    }

    /// A role that the rule no longer lists is not kept.
    pub fn keep_for(&self, confirmed: Option<&Self>, target: &Target) -> Option<Span> {
        confirmed.into_iter().chain([self]).find(|own| own.targets.contains(target))?.rule.keep_for
    }
}

impl Plan<'_> {
    pub fn losses(&self) -> impl Iterator<Item = &Held> {
        self.take.iter().chain(&self.shorten).copied()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use serde_json::json;

    use super::*;
    use crate::Named;
    use crate::people::profile::Fact;

    fn target(role: u8) -> Target {
        ("app".parse().unwrap(), "BIT".parse().unwrap(), format!("Role {role}").parse().unwrap())
    }

    fn version((team, roles, days): (u8, BTreeSet<u8>, Option<i64>)) -> Version {
        let rule = json!({ "id": "r", "when": format!("attributes.team eq {team}"), "client": "BIT", "grants": [], "keep_for": days.map(Span::days) });
        Version {
            rule: serde_json::from_value(rule).unwrap(),
            targets: roles.into_iter().map(target).collect(),
        }
    }

    fn versions() -> impl Strategy<Value = Version> {
        (0..2u8, prop::collection::btree_set(0..3u8, 0..3), prop::option::of(1..4i64)).prop_map(version)
    }

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn a_plan_leaves_nothing_to_do_and_an_endless_role_only_with_those_who_match(
            rule in versions(),
            confirmed in prop::option::of(versions()),
            team in 0..2u8,
            ends in prop::collection::btree_map(0..3u8, prop::option::of(1..6i64), 0..3),
        ) {
            let (now, mut profile) = (Timestamp::default(), Profile::new(Named { id: "p".parse().unwrap(), name: "P".into() }, "p".into(), true));
            profile.add(Fact::attribute("team"), team.to_string());
            let grant = |target: Target, until| Held { id: String::new(), target, until };
            let before = Vec::from_iter(ends.into_iter().map(|(role, days)| grant(target(role), days.map(|days| now + Span::days(days)))));
            let plan = rule.plan(confirmed.as_ref(), &profile, &before, now);

            let is_gone = |own: &Held| plan.losses().any(|lost| lost == own) || plan.give.iter().any(|(_, old)| *old == Some(own));
            let mut after = Vec::from_iter(before.iter().filter(|own| !is_gone(own)).cloned());
            after.extend(plan.give.iter().map(|(target, _)| grant((*target).clone(), None)));
            after.extend(plan.shorten.iter().map(|own| grant(own.target.clone(), Some(now + Span::days(1)))));
            prop_assert_eq!(rule.plan(confirmed.as_ref(), &profile, &after, now), Plan::default());

            let covers = |version: &Version, target| version.rule.when.matches(&profile) && version.targets.contains(target);
            let endless = BTreeSet::from_iter(after.iter().filter(|own| own.until.is_none()).map(|own| &own.target));
            prop_assert!(endless.iter().all(|own| confirmed.iter().chain([&rule]).any(|version| covers(version, own))));
            prop_assert!(rule.targets.iter().all(|own| !covers(&rule, own) || endless.contains(own)));
        }
    }
}
