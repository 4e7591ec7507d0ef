//! Counts who in a department holds an application's roles.

use std::collections::{BTreeMap, BTreeSet};

use diesel::dsl::{count, count_star, exists, not};
use diesel::prelude::*;
use placet_domain::access::colleagues::Colleagues;
use placet_domain::{ApplicationId, ClientId, RoleName};

use super::is_live;
use crate::Result;
use crate::db::schema::{grants, identity_references as members, people};
use crate::db::transaction::Tx;

/// A department, a client and a role.
type Place = (Option<String>, String, String);

pub(super) struct Departments {
    /// By department and client.
    sizes: BTreeMap<(Option<String>, String), i64>,
    holders: BTreeMap<Place, i64>,
}

impl Departments {
    /// Leaves out the person whose colleagues they are.
    pub(super) fn colleagues(
        &self,
        department: &str,
        client: &ClientId,
        role: &RoleName,
        is_holder: bool,
    ) -> Colleagues {
        let key = (Some(department.to_owned()), client.to_string(), role.to_string());
        let others = |all: Option<&i64>, own: bool| (all.unwrap_or(&0) - i64::from(own)).max(0);
        Colleagues {
            count: others(self.sizes.get(&(key.0.clone(), key.1.clone())), true),
            holding: others(self.holders.get(&key), is_holder),
        }
    }
}

impl Tx<'_> {
    pub(super) fn departments(
        &mut self,
        application: &ApplicationId,
        clients: BTreeSet<&ClientId>,
        names: &BTreeSet<&str>,
    ) -> Result<Departments> {
        let names = Vec::from_iter(names.iter().copied());
        let mut sizes = BTreeMap::new();
        for client in clients {
            // Another client may have a department of the same name.
            let memberships = members::table.filter(members::person_id.eq(people::id));
            let counts: Vec<(Option<String>, i64)> = people::table
                .filter(people::department.eq_any(&names))
                .filter(people::active)
                .filter(
                    exists(memberships.filter(members::client_id.eq(client.as_str())))
                        .or(not(exists(memberships))),
                )
                .group_by(people::department)
                .select((people::department, count_star()))
                .load(self.conn)?;
            sizes.extend(
                counts.into_iter().map(|(department, count)| ((department, client.to_string()), count)),
            );
        }
        let key = (people::department, grants::client_id, grants::role);
        let holders: Vec<(Place, i64)> = grants::table
            .inner_join(people::table)
            .filter(people::department.eq_any(&names))
            .filter(grants::application_id.eq(application.as_str()))
            .filter(is_live!(self.now))
            .group_by(key)
            .select((key, count(grants::person_id).aggregate_distinct()))
            .load(self.conn)?;
        Ok(Departments { sizes, holders: holders.into_iter().collect() })
    }
}
