//! The master list, and who uses which value.

mod review;

use std::collections::{BTreeMap, BTreeSet};

use diesel::prelude::*;
use placet_domain::catalog::master_list::MasterList;
use placet_domain::permission::Action;
use placet_domain::role_names::change_request::{Proposal, State as CaseState, subject_of};
use placet_domain::role_names::rename::State as RenameState;
use placet_domain::role_names::review::{Flag, FlagState, Use};
use placet_domain::{Actor, Named, RoleName, Roles};
use serde_json::json;

use crate::access::is_live;
use crate::db::schema::{applications, change_requests, grants, renames, role_uses, sml_names, sml_synonyms};
use crate::db::statement::execute_on_either;
use crate::db::transaction::Tx;
use crate::{Result, Store};

impl Tx<'_> {
    /// Adds the name if it is new, and adds to its synonyms. An empty description keeps the stored one.
    pub(crate) fn save_name(&mut self, name: &RoleName, description: &str, synonyms: &Roles) -> Result<()> {
        let row = (
            sml_names::name.eq(name.as_str()),
            sml_names::description.eq(description),
            sml_names::created_at.eq(self.now.millis()),
        );
        execute_on_either!(self, diesel::insert_into(sml_names::table).values(row).on_conflict_do_nothing())?;
        if !description.is_empty() {
            diesel::update(sml_names::table.find(name.as_str()))
                .set(sml_names::description.eq(description))
                .execute(self.conn)?;
        }
        for synonym in synonyms {
            let row = (sml_synonyms::name.eq(name.as_str()), sml_synonyms::synonym.eq(synonym.as_str()));
            execute_on_either!(
                self,
                diesel::insert_into(sml_synonyms::table).values(row).on_conflict_do_nothing()
            )?;
        }
        Ok(())
    }

    pub(super) fn set_retired(&mut self, name: &RoleName, retired: bool) -> Result<()> {
        diesel::update(sml_names::table.find(name.as_str()))
            .set(sml_names::retired_at.eq(retired.then_some(self.now.millis())))
            .execute(self.conn)?;
        self.audit(&Actor::System, if retired { "sml.retired" } else { "sml.approved" }, name, json!({}))
    }

    /// The applications in which people hold each value that `wanted` picks.
    pub(super) fn uses(
        &mut self,
        wanted: impl Fn(&RoleName) -> bool,
    ) -> Result<BTreeMap<RoleName, Vec<Use>>> {
        let ever: Vec<(String, String, String, i64)> = role_uses::table
            .inner_join(applications::table)
            .order(applications::name)
            .select((role_uses::role, applications::id, applications::name, role_uses::first_at))
            .load(self.conn)?;
        let values: Vec<&str> = BTreeSet::from_iter(ever.iter().map(|row| row.0.as_str()))
            .into_iter()
            .filter(|value| value.parse().is_ok_and(|value| wanted(&value)))
            .collect();
        let mut counts: BTreeMap<(String, String), i64> = BTreeMap::new();
        for chunk in values.chunks(1000) {
            let counted = grants::table
                .filter(grants::application_id.eq_any(applications::table.select(applications::id)))
                .filter(grants::role.eq_any(chunk))
                .filter(is_live!(self.now))
                .group_by((grants::application_id, grants::role))
                .select((
                    (grants::role, grants::application_id),
                    diesel::dsl::sql::<diesel::sql_types::BigInt>("COUNT(DISTINCT person_id)"),
                ));
            counts.extend(counted.load::<((String, String), i64)>(self.conn)?);
        }
        let under_way =
            renames::table.filter(renames::state.eq_any(RenameState::UNDER_WAY.map(<&str>::from)));
        let under_way = BTreeMap::from_iter(
            under_way.select(((renames::old_name, renames::application_id), renames::id)).load::<(
                (String, String),
                String,
            )>(
                self.conn
            )?,
        );

        let mut uses: BTreeMap<RoleName, Vec<Use>> = BTreeMap::new();
        for (value, id, name, since) in &ever {
            let key = (value.clone(), id.clone());
            if let Some(people) = counts.get(&key) {
                let rename = under_way.get(&key).map(|id| id.parse()).transpose()?;
                let application = Named { id: id.parse()?, name: name.clone() };
                uses.entry(value.parse()?).or_default().push(Use {
                    application,
                    people: *people,
                    since: (*since).into(),
                    rename,
                });
            }
        }
        Ok(uses)
    }

    /// Those that need the lead come first, and among them the oldest.
    fn flags(&mut self) -> Result<Vec<Flag>> {
        let list = self.master_list()?;
        let columns = (
            change_requests::subject,
            (change_requests::id, change_requests::state, change_requests::proposal),
        );
        let cases = change_requests::table
            .order(change_requests::id)
            .select(columns)
            .load::<(String, (String, String, String))>(self.conn)?;
        let latest_cases = BTreeMap::from_iter(cases);

        let mut flags = Vec::new();
        for (value, uses) in self.uses(|value| !list.approves(value))? {
            let case = latest_cases.get(&subject_of(&value));
            let verdict = case
                .map(|(_, state, proposal)| {
                    Ok::<_, crate::Error>((state.parse()?, serde_json::from_str(proposal)?))
                })
                .transpose()?;
            let state = match verdict {
                _ if uses.iter().all(|own| own.rename.is_some()) => FlagState::Renaming,
                Some((CaseState::Open | CaseState::Carried, _)) => FlagState::WithBoard,
                Some((CaseState::Rejected, _) | (CaseState::Approved, Proposal::Retire { .. })) => {
                    FlagState::Conflict
                }
                _ => FlagState::Open,
            };
            flags.push(Flag {
                suggestions: list.suggest(&value),
                people: uses.iter().map(|own| own.people).sum(),
                since: uses.iter().map(|own| own.since).min().unwrap_or(self.now),
                change_request: case.map(|(id, ..)| id.parse()).transpose()?,
                value,
                state,
                uses,
            });
        }
        flags.sort_by_key(|flag| (flag.state, flag.since));
        Ok(flags)
    }
}

impl Store {
    /// Who uses the names on the list. Each actor gets the applications that they may know about.
    pub fn uses_of(&self, actor: &Actor, list: &MasterList) -> Result<BTreeMap<RoleName, Vec<Use>>> {
        let mut uses =
            self.snapshot(|tx| tx.uses(|value| list.entries().iter().any(|entry| entry.name == *value)))?;
        if !actor.may(Action::Oversee) {
            uses.values_mut()
                .for_each(|all| all.retain(|own| actor.require_to_be(&own.application.id).is_ok()));
        }
        Ok(uses)
    }

    pub fn flags(&self, actor: &Actor) -> Result<Vec<Flag>> {
        actor.require(Action::Oversee)?;
        self.snapshot(|tx| tx.flags())
    }
}
