//! Rules. A change to a few people is followed in its own transaction. A changed rule, and a change to many
//! people, is worked through by a workflow.

mod census;
mod follow;
mod preview;
mod process;
mod read;
mod skips;

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use diesel::prelude::*;
use placet_domain::access::grant::Source;
use placet_domain::access::rule::Rule;
use placet_domain::access::rule::plan::{Held, Version};
use placet_domain::catalog::application::Application;
use placet_domain::catalog::renamings::Renamings;
use placet_domain::{ApplicationId, RoleName};

pub(crate) use self::preview::Among;
pub use self::skips::Skipped;
use super::grant::{is_live, name_to_store};
use crate::Result;
use crate::db::schema::{grants, rules};
use crate::db::transaction::{Hold, Tx};

/// How many people one transaction takes.
const PEOPLE_AT_ONCE: usize = 250;

pub(crate) struct StoredRule {
    pub rule: Rule,
    /// While a large loss waits, the version before it.
    pub confirmed: Option<Rule>,
    done_until: Option<String>,
}

impl StoredRule {
    /// Those under which people can hold roles.
    pub fn versions(&self) -> impl Iterator<Item = &Rule> {
        self.confirmed.iter().chain([&self.rule])
    }
}

/// An application as it is stored, and with the names that its roles go by now.
struct Place {
    definition: Application,
    current: Application,
    renamings: Renamings,
}

#[derive(Default)]
struct Places(BTreeMap<ApplicationId, Place>);

impl Places {
    fn get(&mut self, tx: &mut Tx<'_>, id: &ApplicationId) -> Result<&Place> {
        Ok(match self.0.entry(id.clone()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                tx.hold_roles(id, Hold::Shared)?;
                let (definition, renamings) = tx.definition_and_renamings(id)?;
                unknown.insert(Place {
                    current: renamings.applied_to(definition.clone(), tx.now),
                    definition,
                    renamings,
                })
            }
        })
    }

    /// A retired application's part of a rule rests.
    fn version(&mut self, tx: &mut Tx<'_>, rule: &Rule) -> Result<Version> {
        let mut targets = BTreeSet::new();
        for (id, role) in rule.roles() {
            let place = self.get(tx, id)?;
            targets.extend(
                (!place.definition.retired).then(|| (id.clone(), rule.client.clone(), place.name_of(role))),
            );
        }
        Ok(Version { rule: rule.clone(), targets })
    }
}

impl Place {
    fn name_of(&self, role: &RoleName) -> RoleName {
        name_to_store(role, Source::Rule, &self.definition, &self.renamings)
    }
}

/// By rule, and then by person.
type Holdings = BTreeMap<String, BTreeMap<String, Vec<Held>>>;

impl Tx<'_> {
    pub(crate) fn stored_rules(&mut self) -> Result<Vec<StoredRule>> {
        let rows: Vec<(String, Option<String>, Option<String>)> = rules::table
            .order(rules::id)
            .select((rules::definition, rules::confirmed, rules::done_until))
            .load(self.conn)?;
        let parse = |(rule, confirmed, done_until): (String, Option<String>, _)| {
            let confirmed = confirmed.as_deref().map(serde_json::from_str).transpose()?;
            Ok(StoredRule { rule: serde_json::from_str(&rule)?, confirmed, done_until })
        };
        rows.into_iter().map(parse).collect()
    }

    /// With the names that finished renames have given its roles.
    pub(crate) fn with_settled_names(&mut self, mut rule: Rule) -> Result<Rule> {
        self.settle_names(&mut rule.grants).map(|()| rule)
    }

    /// Call it under the installation lock.
    pub(crate) fn save_rule(&mut self, rule: &Rule, confirmed: Option<&Rule>) -> Result<()> {
        let fields = (
            rules::definition.eq(serde_json::to_string(rule)?),
            rules::confirmed.eq(confirmed.map(serde_json::to_string).transpose()?),
        );
        if diesel::update(rules::table.find(rule.id.as_str())).set(fields.clone()).execute(self.conn)? == 0 {
            diesel::insert_into(rules::table)
                .values((rules::id.eq(rule.id.as_str()), fields))
                .execute(self.conn)?;
        }
        self.work_through(&rule.id)
    }

    /// Refuses a rule that an application could not follow.
    pub(crate) fn check_rule(&mut self, rule: &Rule) -> Result<()> {
        let (mut places, now) = (Places::default(), self.now);
        for id in BTreeSet::from_iter(rule.roles().map(|(id, _)| id)) {
            let place = places.get(self, id)?;
            if place.definition.retired {
                continue;
            }
            place.current.require_client(&rule.client)?;
            let roles = Vec::from_iter(rule.roles_in(id).iter().map(|role| place.name_of(role)));
            roles.iter().try_for_each(|role| place.current.allow_by_rule(role, &place.renamings, now))?;
            place
                .current
                .check_conflicts(&roles.iter().map(|role| place.renamings.current(role, now)).collect())?;
        }
        Ok(())
    }

    fn held_by_rules(&mut self, places: &mut Places, people: &[String]) -> Result<Holdings> {
        type Row = ((String, String), String, (String, String, String), Option<String>, Option<i64>);
        let rows: Vec<Row> = grants::table
            .filter(grants::person_id.eq_any(people).and(grants::source.eq(<&str>::from(Source::Rule))))
            .filter(is_live!(self.now))
            .select((
                (grants::rule_id.assume_not_null(), grants::person_id),
                grants::id,
                (grants::application_id, grants::client_id, grants::role),
                grants::renamed_by,
                grants::valid_until,
            ))
            .load(self.conn)?;
        let mut all = Holdings::new();
        for ((rule, person), id, (application, client, role), renamed_by, until) in rows {
            let (application, role) = (application.parse()?, role.parse()?);
            let place = places.get(self, &application)?;
            let role = place.name_of(place.renamings.original(&role, renamed_by.as_deref()));
            let held =
                Held { id, target: (application, client.parse()?, role), until: until.map(Into::into) };
            all.entry(rule).or_default().entry(person).or_default().push(held);
        }
        Ok(all)
    }
}
