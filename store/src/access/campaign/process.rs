//! The workflows' part of access reviews: whom to remind, the deadline, and the schedule.

use std::collections::BTreeSet;

use diesel::prelude::*;
use placet_domain::access::campaign::{Campaign, Outcome};
use placet_domain::access::request::progress::{MOST_MAILED, OpenStage};
use placet_domain::catalog::application::Application;
use placet_domain::journal::process::ProcessKind;
use placet_domain::permission::Action;
use placet_domain::{Actor, ApplicationId, CampaignId, Named, PersonId, Timestamp};
use serde_json::json;

use super::is_open;
use crate::access::gate::BATCH;
use crate::db::schema::{campaign_items as items, campaign_schedules as schedules, campaigns, grants};
use crate::db::statement::execute_on_either;
use crate::db::transaction::Tx;
use crate::{Result, Store};

impl Tx<'_> {
    /// Those who have something left to review. What only its holder could review goes to the administrators.
    fn reviewers(&mut self, campaign: &Campaign) -> Result<BTreeSet<PersonId>> {
        let application = self.known_application(&campaign.application.id)?;
        let open = items::table
            .inner_join(grants::table.on(grants::id.eq(items::grant_id)))
            .filter(is_open!(campaign.id, self.now));
        let mut reviewers = BTreeSet::new();
        for client in open.select(grants::client_id).distinct().load::<String>(self.conn)? {
            let stewards = self.stewards(&application, &client.parse()?)?;
            let stewards = self.active_people(stewards)?;
            let in_client = open.filter(grants::client_id.eq(&client)).select(items::position);
            let mut needs_another = stewards.is_empty();
            for Named { id, .. } in &stewards {
                if in_client
                    .filter(grants::person_id.ne(id.as_str()))
                    .first::<i64>(self.conn)
                    .optional()?
                    .is_some()
                {
                    reviewers.insert(id.clone());
                }
                needs_another |= stewards.len() == 1
                    && in_client
                        .filter(grants::person_id.eq(id.as_str()))
                        .first::<i64>(self.conn)
                        .optional()?
                        .is_some();
            }
            if needs_another {
                reviewers.extend(self.administrators()?);
            }
        }
        Ok(reviewers)
    }

    fn unfinished_part(&mut self, id: &CampaignId) -> Result<Option<Campaign>> {
        for part in self.parts_of(id)? {
            if !self.open_items(&part.id, 1)?.is_empty() {
                return Ok(Some(part));
            }
        }
        Ok(None)
    }

    /// A schedule counts from when it was first set.
    pub(crate) fn keep_campaign_schedule(&mut self, application: &Application) -> Result<()> {
        let (id, process) = (application.id.as_str(), ProcessKind::CampaignSchedule.of(&application.id));
        if application.access_review.every.is_none() {
            diesel::delete(schedules::table.find(id)).execute(self.conn)?;
            return self.wake_if_open(&process);
        }
        let row = (schedules::application_id.eq(id), schedules::since.eq(self.now.millis()));
        execute_on_either!(self, diesel::insert_into(schedules::table).values(row).on_conflict_do_nothing())?;
        self.wake(&process)
    }

    fn next_campaign(&mut self, id: &ApplicationId) -> Result<Option<Timestamp>> {
        let since: Option<i64> =
            schedules::table.find(id.as_str()).select(schedules::since).first(self.conn).optional()?;
        Ok(since
            .zip(self.known_application(id)?.access_review.every)
            .map(|(since, every)| Timestamp::from(since) + every))
    }
}

impl Store {
    /// `None` once nothing is left to review, which closes the campaign.
    pub fn campaign_progress(&self, actor: &Actor, id: &CampaignId) -> Result<Option<OpenStage>> {
        actor.require(Action::RunProcess)?;
        let waiting = self.snapshot(|tx| {
            let Some(campaign) = tx.unfinished_part(id)? else { return Ok(None) };
            if let Some(lead) = &campaign.move_id {
                return Ok(Some(campaign.waiting_for(tx.reviewers_of_move(lead)?)));
            }
            // Past the deadline nobody is reminded, and this is read once for each batch.
            let reviewers =
                if campaign.takes_verdicts(tx.now) { tx.reviewers(&campaign)? } else { BTreeSet::new() };
            let mut managers = tx.reviewing_managers(&campaign)?;
            managers.retain(|id| campaign.takes_verdicts(tx.now) && !reviewers.contains(id));
            Ok(Some(campaign.waiting_for(reviewers.into_iter().chain(managers).take(MOST_MAILED).collect())))
        })?;
        if waiting.is_none() {
            self.read(|tx| tx.parts_of(id))?
                .iter()
                .try_for_each(|part| self.close_campaign(actor, &part.id))?;
        }
        Ok(waiting)
    }

