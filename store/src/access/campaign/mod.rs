//! Access reviews. The grants under review are rows here, and none of them enters a workflow's history.

mod items;
mod marks;
mod mover;
mod process;
mod reach;
mod start;

use diesel::prelude::*;
use placet_domain::access::campaign::Campaign;
use placet_domain::{Actor, ApplicationId, CampaignId, Named, Refusal, Timestamp};

pub use self::items::{ItemFilter, Selection};
use crate::db::schema::{applications, campaigns};
use crate::db::transaction::Tx;
use crate::{Result, Store};

#[derive(Queryable, Selectable, Insertable)]
#[diesel(table_name = campaigns, treat_none_as_default_value = false)]
struct Row {
    id: String,
    application_id: String,
    started_by: Option<String>,
    started_at: i64,
    due_at: i64,
    remind_after: String,
    unanswered: String,
    closed_at: Option<i64>,
    by_managers: bool,
    move_id: Option<String>,
}

fn from_row((row, name): (Row, String)) -> Result<Campaign> {
    Ok(Campaign {
        id: row.id.parse()?,
        application: Named { id: row.application_id.parse()?, name },
        started_by: row.started_by.map(TryInto::try_into).transpose()?,
        started_at: row.started_at.into(),
        due_at: row.due_at.into(),
        remind_after: row.remind_after.parse()?,
        unanswered: row.unanswered.parse()?,
        by_managers: row.by_managers,
        move_id: row.move_id.map(TryInto::try_into).transpose()?,
        closed_at: row.closed_at.map(Timestamp::from),
    })
}

macro_rules! named_campaigns {
    () => {
        campaigns::table
            .inner_join(applications::table)
            .order(campaigns::id.desc())
            .select((Row::as_select(), applications::name))
    };
}

/// The condition that an item of the campaign `$id` waits for a verdict on a grant that has not ended.
macro_rules! is_open {
    ($id:expr, $now:expr) => {{
        use $crate::db::schema::campaign_items as items;
        items::campaign_id
            .eq($id.as_str())
            .and(items::outcome.eq(<&str>::from(Outcome::Open)))
            .and($crate::access::grant::is_live!($now))
    }};
}
use is_open;

impl Tx<'_> {
    fn campaign(&mut self, id: &CampaignId) -> Result<Campaign> {
        from_row(
            named_campaigns!()
                .filter(campaigns::id.eq(id.as_str()))
                .first(self.conn)
                .optional()?
                .ok_or(Refusal::UnknownRequest)?,
        )
    }

    /// All that its workflow runs: the campaign itself, or each part of a mover's review.
    fn parts_of(&mut self, id: &CampaignId) -> Result<Vec<Campaign>> {
        let campaign = self.campaign(id)?;
        let Some(lead) = &campaign.move_id else { return Ok(vec![campaign]) };
        let parts = named_campaigns!().filter(campaigns::move_id.eq(lead.as_str()));
        parts.load(self.conn)?.into_iter().rev().map(from_row).collect()
    }

    /// Movers' too, oldest first.
    pub(super) fn all_campaigns_of(&mut self, application: &ApplicationId) -> Result<Vec<Campaign>> {
        let own = named_campaigns!().filter(campaigns::application_id.eq(application.as_str()));
        own.load(self.conn)?.into_iter().rev().map(from_row).collect()
    }

    /// Verdicts, the deadline and the closing take turns.
    fn lock_campaign(&mut self, id: &CampaignId) -> Result<Campaign> {
        diesel::update(campaigns::table.find(id.as_str()))
            .set(campaigns::due_at.eq(campaigns::due_at))
            .execute(self.conn)?;
        self.campaign(id)
    }
}

impl Store {
    pub fn campaign(&self, actor: &Actor, id: &CampaignId) -> Result<Campaign> {
        self.read(|tx| {
            let campaign = tx.campaign(id)?;
            tx.reach_to_see(actor, &campaign).map(|_| campaign)
        })
    }

    /// The latest, newest first. Without movers' reviews, as are the open ones.
    pub fn campaigns_of(
        &self,
        actor: &Actor,
        application: &ApplicationId,
        most: i64,
    ) -> Result<Vec<Campaign>> {
        self.read(|tx| {
            tx.require_insight(actor, application)?;
            let own = named_campaigns!()
                .filter(campaigns::application_id.eq(application.as_str()).and(campaigns::move_id.is_null()))
                .limit(most);
            own.load(tx.conn)?.into_iter().map(from_row).collect()
        })
    }

    /// The open campaigns that cover grants which the actor answers for, as a steward or a manager.
    pub fn open_campaigns(&self, actor: &Actor) -> Result<Vec<Campaign>> {
        self.read(|tx| {
            let open = named_campaigns!()
                .filter(campaigns::closed_at.is_null().and(campaigns::move_id.is_null()))
                .load(tx.conn)?;
            let mut own = Vec::new();
            for campaign in open.into_iter().map(from_row) {
                let campaign = campaign?;
                if tx.is_asked_in(actor, &campaign)? {
                    own.push(campaign);
                }
            }
            Ok(own)
        })
    }
}
