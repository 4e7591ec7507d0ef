//! The steps of the rules' workflow. Its progress is in the store, so a crash repeats at most one batch.

use std::collections::BTreeSet;

use diesel::prelude::*;
use placet_domain::journal::process::{Process, ProcessKind};
use placet_domain::permission::Action;
use placet_domain::{Actor, RuleId, Timestamp};

use super::PEOPLE_AT_ONCE;
use crate::access::gate::BATCH;
use crate::db::schema::{people, rule_queue as queue, rule_skips as skips, rules};
use crate::db::statement::execute_on_either;
use crate::db::transaction::{Hold, Tx};
use crate::{Result, Store};

const LIMIT: i64 = PEOPLE_AT_ONCE as i64;

fn process() -> Process {
    ProcessKind::Rules.of(&"all")
}

impl Tx<'_> {
    /// Call it last, so that its lock is never held while another is waited for.
    pub(crate) fn wake_rules(&mut self) -> Result<()> {
        if !self.has_rule_work {
            return Ok(());
        }
        // Or the workflow could close on finding nothing to do, just before this write shows.
        self.hold(&process().to_string(), Hold::Alone)?;
        self.wake(&process())
    }

    /// Has the workflow apply it to everyone, from the start.
    pub(crate) fn work_through(&mut self, rule: &RuleId) -> Result<()> {
        diesel::update(rules::table.find(rule.as_str())).set(rules::done_until.eq("")).execute(self.conn)?;
        self.has_rule_work = true;
        Ok(())
    }

    pub(super) fn queue_for_rules(&mut self, people: &BTreeSet<String>) -> Result<()> {
        for batch in Vec::from_iter(people.iter().map(|id| queue::person_id.eq(id))).chunks(BATCH) {
            execute_on_either!(
                self,
                diesel::insert_into(queue::table).values(batch).on_conflict_do_nothing()
            )?;
        }
        self.has_rule_work = true;
        Ok(())
    }

    pub(super) fn people_by_id_after(&mut self, after: &str, most: i64) -> Result<Vec<String>> {
        let later = people::table.filter(people::id.gt(after).and(people::active));
        Ok(later.order(people::id).limit(most).select(people::id).load(self.conn)?)
    }

    /// Changed people come first, since their roles are wrong now. All rules are applied to each batch.
    fn next_for_rules(&mut self) -> Result<Vec<String>> {
        let queued: Vec<String> = queue::table.limit(LIMIT).select(queue::person_id).load(self.conn)?;
        if !queued.is_empty() {
            diesel::delete(queue::table.filter(queue::person_id.eq_any(&queued))).execute(self.conn)?;
            return Ok(queued);
        }
        if let Some(after) =
            rules::table.select(diesel::dsl::min(rules::done_until)).first::<Option<String>>(self.conn)?
        {
            let page = self.people_by_id_after(&after, LIMIT)?;
            match page.last().filter(|_| page.len() == PEOPLE_AT_ONCE) {
                Some(last) => diesel::update(rules::table.filter(rules::done_until.lt(last)))
                    .set(rules::done_until.eq(last))
                    .execute(self.conn)?,
                None => diesel::update(rules::table)
                    .set(rules::done_until.eq(None::<String>))
                    .execute(self.conn)?,
            };
            return Ok(page);
        }
        let due = skips::table.filter(skips::retry_at.le(self.now.millis()));
        Ok(due.select(skips::person_id).distinct().limit(LIMIT).load(self.conn)?)
    }

    fn next_rule_work_at(&mut self) -> Result<Option<Timestamp>> {
        let has_work = diesel::dsl::exists(queue::table.select(queue::person_id))
            .or(diesel::dsl::exists(rules::table.filter(rules::done_until.is_not_null())));
        if diesel::select(has_work).get_result(self.conn)? {
            return Ok(Some(self.now));
        }
        let retries = skips::table.filter(skips::retry_at.is_not_null());
        Ok(retries.select(diesel::dsl::min(skips::retry_at)).first::<Option<i64>>(self.conn)?.map(Into::into))
    }
}

impl Store {
    /// Does one batch. Gives the time for the next, or `None` once all is done, which closes the process.
    pub fn work_on_rules(&self, actor: &Actor) -> Result<Option<Timestamp>> {
        actor.require(Action::RunProcess)?;
        self.write(|tx| {
            tx.lock_installation()?;
            let (rules, people) = (tx.stored_rules()?, tx.next_for_rules()?);
            tx.follow(&rules, &people)?;
            tx.follow_rules()?;
            tx.has_rule_work = false;
            tx.hold(&process().to_string(), Hold::Alone)?;
            let next = tx.next_rule_work_at()?;
            if next.is_none() {
                tx.close(&process())?;
            }
            Ok(next)
        })
    }
}
