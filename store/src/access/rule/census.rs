//! Reads everyone and all their grants, for the suggestions.

use std::collections::BTreeMap;

use diesel::prelude::*;
use placet_domain::access::suggestion::{Census, Column, Role, Suggestions};
use placet_domain::catalog::application::Application;
use placet_domain::permission::Action;
use placet_domain::{Actor, RoleName};

use super::preview::PAGE;
use crate::access::grant::is_live;
use crate::db::schema::grants;
use crate::db::transaction::{Tx, blocking};
use crate::{Result, Store};

impl Tx<'_> {
    fn columns_of(&mut self, census: &Census, application: &Application) -> Result<Vec<Column>> {
        let (_, renamings) = self.definition_and_renamings(&application.id)?;
        type StoredRole = (String, String, Option<String>);
        let rows: Vec<(StoredRole, String, bool)> = grants::table
            .filter(grants::application_id.eq(application.id.as_str()))
            .filter(is_live!(self.now))
            .select((
                (grants::client_id, grants::role, grants::renamed_by),
                grants::person_id,
                grants::rule_id.is_not_null(),
            ))
            .load(self.conn)?;
        let mut as_stored = BTreeMap::<_, Vec<_>>::new();
        rows.into_iter()
            .for_each(|(role, person, by_rule)| as_stored.entry(role).or_default().push((person, by_rule)));
        let mut columns = BTreeMap::new();
        for ((client, role, renamed_by), holders) in as_stored {
            let client = self.known_client(&client.parse()?)?;
            let role: RoleName =
                renamings.current(renamings.original(&role.parse()?, renamed_by.as_deref()), self.now);
            let column = columns.entry((client.id.clone(), role.clone())).or_insert_with(|| {
                let mut new = Column::new(
                    Role { application: application.named(), role: role.clone() },
                    client.clone(),
                );
                new.fits_a_rule = application.require_client(&client.id).is_ok()
                    && application.allow_by_rule(&role, &renamings, self.now).is_ok();
                // An automatic role comes with any request, and says nothing of a job.
                new.fits_a_bundle = application
                    .policy(&client.id)
                    .is_some_and(|own| !own.stages.is_empty() && !own.auto_roles.contains(&role))
                    && application.roles.contains(&role);
                new
            });
            holders.iter().for_each(|(person, by_rule)| column.add_holder(census, person, *by_rule));
        }
        Ok(columns.into_values().collect())
    }

    fn census(&mut self) -> Result<Census> {
        let (mut census, closed) = (Census::default(), self.closed_clients()?.0);
        let closed = Vec::from_iter(closed.into_iter().map(|own| own.id));
        for page in self.people_by_id_after("", i64::MAX)?.chunks(PAGE) {
            self.profiles(page)?.values().for_each(|profile| census.add_person(profile, &closed));
        }
        for application in self.applications_in_use()?.iter() {
            let columns = self.columns_of(&census, application)?;
            census.add_columns(columns);
        }
        Ok(census)
    }
}

impl Store {
    pub fn suggest_rules_and_bundles(&self, actor: &Actor) -> Result<Suggestions> {
        actor.require(Action::Administer)?;
        let (census, rules, bundles) =
            self.snapshot(|tx| Ok((tx.census()?, tx.stored_rules()?, tx.bundles()?)))?;
        let rules = Vec::from_iter(rules.into_iter().map(|own| own.rule));
        Ok(blocking(|| census.suggest(&rules, &bundles))?)
    }
}
