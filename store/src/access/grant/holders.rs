//! An application's grants, for the people who answer for them.

use std::collections::BTreeMap;

use diesel::prelude::*;
use placet_domain::access::grant::Holder;
use placet_domain::catalog::on_demand::OnDemandRoles;
use placet_domain::{Actor, ApplicationId, GrantId, Named, Timestamp};

use super::is_live;
use crate::db::schema::{grants, people, used_applications as used};
use crate::db::transaction::Tx;
use crate::{Result, Store};

#[derive(Queryable, Selectable)]
#[diesel(table_name = grants)]
pub(crate) struct HolderRow {
    id: String,
    person_id: String,
    #[diesel(select_expression = people::name)]
    name: String,
    #[diesel(select_expression = people::email)]
    email: String,
    client_id: String,
    role: String,
    source: String,
    valid_from: i64,
    valid_until: Option<i64>,
    renamed_by: Option<String>,
}

/// The condition that a grant's holder or role has the text.
macro_rules! matches_search {
    ($text:expr) => {{
        use $crate::db::schema::{grants, people};
        let pattern = $crate::db::query::containing($text);
        let in_role = $crate::db::query::lower(grants::role).like(pattern.clone()).escape('\\');
        people::search_text.like(pattern).escape('\\').or(in_role)
    }};
}
pub(crate) use matches_search;

impl Tx<'_> {
    /// Adds the last sign-ins, with one query for the whole page.
    pub(in crate::access) fn holders(
        &mut self,
        application: &ApplicationId,
        rows: Vec<HolderRow>,
    ) -> Result<Vec<Holder>> {
        let (definition, renamings) = self.definition_and_renamings(application)?;
        let on_demand = OnDemandRoles::of(&definition);
        let sign_ins = used::table
            .filter(used::application_id.eq(application.as_str()))
            .filter(used::person_id.eq_any(rows.iter().map(|row| &row.person_id)))
            .select((used::person_id, used::last_at));
        let sign_ins = BTreeMap::from_iter(sign_ins.load::<(String, i64)>(self.conn)?);
        let clients = self.client_names()?;
        let holder = |row: HolderRow| {
            let role = renamings
                .current(renamings.original(&row.role.parse()?, row.renamed_by.as_deref()), self.now);
            let client = row.client_id.parse()?;
            Ok(Holder {
                is_on_demand: on_demand.longest(&client, &role, &renamings).is_some(),
                grant: row.id.parse()?,
                last_sign_in: sign_ins.get(&row.person_id).copied().map(Timestamp::from),
                person: Named { id: row.person_id.parse()?, name: row.name },
                email: row.email,
                client_name: clients.get(&row.client_id).cloned().unwrap_or_default(),
                client,
                role,
                source: row.source.parse()?,
                valid_from: row.valid_from.into(),
                valid_until: row.valid_until.map(Timestamp::from),
            })
        };
        rows.into_iter().map(holder).collect()
    }
}

impl Store {
    /// The grants that have not ended, newest first, with the cursor for the next page if there is one.
    pub fn current_holders(
        &self,
        actor: &Actor,
        application: &ApplicationId,
        search: &str,
        before: Option<&GrantId>,
        most: usize,
    ) -> Result<(Vec<Holder>, Option<GrantId>)> {
        self.snapshot(|tx| {
            let mut query = grants::table
                .inner_join(people::table)
                // As a range, or PostgreSQL walks back through the newer grants of all applications.
                .filter(grants::application_id.between(application.as_str(), application.as_str()))
                .filter(grants::client_id.eq_any(tx.require_insight(actor, application)?))
                .filter(is_live!(tx.now))
                .filter(matches_search!(search))
                .order((grants::application_id.desc(), grants::id.desc()))
                .limit(i64::try_from(most)? + 1)
                .select(HolderRow::as_select())
                .into_boxed();
            if let Some(cursor) = before {
                query = query.filter(grants::id.lt(cursor.as_str()));
            }
            let rows = query.load(tx.conn)?;
            Ok(crate::db::query::paged(tx.holders(application, rows)?, most, |last| last.grant.clone()))
        })
    }
}
