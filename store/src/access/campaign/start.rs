//! Starting an access review. Each client of an application has at most one that is open.

use diesel::prelude::*;
use diesel::sql_types::{BigInt, Text};
use placet_domain::access::campaign::Outcome;
use placet_domain::catalog::review_plan::{Plan, Verdict};
use placet_domain::journal::process::ProcessKind;
use placet_domain::{Actor, ApplicationId, CampaignId, Refusal, Timestamp};
use serde_json::json;

use super::Row;
use crate::access::grant::is_live;
use crate::db::connection::AnyConnection;
use crate::db::query::new_id;
use crate::db::schema::{campaign_items as items, campaigns, clients, grants};
use crate::db::transaction::Tx;
use crate::{Result, Store};

const LARGE: usize = 1000;

/// The clients that an actor answers for.
pub(super) struct Scope {
    pub free: Vec<String>,
    /// Those that are under review already.
    pub busy: Vec<String>,
    /// Whether the busy ones leave nothing to review.
    pub is_blocked: bool,
}

impl Row {
    pub(super) fn new(
        actor: &Actor,
        application: &str,
        plan: &Plan,
        (now, due_at): (Timestamp, Timestamp),
    ) -> Self {
        Self {
            id: new_id(),
            application_id: application.to_owned(),
            started_by: actor.person().map(ToString::to_string),
            started_at: now.millis(),
            due_at: due_at.millis(),
            remind_after: plan.remind_after.to_string(),
            unanswered: <&str>::from(plan.unanswered).to_owned(),
            closed_at: None,
            by_managers: plan.managers,
            move_id: None,
        }
    }
}

impl Tx<'_> {
    pub(super) fn clients_under(&mut self, campaign: &str) -> Result<Vec<String>> {
        let items =
            items::table.filter(items::campaign_id.eq(campaign).and(items::client_id.eq(clients::id)));
        let under = clients::table.filter(diesel::dsl::exists(items)).order(clients::id);
        Ok(under.select(clients::id).load(self.conn)?)
    }

    pub(super) fn review_scope(&mut self, actor: &Actor, application: &ApplicationId) -> Result<Scope> {
        let open = campaigns::table
            .filter(campaigns::application_id.eq(application.as_str()))
            .filter(campaigns::closed_at.is_null().and(campaigns::move_id.is_null()));
        let mut under_review = Vec::new();
        for id in open.select(campaigns::id).load::<String>(self.conn)? {
            under_review.extend(self.clients_under(&id)?);
        }
        let (busy, free): (Vec<_>, Vec<_>) =
            self.require_mandate(actor, application)?.into_iter().partition(|own| under_review.contains(own));
        let left = grants::table
            .filter(grants::application_id.eq(application.as_str()).and(grants::client_id.eq_any(&free)))
            .filter(grants::rule_id.is_null())
            .filter(is_live!(self.now));
        let is_blocked =
            !busy.is_empty() && !diesel::select(diesel::dsl::exists(left)).get_result::<bool>(self.conn)?;
        Ok(Scope { free, busy, is_blocked })
    }

    /// Call it under the installation lock.
    pub(super) fn start_campaign(
        &mut self,
        actor: &Actor,
        application: &ApplicationId,
        clients: &[String],
        plan: &Plan,
        due_at: Timestamp,
    ) -> Result<CampaignId> {
        // A rule's grants are left out: the review shows the rule.
        // Client ids have an alphabet without quotes.
        let listed = clients.join("', '");
        let row = Row::new(actor, application.as_str(), plan, (self.now, due_at));
        diesel::insert_into(campaigns::table).values(&row).execute(self.conn)?;
        let fill = format!(
            "INSERT INTO campaign_items (campaign_id, position, grant_id, client_id, outcome, comment) \
             SELECT $1, row_number() OVER (ORDER BY p.search_text, g.role, g.id), g.id, g.client_id, $2, '' \
             FROM grants g JOIN people p ON p.id = g.person_id \
             WHERE g.application_id = $3 AND g.client_id IN ('{listed}') \
             AND g.rule_id IS NULL AND g.revoked_at IS NULL AND (g.valid_until IS NULL OR g.valid_until >= $4)"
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
        let detail = json!({ "application": application, "clients": self.clients_under(&row.id)?, "grants": grants, "due_at": due_at, "unanswered": plan.unanswered, "managers": plan.managers });
        self.audit(actor, "campaign.started", &row.id, detail)?;
        self.wake(&ProcessKind::Campaign.of(&row.id))?;
        Ok(row.id.parse()?)
    }
}

impl Store {
    /// A one-off campaign, of the actor's clients that are not under review.
    pub fn start_campaign(
        &self,
        actor: &Actor,
        id: &ApplicationId,
        due_at: Timestamp,
        unanswered: Verdict,
    ) -> Result<CampaignId> {
        self.start_campaign_with(actor, id, due_at, unanswered, None)
    }

    /// `managers` says whether they review too. Left out, the application's settings do.
    pub fn start_campaign_with(
        &self,
        actor: &Actor,
        id: &ApplicationId,
        due_at: Timestamp,
        unanswered: Verdict,
        managers: Option<bool>,
    ) -> Result<CampaignId> {
        self.write(|tx| {
            tx.require_mandate(actor, id)?;
            tx.lock_installation()?;
            let (application, scope) = (tx.known_application(id)?, tx.review_scope(actor, id)?);
            application.access_review.check_deadline(due_at, tx.now)?;
            if scope.is_blocked {
                return Err(Refusal::CampaignOpen { application: application.name.to_string() }.into());
            }
            tx.start_campaign(
                actor,
                id,
                &scope.free,
                &Plan {
                    unanswered,
                    managers: managers.unwrap_or(application.access_review.managers),
                    ..application.access_review
                },
                due_at,
            )
        })
    }

    /// Whether open campaigns cover all that the actor could review.
    pub fn is_under_review(&self, actor: &Actor, id: &ApplicationId) -> Result<bool> {
        self.snapshot(|tx| Ok(tx.review_scope(actor, id)?.is_blocked))
    }
}
