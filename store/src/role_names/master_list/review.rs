//! The runs of the review.

use diesel::prelude::*;
use placet_domain::journal::process::ProcessKind;
use placet_domain::permission::Action;
use placet_domain::role_names::review::Tally;
use placet_domain::role_names::schedule::Schedule;
use placet_domain::{Actor, ReviewId, Timestamp};
use serde_json::json;

use crate::db::query::new_id;
use crate::db::schema::{review_schedules as schedules, sml_reviews as reviews};
use crate::db::transaction::Tx;
use crate::{Result, Store};

const MOST_TALLIES: i64 = 52;

impl Tx<'_> {
    fn tally(&mut self) -> Result<Tally> {
        let list = self.master_list()?;
        let flagged = self.uses(|value| !list.approves(value))?.len();
        Ok(Tally {
            at: self.now,
            flagged: flagged.try_into()?,
            approved: list.approved().count().try_into()?,
        })
    }

    fn start_review(&mut self, actor: &Actor, tally: Tally) -> Result<ReviewId> {
        let id = new_id();
        let row = (
            reviews::id.eq(&id),
            reviews::started_at.eq(self.now.millis()),
            reviews::flagged.eq(tally.flagged),
            reviews::approved.eq(tally.approved),
        );
        diesel::insert_into(reviews::table).values(row).execute(self.conn)?;
        self.audit(actor, "review.started", &id, json!({ "flagged": tally.flagged }))?;
        self.wake(&ProcessKind::Review.of(&id))?;
        Ok(id.parse()?)
    }
}

impl Store {
    /// "Run now".
    pub fn start_review(&self, actor: &Actor) -> Result<(ReviewId, Tally)> {
        actor.require(Action::Review)?;
        let tally = self.snapshot(|tx| tx.tally())?;
        Ok((self.write(|tx| tx.start_review(actor, tally))?, tally))
    }

    /// Starts one review if any runs have fallen due by `at` since the last. A new schedule counts from now.
    pub fn start_due_review(&self, actor: &Actor, schedule: &Schedule, at: Timestamp) -> Result<()> {
        actor.require(Action::RunProcess)?;
        let tally = self.snapshot(|tx| tx.tally())?;
        self.write(|tx| {
            tx.lock_installation()?;
            let (text, at) = (schedule.to_string(), at.max(tx.now));
            match schedules::table
                .find(&text)
                .select(schedules::covered_until)
                .first::<i64>(tx.conn)
                .optional()?
            {
                Some(covered) if schedule.is_due(covered.into(), at) => drop(tx.start_review(actor, tally)?),
                Some(_) => return Ok(()),
                None => {}
            }
            diesel::delete(schedules::table).execute(tx.conn)?;
            diesel::insert_into(schedules::table)
                .values((schedules::schedule.eq(&text), schedules::covered_until.eq(at.millis())))
                .execute(tx.conn)?;
            Ok(())
        })
    }

    pub fn last_review(&self) -> Result<Option<Timestamp>> {
        self.read(|tx| {
            Ok(reviews::table
                .select(diesel::dsl::max(reviews::started_at))
                .get_result::<Option<i64>>(tx.conn)?
                .map(Timestamp::from))
        })
    }

    /// The last year's reviews, oldest first, and then today's figures.
    pub fn tallies(&self, actor: &Actor) -> Result<Vec<Tally>> {
        actor.require(Action::Oversee)?;
        self.snapshot(|tx| {
            let latest = reviews::table.order(reviews::started_at.desc()).limit(MOST_TALLIES);
            let rows: Vec<(i64, i32, i32)> =
                latest.select((reviews::started_at, reviews::flagged, reviews::approved)).load(tx.conn)?;
            let past = rows.into_iter().rev().map(|(at, flagged, approved)| Tally {
                at: at.into(),
                flagged,
                approved,
            });
            Ok(past.chain([tx.tally()?]).collect())
        })
    }
}
