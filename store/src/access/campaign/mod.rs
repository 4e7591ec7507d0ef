//! Access reviews. The grants under review are rows here, and none of them enters a workflow's history.

mod items;
mod process;

use diesel::prelude::*;
use diesel::sql_types::{BigInt, Text};
use placet_domain::access::campaign::{Campaign, Outcome};
use placet_domain::catalog::review_plan::Plan;
use placet_domain::journal::process::ProcessKind;
use placet_domain::{Actor, ApplicationId, CampaignId, Named, Refusal, Timestamp};
use serde_json::json;

pub use self::items::{ItemFilter, Selection};
use crate::db::connection::AnyConnection;
use crate::db::query::new_id;
use crate::db::schema::{applications, campaigns};
use crate::db::transaction::Tx;
use crate::{Result, Store};

const LARGE: usize = 1000;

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

    /// Verdicts, the deadline and the closing take turns.
    fn lock_campaign(&mut self, id: &CampaignId) -> Result<Campaign> {
        diesel::update(campaigns::table.find(id.as_str()))
            .set(campaigns::due_at.eq(campaigns::due_at))
            .execute(self.conn)?;
        self.campaign(id)
    }

    fn has_open_campaign(&mut self, application: &ApplicationId) -> Result<bool> {
        let open = campaigns::table
            .filter(campaigns::application_id.eq(application.as_str()))
            .filter(campaigns::closed_at.is_null());
        Ok(diesel::select(diesel::dsl::exists(open)).get_result(self.conn)?)
    }

    /// It covers the clients that the actor answers for. Call it under the installation lock.
    fn start_campaign(
        &mut self,
        actor: &Actor,
        application: &ApplicationId,
        plan: &Plan,
        due_at: Timestamp,
    ) -> Result<CampaignId> {
        // Client ids have an alphabet without quotes.
        let clients = self.require_mandate(actor, application)?.join("', '");
        let row = Row {
            id: new_id(),
            application_id: application.to_string(),
            started_by: actor.person().map(ToString::to_string),
            started_at: self.now.millis(),
            due_at: due_at.millis(),
            remind_after: plan.remind_after.to_string(),
            unanswered: <&str>::from(plan.unanswered).to_owned(),
            closed_at: None,
        };
        diesel::insert_into(campaigns::table).values(&row).execute(self.conn)?;
        let fill = format!(
            "INSERT INTO campaign_items (campaign_id, position, grant_id, client_id, outcome, comment) \
             SELECT $1, row_number() OVER (ORDER BY p.search_text, g.role, g.id), g.id, g.client_id, $2, '' \
             FROM grants g JOIN people p ON p.id = g.person_id \
             WHERE g.application_id = $3 AND g.client_id IN ('{clients}') \
             AND g.revoked_at IS NULL AND (g.valid_until IS NULL OR g.valid_until >= $4)"
        );
        let grants = diesel::sql_query(fill)
            .bind::<Text, _>(&row.id)
            .bind::<Text, _>(<&str>::from(Outcome::Open))
            .bind::<Text, _>(application.as_str())
            .bind::<BigInt, _>(self.now.millis())
            .execute(self.conn)?;
        // Until it has counted them, PostgreSQL plans for a campaign of one grant.
        if grants > LARGE && matches!(self.conn, AnyConnection::Postgres(_)) {
            diesel::sql_query("ANALYZE campaign_items").execute(self.conn)?;
        }
        let detail = json!({ "application": application, "grants": grants, "due_at": due_at, "unanswered": plan.unanswered });
        self.audit(actor, "campaign.started", &row.id, detail)?;
        self.wake(&ProcessKind::Campaign.of(&row.id))?;
        Ok(row.id.parse()?)
    }
}

impl Store {
    /// A one-off campaign.
    pub fn start_campaign(
        &self,
        actor: &Actor,
        id: &ApplicationId,
        due_at: Timestamp,
        unanswered: placet_domain::catalog::review_plan::Verdict,
    ) -> Result<CampaignId> {
        self.write(|tx| {
            tx.require_mandate(actor, id)?;
            tx.lock_installation()?;
            let application = tx.known_application(id)?;
            if due_at <= tx.now {
                return Err(Refusal::EndHasPassed { at: due_at }.into());
            }
            if tx.has_open_campaign(id)? {
                return Err(Refusal::CampaignOpen { application: application.name.to_string() }.into());
            }
            tx.start_campaign(actor, id, &Plan { unanswered, ..application.access_review }, due_at)
        })
    }

    pub fn campaign(&self, actor: &Actor, id: &CampaignId) -> Result<Campaign> {
        self.read(|tx| {
            let campaign = tx.campaign(id)?;
            tx.require_insight(actor, &campaign.application.id).map(|_| campaign)
        })
    }

    /// The latest, newest first.
    pub fn campaigns_of(
        &self,
        actor: &Actor,
        application: &ApplicationId,
        most: i64,
    ) -> Result<Vec<Campaign>> {
        self.read(|tx| {
            tx.require_insight(actor, application)?;
            let own =
                named_campaigns!().filter(campaigns::application_id.eq(application.as_str())).limit(most);
            own.load(tx.conn)?.into_iter().map(from_row).collect()
        })
    }

    /// The open campaigns of the applications that the actor answers for.
    pub fn open_campaigns(&self, actor: &Actor) -> Result<Vec<Campaign>> {
        self.read(|tx| {
            let open = named_campaigns!().filter(campaigns::closed_at.is_null()).load(tx.conn)?;
            let mut open = open.into_iter().map(from_row).collect::<Result<Vec<_>>>()?;
            if !open.is_empty() {
                let own = tx.stewarded(actor)?;
                open.retain(|campaign| {
                    own.iter().any(|application| application.id == campaign.application.id)
                });
            }
            Ok(open)
        })
    }
}
