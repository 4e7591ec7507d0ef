//! Rules as the console, a review and an explanation show them.

use std::collections::{BTreeMap, BTreeSet};

use diesel::dsl::count;
use diesel::prelude::*;
use placet_domain::access::rule::{Match, Reviewed, Rule, Status};
use placet_domain::people::profile::Profile;
use placet_domain::permission::Action;
use placet_domain::{Actor, ApplicationId, GrantId, RuleId};

use super::StoredRule;
use crate::access::grant::is_live;
use crate::db::schema::{grants, people, rule_skips as skips};
use crate::db::transaction::Tx;
use crate::{Error, Result, Store};

/// How many people the console's menus are made from.
const SAMPLE: i64 = 2000;

impl Tx<'_> {
    /// The rule behind each of the person's live grants that has one.
    pub(crate) fn matches_of(&mut self, profile: &Profile) -> Result<BTreeMap<GrantId, Match>> {
        let given: Vec<(String, Option<String>)> = grants::table
            .filter(grants::person_id.eq(profile.person.id.as_str()).and(grants::rule_id.is_not_null()))
            .filter(is_live!(self.now))
            .select((grants::id, grants::rule_id))
            .load(self.conn)?;
        let mut all = BTreeMap::new();
        for StoredRule { rule, .. } in if given.is_empty() { Vec::new() } else { self.stored_rules()? } {
            for (grant, _) in given.iter().filter(|(_, own)| own.as_deref() == Some(rule.id.as_str())) {
                let (grounds, holds) = (rule.when.grounds(profile), rule.when.matches(profile));
                all.insert(
                    grant.parse()?,
                    Match { rule: rule.id.clone(), when: rule.when.clone(), grounds, holds },
                );
            }
        }
        Ok(all)
    }

    fn count_holders(&mut self, rule: &RuleId, only: Option<&ApplicationId>) -> Result<i64> {
        let mut given =
            grants::table.filter(grants::rule_id.eq(rule.as_str())).filter(is_live!(self.now)).into_boxed();
        if let Some(application) = only {
            given = given.filter(grants::application_id.eq(application.as_str()));
        }
        Ok(given.select(count(grants::person_id).aggregate_distinct()).get_result(self.conn)?)
    }
}

impl Store {
    pub fn rules(&self, actor: &Actor) -> Result<Vec<Status>> {
        actor.require(Action::Administer)?;
        self.snapshot(|tx| {
            let mut all = Vec::new();
            for StoredRule { rule, confirmed, done_until } in tx.stored_rules()? {
                let skipped = skips::table.filter(skips::rule_id.eq(rule.id.as_str()));
                all.push(Status {
                    holders: tx.count_holders(&rule.id, None)?,
                    skipped: skipped
                        .select(count(skips::person_id).aggregate_distinct())
                        .get_result(tx.conn)?,
                    is_working: done_until.is_some(),
                    is_held: confirmed.is_some(),
                    rule: tx.with_settled_names(rule)?,
                });
            }
            Ok(all)
        })
    }

    /// The ids of those whose large loss waits to be confirmed.
    pub fn held_rules(&self, actor: &Actor) -> Result<Vec<RuleId>> {
        actor.require(Action::Administer)?;
        let all = self.read(|tx| tx.stored_rules())?;
        Ok(all.into_iter().filter(|own| own.confirmed.is_some()).map(|own| own.rule.id).collect())
    }

    /// Those through which people hold roles of the application, in the clients that the actor answers for.
    pub fn rules_under_review(&self, actor: &Actor, application: &ApplicationId) -> Result<Vec<Reviewed>> {
        self.snapshot(|tx| {
            let clients = match tx.require_mandate(actor, application) {
                Err(Error::Refused(_)) if actor.may(Action::Audit) => None,
                Err(Error::Refused(_)) => return Ok(Vec::new()),
                mandate => Some(mandate?),
            };
            let (mut rules, mut all) = (tx.stored_rules()?, Vec::new());
            rules.retain(|stored| {
                clients.as_ref().is_none_or(|own| own.contains(&stored.rule.client.to_string()))
            });
            for stored in rules {
                let holders = tx.count_holders(&stored.rule.id, Some(application))?;
                if holders > 0 {
                    let listed = stored.versions().flat_map(|own| own.roles_in(application)).collect();
                    let roles = tx.definition_and_renamings(application)?.1.all_current(&listed, tx.now);
                    let Rule { id, when, client, .. } = stored.rule;
                    all.push(Reviewed { client: tx.known_client(&client)?.name, id, when, roles, holders });
                }
            }
            Ok(all)
        })
    }

    /// The attributes that people have, each with its values, as far as a sample of them shows.
    pub fn known_attributes(&self, actor: &Actor) -> Result<BTreeMap<String, BTreeSet<String>>> {
        actor.require(Action::Administer)?;
        self.snapshot(|tx| {
            let sample = people::table.filter(people::active.and(people::attributes.ne("{}"))).limit(SAMPLE);
            let (ids, mut all) =
                (sample.select(people::id).load(tx.conn)?, BTreeMap::<_, BTreeSet<_>>::new());
            for (fact, values) in tx.profiles(&ids)?.values().flat_map(Profile::attributes) {
                all.entry(fact.to_string()).or_default().extend(values.iter().cloned());
            }
            Ok(all)
        })
    }
}
