//! Marks the items that deserve a reviewer's look.

use std::collections::BTreeMap;

use diesel::prelude::*;
use placet_domain::access::campaign::{Item, Outcome};
use placet_domain::{ApplicationId, Timestamp};

use crate::Result;
use crate::db::schema::people;
use crate::db::transaction::Tx;

impl Tx<'_> {
    pub(super) fn mark(&mut self, id: &ApplicationId, page: &mut [Item]) -> Result<()> {
        let application = self.known_application(id)?;
        let holders =
            people::table.filter(people::id.eq_any(page.iter().map(|item| item.holder.person.id.as_str())));
        type Facts = (Option<String>, Option<i64>);
        let facts: Vec<(String, Facts)> =
            holders.select((people::id, (people::department, people::moved_at))).load(self.conn)?;
        let facts = BTreeMap::from_iter(facts);
        let departments = self.departments(
            id,
            page.iter().map(|item| &item.holder.client).collect(),
            &facts.values().filter_map(|own| own.0.as_deref()).collect(),
        )?;
        for Item { holder, marks, .. } in page.iter_mut().filter(|item| item.outcome == Outcome::Open) {
            let Some((department, moved_at)) = facts.get(holder.person.id.as_str()) else { continue };
            let colleagues = department
                .as_ref()
                .map(|own| departments.colleagues(own, &holder.client, &holder.role, true));
            *marks = holder.marks(
                application.is_high_risk(&holder.role),
                moved_at.map(Timestamp::from),
                colleagues,
                self.now,
            );
        }
        Ok(())
    }
}