    fn close_campaign(&self, actor: &Actor, id: &CampaignId) -> Result<()> {
        self.write(|tx| {
            let campaign = tx.lock_campaign(id)?;
            if campaign.closed_at.is_some() {
                return Ok(());
            }
            let left = items::table
                .filter(items::campaign_id.eq(id.as_str()))
                .filter(items::outcome.eq(<&str>::from(Outcome::Open)));
            diesel::update(left).set(items::outcome.eq(<&str>::from(Outcome::Gone))).execute(tx.conn)?;
            diesel::update(campaigns::table.find(id.as_str()))
                .set(campaigns::closed_at.eq(tx.now.millis()))
                .execute(tx.conn)?;
            let detail =
                json!({ "application": campaign.application.id, "clients": tx.clients_under(id.as_str())? });
            tx.audit(actor, "campaign.closed", id, detail)
        })
    }

    /// Gives one batch of what nobody has reviewed the stated outcome.
    pub fn settle_unanswered(&self, actor: &Actor, id: &CampaignId) -> Result<()> {
        actor.require(Action::RunProcess)?;
        self.write(|tx| {
            let Some(Campaign { id, .. }) = &tx.unfinished_part(id)? else { return Ok(()) };
            let (campaign, batch) = (tx.lock_campaign(id)?, tx.open_items(id, BATCH)?);
            if batch.is_empty() {
                Ok(())
            } else {
                tx.record_verdicts(actor, &campaign, &batch, campaign.unanswered, "")
            }
        })
    }

    /// Who gets the report: whoever started it or reviewed, and the application's BVAs. A mover's review has none.
    pub fn campaign_audience(&self, actor: &Actor, id: &CampaignId) -> Result<Vec<PersonId>> {
        actor.require(Action::RunProcess)?;
        self.snapshot(|tx| {
            let campaign = tx.campaign(id)?;
            if campaign.move_id.is_some() {
                return Ok(Vec::new());
            }
            let application = tx.known_application(&campaign.application.id)?;
            let own = items::table
                .inner_join(grants::table.on(grants::id.eq(items::grant_id)))
                .filter(items::campaign_id.eq(id.as_str()));
            let mut all = BTreeSet::from_iter(campaign.started_by);
            for (client, by) in
                own.select((grants::client_id, items::decided_by))
                    .distinct()
                    .load::<(String, Option<String>)>(tx.conn)?
            {
                all.extend(tx.stewards(&application, &client.parse()?)?);
                all.extend(by.map(PersonId::try_from).transpose()?);
            }
            Ok(all.into_iter().take(MOST_MAILED).collect())
        })
    }

    pub fn next_campaign(&self, actor: &Actor, application: &ApplicationId) -> Result<Option<Timestamp>> {
        self.read(|tx| tx.require_insight(actor, application).and_then(|_| tx.next_campaign(application)))
    }

    /// Closes the process if there is no schedule any more.
    pub fn campaign_schedule_progress(
        &self,
        actor: &Actor,
        application: &ApplicationId,
    ) -> Result<Option<Timestamp>> {
        actor.require(Action::RunProcess)?;
        self.write(|tx| {
            tx.lock_installation()?;
            let next = tx.next_campaign(application)?;
            if next.is_none() {
                tx.close(&ProcessKind::CampaignSchedule.of(application))?;
            }
            Ok(next)
        })
    }

    /// The workflow's timer says that `at` has passed. Clients that are under review are left out.
    pub fn start_scheduled_campaign(&self, actor: &Actor, id: &ApplicationId, at: Timestamp) -> Result<()> {
        actor.require(Action::RunProcess)?;
        self.write(|tx| {
            tx.lock_installation()?;
            tx.now = tx.now.max(at);
            if tx.next_campaign(id)?.is_none_or(|due| tx.now < due) {
                return Ok(());
            }
            diesel::update(schedules::table.find(id.as_str()))
                .set(schedules::since.eq(tx.now.millis()))
                .execute(tx.conn)?;
            let scope = tx.review_scope(actor, id)?;
            if !scope.busy.is_empty() {
                tx.audit(actor, "campaign.skipped", id, json!({ "application": id, "clients": scope.busy }))?;
            }
            if !scope.is_blocked {
                let plan = tx.known_application(id)?.access_review;
                tx.start_campaign(actor, id, &scope.free, &plan, tx.now + plan.lasts)?;
            }
            Ok(())
        })
    }
}
