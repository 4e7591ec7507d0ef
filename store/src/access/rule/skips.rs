//! The roles that rules could not give.

use std::collections::BTreeMap;

use diesel::prelude::*;
use placet_domain::access::rule::Rule;
use placet_domain::access::rule::plan::Target;
use placet_domain::permission::Action;
use placet_domain::{Actor, Named, PersonId, Refusal, RuleId, Span};
use serde::Serialize;
use serde_json::{Value, json};

use crate::access::gate::BATCH;
use crate::db::schema::{people, rule_skips as skips};
use crate::db::statement::execute_on_either;
use crate::db::transaction::Tx;
use crate::{Result, Store};

const RETRY_AFTER: Span = Span::hours(1);

pub(super) struct Skip<'a> {
    pub rule: &'a Rule,
    pub person: &'a PersonId,
    pub target: &'a Target,
    pub refusal: Refusal,
}

#[derive(Debug, Serialize)]
pub struct Skipped {
    pub person: Named<PersonId>,
    pub application: String,
    pub role: String,
    /// The refusal's `code` and fields.
    pub refusal: Value,
}

impl Tx<'_> {
    pub(super) fn has_skips(&mut self) -> Result<bool> {
        Ok(diesel::select(diesel::dsl::exists(skips::table.select(skips::person_id)))
            .get_result(self.conn)?)
    }

    /// In place of all that these people had. Only a new one is logged.
    pub(super) fn record_skips(&mut self, people: &[String], now_skipped: &[Skip<'_>]) -> Result<()> {
        let earlier: Vec<((String, String, String, String), i64)> =
            diesel::delete(skips::table.filter(skips::person_id.eq_any(people)))
                .returning((
                    (skips::person_id, skips::rule_id, skips::application_id, skips::role),
                    skips::skipped_at,
                ))
                .get_results(self.conn)?;
        let (earlier, mut new, mut rows) =
            (BTreeMap::from_iter(earlier), BTreeMap::<_, Vec<Value>>::new(), Vec::new());
        for Skip { rule, person, target: (application, client, role), refusal } in now_skipped {
            let since = earlier.get(&(
                person.to_string(),
                rule.id.to_string(),
                application.to_string(),
                role.to_string(),
            ));
            if since.is_none() {
                let cause = json!(refusal)["code"].as_str().map(str::to_owned);
                new.entry((&rule.id, cause)).or_default().push(json!([person, application, client, role]));
            }
            // Those two end only with a change to the person or the catalog, and that is followed anyway.
            let may_pass = !matches!(refusal, Refusal::NotAMember { .. } | Refusal::NotEligible { .. });
            self.has_rule_work |= may_pass;
            rows.push((
                skips::person_id.eq(person.as_str()),
                skips::rule_id.eq(rule.id.as_str()),
                skips::application_id.eq(application.as_str()),
                skips::role.eq(role.as_str()),
                skips::refusal.eq(serde_json::to_string(refusal)?),
                skips::skipped_at.eq(since.copied().unwrap_or(self.now.millis())),
                skips::retry_at.eq(may_pass.then(|| (self.now + RETRY_AFTER).millis())),
            ));
        }
        for batch in rows.chunks(BATCH) {
            execute_on_either!(self, diesel::insert_into(skips::table).values(batch))?;
        }
        for ((rule, cause), grants) in &new {
            for batch in grants.chunks(BATCH) {
                self.audit(
                    &Actor::System,
                    "grants.skipped",
                    rule,
                    json!({ "cause": cause, "grants": batch }),
                )?;
            }
        }
        Ok(())
    }
}

impl Store {
    pub fn skipped_by(&self, actor: &Actor, rule: &RuleId, most: i64) -> Result<Vec<Skipped>> {
        actor.require(Action::Administer)?;
        let rows: Vec<(String, String, String, String, String)> = self.read(|tx| {
            Ok(skips::table
                .inner_join(people::table)
                .filter(skips::rule_id.eq(rule.as_str()))
                .order((people::name, skips::application_id, skips::role))
                .limit(most)
                .select((people::id, people::name, skips::application_id, skips::role, skips::refusal))
                .load(tx.conn)?)
        })?;
        let skipped = |(id, name, application, role, refusal): (String, _, _, _, String)| {
            Ok(Skipped {
                person: Named { id: id.parse()?, name },
                application,
                role,
                refusal: serde_json::from_str(&refusal)?,
            })
        };
        rows.into_iter().map(skipped).collect()
    }
}
