//! Grants. Validity and renames are worked out on reading, so both hold with no worker running.

mod holders;
mod past_holders;
mod retract;
mod warning;

use std::collections::BTreeMap;

use diesel::prelude::*;
use placet_domain::access::grant::{Grant, Record, Source};
use placet_domain::catalog::application::Application;
use placet_domain::catalog::on_demand::OnDemandRoles;
use placet_domain::catalog::renamings::Renamings;
use placet_domain::permission::Action;
use placet_domain::{Actor, ApplicationId, ClientId, Named, PersonId, RequestId, RoleName, Roles, Timestamp};

pub(crate) use self::holders::{HolderRow, matches_search};
use self::retract::RetractionRow;
use crate::db::schema::{applications, clients, grants, people};
use crate::db::statement::on_either;
use crate::db::transaction::Tx;
use crate::people::is_within_dates;
use crate::{Result, Store};

#[derive(Queryable, Selectable)]
#[diesel(table_name = grants)]
struct Row {
    id: String,
    scheduled: bool,
    warn_at: Option<i64>,
    application_id: String,
    client_id: String,
    role: String,
    source: String,
    request_id: Option<String>,
    valid_from: i64,
    valid_until: Option<i64>,
    renamed_by: Option<String>,
    active_until: Option<i64>,
}

/// The application's name, renamings and roles on demand, and the client's name.
type Names = (String, String, String, String);

impl Row {
    /// One grant, or two while a rename gives it two names.
    fn asserted(
        self,
        (application, renamings, on_demand, client): Names,
        now: Timestamp,
    ) -> Result<Vec<Grant>> {
        let grant = Grant {
            id: self.id.parse()?,
            application: Named { id: self.application_id.parse()?, name: application },
            client: Named { id: self.client_id.parse()?, name: client },
            role: self.role.parse()?,
            source: self.source.parse()?,
            request: self.request_id.map(RequestId::try_from).transpose()?,
            valid_from: self.valid_from.into(),
            valid_until: self.valid_until.map(Timestamp::from),
            is_ahead: self.scheduled && now.millis() < self.valid_from,
            ends_soon: self.warn_at.is_some_and(|at| at <= now.millis()),
            on_demand: None,
            active_until: None,
        };
        let renamings: Renamings = serde_json::from_str(&renamings)?;
        let on_demand =
            if on_demand.is_empty() { OnDemandRoles::default() } else { serde_json::from_str(&on_demand)? };
        let named = |role: RoleName| {
            let on_demand = on_demand.longest(&grant.client.id, &role, &renamings);
            let active_until =
                self.active_until.map(Timestamp::from).filter(|end| on_demand.is_some() && now <= *end);
            Grant { role, on_demand, active_until, ..grant.clone() }
        };
        Ok(renamings.asserted(&grant.role, self.renamed_by.as_deref(), now).into_iter().map(named).collect())
    }
}

/// The condition that a grant has not ended by `$now`. It may have yet to begin.
macro_rules! is_live {
    ($now:expr) => {{
        use $crate::db::schema::grants;
        grants::revoked_at
            .is_null()
            .and(grants::valid_until.is_null().or(grants::valid_until.ge($now.millis())))
    }};
}
pub(crate) use is_live;

/// The condition that a grant held at some moment between the two.
macro_rules! held_during {
    ($from:expr, $until:expr) => {{
        use $crate::db::schema::grants;
        grants::valid_from
            .le($until.millis())
            .and(grants::valid_until.is_null().or(grants::valid_until.ge($from.millis())))
            .and(grants::revoked_at.is_null().or(grants::revoked_at.ge($from.millis())))
            .and(grants::revoked_at.is_null().or(grants::revoked_at.ge(grants::valid_from.nullable())))
    }};
}
pub(crate) use held_during;

macro_rules! live_grants {
    ($now:expr) => {
        grants::table.inner_join(applications::table).inner_join(clients::table).filter(is_live!($now))
    };
}

const NAMES: (applications::name, applications::renamings, applications::on_demand, clients::name) =
    (applications::name, applications::renamings, applications::on_demand, clients::name);

/// Those that have begun, by application, client and role. Sorting so few is quicker here than in the database.
fn held(mut rows: Vec<(Row, Names)>, now: Timestamp) -> Result<Vec<Grant>> {
    fn key((row, (application, ..)): &(Row, Names)) -> [&String; 5] {
        [application, &row.application_id, &row.client_id, &row.role, &row.id]
    }
    rows.sort_by(|one, other| key(one).cmp(&key(other)));
    let mut held = Vec::with_capacity(rows.len());
    for (row, names) in rows {
        held.extend(row.asserted(names, now)?.into_iter().filter(|grant| !grant.is_ahead));
    }
    Ok(held)
}

