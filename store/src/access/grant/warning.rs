//! The warning before a grant's end. Grants that are due at the same moment share one workflow, so a
//! table of a million rows with one end date starts one.

use diesel::prelude::*;
use placet_domain::access::grant::{Ending, Grant};
use placet_domain::journal::mail::{About, Letter, Occasion};
use placet_domain::journal::process::ProcessKind;
use placet_domain::permission::Action;
use placet_domain::{Actor, GrantId, PersonId, Roles, Span, Timestamp};

use super::is_live;
use crate::db::schema::grants;
use crate::{Result, Store};

const BATCH: i64 = 50;

impl Store {
    /// The next letters: one for each person, application and client. With none left, the process is closed.
    pub fn due_warnings(&self, actor: &Actor, at: Timestamp) -> Result<Vec<Letter>> {
        actor.require(Action::RunProcess)?;
        self.write(|tx| {
            let mut rows: Vec<(String, (String, String, String))> = grants::table
                .filter(grants::warn_at.eq(at.millis()).and(grants::warned.eq(false)))
                .filter(is_live!(tx.now))
                .order((grants::person_id, grants::application_id, grants::client_id, grants::id))
                .limit(BATCH)
                .select((grants::id, (grants::person_id, grants::application_id, grants::client_id)))
                .load(tx.conn)?;
            rows.dedup_by(|next, first| next.1 == first.1);
            if rows.is_empty() {
                tx.close(&ProcessKind::EndWarning.of(&at))?;
            }
            rows.into_iter()
                .map(|(id, (person, ..))| {
                    Ok(Letter {
                        about: About::Grant(id.parse()?),
                        to: person.parse()?,
                        occasion: Occasion::EndsSoon,
                    })
                })
                .collect()
        })
    }

    /// Also marks the other grants that these letters spoke of.
    pub fn mark_warned(&self, actor: &Actor, letters: &[Letter]) -> Result<()> {
        actor.require(Action::RunProcess)?;
        self.write(|tx| letters.iter().try_for_each(|own| tx.mark_warned(&own.about.to_string())))
    }

    /// The roles that end with this grant. `None` if all have been revoked or prolonged.
    pub fn ending(&self, actor: &Actor, person: &PersonId, grant: &GrantId) -> Result<Option<Ending>> {
        actor.require(Action::RunProcess)?;
        self.snapshot(|tx| {
            let records = tx.records(person)?;
            let named = records.iter().map(|own| &own.grant).find(|own| own.id == *grant);
            let Some((named, at)) = named.and_then(|own| Some((own, own.valid_until?))) else {
                return Ok(None);
            };
            let standing = || {
                records
                    .iter()
                    .filter(|own| own.ended_at(tx.now).is_none())
                    .map(|own| &own.grant)
                    .filter(|own| own.is_for(&named.application.id, &named.client.id))
            };
            let roles_of = |is_wanted: &dyn Fn(&Grant) -> bool| {
                Roles::from_iter(standing().filter(|own| is_wanted(own)).map(|own| own.role.clone()))
            };
            // One that begins only after a gap prolongs nothing.
            let prolongs = |own: &Grant| {
                own.valid_from <= at + Span::seconds(1) && own.valid_until.is_none_or(|end| end > at)
            };
            let roles = &roles_of(&|own| own.valid_until == Some(at)) - &roles_of(&prolongs);
            let application = tx.known_application(&named.application.id)?;
            Ok((!roles.is_empty()).then(|| Ending {
                can_extend: application.policy(&named.client.id).is_some()
                    && !roles.is_disjoint(&application.roles),
                application: named.application.clone(),
                client: named.client.clone(),
                roles,
                at,
            }))
        })
    }
}