impl Tx<'_> {
    /// Either name of a rename stands for the one that the application offers now.
    pub(crate) fn offered_names(&mut self, application: &ApplicationId, given: &Roles) -> Result<Roles> {
        placet_domain::role::check_count(given)?;
        let (definition, renamings) = self.definition_and_renamings(application)?;
        Ok(given
            .iter()
            .map(|role| {
                renamings.current(&name_to_store(role, Source::Approval, &definition, &renamings), self.now)
            })
            .collect())
    }

    /// What applications are told now. One statement reads grants, renames and the person's dates, so they agree.
    pub(crate) fn grants(&mut self, person: &PersonId) -> Result<Vec<Grant>> {
        let own = live_grants!(self.now)
            .inner_join(people::table)
            .filter(grants::person_id.eq(person.as_str()))
            .filter(is_within_dates!(self.now));
        let held =
            held(on_either!(self.conn, |conn| own.select((Row::as_select(), NAMES)).load(conn))?, self.now)?;
        Ok(held.into_iter().filter_map(Grant::in_force).collect())
    }

    /// All that the person holds now, be it switched off or before their start date.
    pub(crate) fn held_grants(&mut self, person: &PersonId) -> Result<Vec<Grant>> {
        let own = live_grants!(self.now).filter(grants::person_id.eq(person.as_str()));
        held(on_either!(self.conn, |conn| own.select((Row::as_select(), NAMES)).load(conn))?, self.now)
    }

    /// The same for a page of people.
    pub(super) fn grants_of_each(&mut self, people: &[String]) -> Result<BTreeMap<String, Vec<Grant>>> {
        let theirs = live_grants!(self.now).filter(grants::person_id.eq_any(people));
        let mut rows: BTreeMap<String, Vec<(Row, Names)>> = BTreeMap::new();
        for (person, row) in theirs.select((grants::person_id, (Row::as_select(), NAMES))).load(self.conn)? {
            rows.entry(person).or_default().push(row);
        }
        rows.into_iter().map(|(person, rows)| Ok((person, held(rows, self.now)?))).collect()
    }

    pub(super) fn grants_in(
        &mut self,
        person: &PersonId,
        application: &ApplicationId,
        client: &ClientId,
    ) -> Result<Vec<Grant>> {
        Ok(self.held_grants(person)?.into_iter().filter(|grant| grant.is_for(application, client)).collect())
    }

    /// Every grant that the person has ever had, oldest first.
    pub(crate) fn records(&mut self, person: &PersonId) -> Result<Vec<Record>> {
        let rows: Vec<(Row, Names, RetractionRow)> = grants::table
            .inner_join(applications::table)
            .inner_join(clients::table)
            .filter(grants::person_id.eq(person.as_str()))
            .order(grants::id)
            .select((Row::as_select(), NAMES, RetractionRow::as_select()))
            .load(self.conn)?;
        let mut records = Vec::new();
        for (row, names, retraction) in rows {
            let retraction = self.retraction(retraction)?;
            records.extend(
                row.asserted(names, self.now)?
                    .into_iter()
                    .map(|grant| Record { grant, retraction: retraction.clone() }),
            );
        }
        Ok(records)
    }
}

/// A role that the application offers only thanks to an unfinished rename is stored under its old name, so
/// that a rollback takes it along.
pub(crate) fn name_to_store(
    role: &RoleName,
    source: Source,
    definition: &Application,
    renamings: &Renamings,
) -> RoleName {
    let offered = if source == Source::AutoRole { &definition.auto_roles() } else { &definition.roles };
    let offered: Vec<RoleName> = offered.iter().map(|own| renamings.settled(own)).collect();
    let role = renamings.settled(role);
    let old = renamings.twins(&role).find(|twin| offered.contains(twin)).filter(|_| !offered.contains(&role));
    old.cloned().unwrap_or_else(|| role.clone())
}

impl Store {
    /// With the roles on demand that are switched off.
    pub fn held_grants(&self, actor: &Actor, person: &PersonId) -> Result<Vec<Grant>> {
        actor.require(Action::ReadGrants(person))?;
        self.look_up(|tx| tx.held_grants(person))
    }

    /// What a sign-in would carry.
    pub fn grants(&self, actor: &Actor, person: &PersonId) -> Result<Vec<Grant>> {
        actor.require(Action::ReadGrants(person))?;
        self.look_up(|tx| tx.grants(person))
    }
}
