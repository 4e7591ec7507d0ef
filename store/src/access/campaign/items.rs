//! The grants under review, and the verdicts on them.

use std::collections::{BTreeMap, BTreeSet};

use diesel::prelude::*;
use placet_domain::access::campaign::{Campaign, Item, Outcome, Tally};
use placet_domain::access::gate::Reason;
use placet_domain::catalog::review_plan::Verdict;
use placet_domain::{Actor, CampaignId, Named, PersonId, Refusal, Span, Timestamp, text};
use serde_json::json;

use super::is_open;
use super::reach::{held_items, is_within};
use crate::access::gate::BATCH;
use crate::access::grant::{HolderRow, is_live, matches_search};
use crate::db::schema::{campaign_items as items, grants, people};
use crate::db::transaction::Tx;
use crate::{Result, Store};

#[derive(Clone, Debug, Default)]
pub struct ItemFilter {
    pub only_open: bool,
    /// Part of a name, an address or a role.
    pub search: String,
    /// The cursor: a position.
    pub after: i64,
}

pub enum Selection<'a> {
    Positions(&'a [i64], Verdict),
    /// Keeps every open item that has this text, apart from the reviewer's own.
    KeepMatching(&'a str),
}

impl Tx<'_> {
    /// `chosen` are positions with their grants.
    pub(super) fn record_verdicts(
        &mut self,
        actor: &Actor,
        campaign: &Campaign,
        chosen: &[(i64, String)],
        verdict: Verdict,
        comment: &str,
    ) -> Result<()> {
        let (positions, grants): (Vec<i64>, Vec<String>) = chosen.iter().cloned().unzip();
        let outcome = verdict.outcome(actor.person().is_some());
        let fields = (
            items::outcome.eq(<&str>::from(outcome)),
            items::decided_by.eq(actor.person().map(PersonId::as_str)),
            items::decided_at.eq(self.now.millis()),
            items::comment.eq(comment),
        );
        let own = items::table.filter(items::campaign_id.eq(campaign.id.as_str()));
        diesel::update(own.filter(items::position.eq_any(&positions))).set(fields).execute(self.conn)?;
        let holders =
            grants::table.filter(grants::id.eq_any(&grants)).select((grants::person_id, grants::client_id));
        let (people, clients): (BTreeSet<String>, BTreeSet<String>) =
            holders.load::<(String, String)>(self.conn)?.into_iter().unzip();
        let detail = json!({ "outcome": outcome, "positions": positions, "application": campaign.application.id, "people": people, "clients": clients });
        self.audit(actor, "campaign.decided", &campaign.id, detail)?;
        if verdict == Verdict::Keep {
            return Ok(());
        }
        self.lock_people(&Vec::from_iter(people))?;
        let all = [self.extensions(campaign, &grants)?, grants].concat();
        let reason = Reason::Revocation { why: comment, campaign: Some(&campaign.id) };
        all.chunks(BATCH).try_for_each(|batch| self.retract(actor, reason, batch))
    }

    /// The grants of the same roles that came after the review began. A role that it reports as revoked must be gone.
    fn extensions(&mut self, campaign: &Campaign, reviewed: &[String]) -> Result<Vec<String>> {
        let key = (grants::person_id, grants::client_id, grants::role);
        let revoked: Vec<(String, String, String)> =
            grants::table.filter(grants::id.eq_any(reviewed)).select(key).load(self.conn)?;
        let item = items::table
            .filter(items::campaign_id.eq(campaign.id.as_str()).and(items::grant_id.eq(grants::id)));
        let later: Vec<(String, (String, String, String))> = grants::table
            .filter(grants::person_id.eq_any(revoked.iter().map(|own| &own.0)))
            .filter(grants::application_id.eq(campaign.application.id.as_str()))
            .filter(is_live!(self.now))
            .filter(grants::rule_id.is_null().and(diesel::dsl::not(diesel::dsl::exists(item))))
            .select((grants::id, key))
            .load(self.conn)?;
        Ok(later.into_iter().filter(|(_, own)| revoked.contains(own)).map(|(id, _)| id).collect())
    }

    pub(super) fn open_items(&mut self, id: &CampaignId, most: usize) -> Result<Vec<(i64, String)>> {
        let open = items::table
            .inner_join(grants::table.on(grants::id.eq(items::grant_id)))
            .filter(is_open!(id, self.now));
        Ok(open
            .order(items::position)
            .limit(i64::try_from(most)?)
            .select((items::position, items::grant_id))
            .load(self.conn)?)
    }
}

impl Store {
    /// Says how many verdicts counted: someone else may have been quicker. A revocation holds at once.
    pub fn give_verdicts(
        &self,
        actor: &Actor,
        id: &CampaignId,
        selection: &Selection<'_>,
        comment: &str,
    ) -> Result<usize> {
        let reviewer = actor.in_person()?.id;
        self.write(|tx| {
            let campaign = tx.lock_campaign(id)?;
            let reach = tx.reach_to_decide(actor, &campaign)?;
            tx.active_person(&reviewer)?;
            let comment = text::paragraph("comment", comment)?;
            if !campaign.takes_verdicts(tx.now) {
                return Err(Refusal::CampaignOver.into());
            }
            let open = held_items!()
                .filter(is_open!(id, tx.now))
                .filter(is_within!(reach))
                .select(((items::position, items::grant_id), grants::person_id));
            let (rows, verdict): (Vec<((i64, String), String)>, _) = match selection {
                Selection::Positions([], _) => return Err(Refusal::NothingSelected.into()),
                Selection::Positions(many, _) if many.len() > BATCH => {
                    return Err(Refusal::TooManyValues { most: BATCH }.into());
                }
                Selection::Positions(positions, verdict) => {
                    (open.filter(items::position.eq_any(*positions)).load(tx.conn)?, *verdict)
                }
                Selection::KeepMatching(search) => {
                    let others = open.filter(grants::person_id.ne(reviewer.as_str()));
                    (others.filter(matches_search!(search)).load(tx.conn)?, Verdict::Keep)
                }
            };
            let (chosen, holders): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
            if holders.contains(&reviewer.to_string()) {
                return Err(Refusal::OwnAccess.into());
            }
            chosen
                .chunks(BATCH)
                .try_for_each(|batch| tx.record_verdicts(actor, &campaign, batch, verdict, &comment))?;
            // Waking it for each verdict would put the size of the campaign into its history.
            if tx.open_items(id, 1)?.is_empty() {
                tx.wake(&campaign.process())?;
            }
            Ok(chosen.len())
        })
    }

    /// Those that the actor may see, with the cursor for the next page if there is one.
    pub fn campaign_items(
        &self,
        actor: &Actor,
        campaign: &Campaign,
        filter: &ItemFilter,
        most: usize,
    ) -> Result<(Vec<Item>, Option<i64>)> {
        type Verdicts = (i64, String, Option<String>, Option<i64>, String, Option<i64>);
        self.snapshot(|tx| {
            let (application, now, reach) =
                (&campaign.application.id, tx.now, tx.reach_to_see(actor, campaign)?);
            let verdicts = (
                items::position,
                items::outcome,
                items::decided_by,
                items::decided_at,
                items::comment,
                grants::revoked_at,
            );
            let mut query = held_items!()
                .filter(items::campaign_id.eq(campaign.id.as_str()).and(items::position.gt(filter.after)))
                .filter(is_within!(reach))
                .filter(matches_search!(&filter.search))
                .order(items::position)
                .limit(i64::try_from(most)? + 1)
                .select((verdicts, HolderRow::as_select()))
                .into_boxed();
            if filter.only_open {
                query = query.filter(is_open!(campaign.id, now));
            }
            let (verdicts, holders): (Vec<Verdicts>, Vec<HolderRow>) =
                query.load::<(Verdicts, HolderRow)>(tx.conn)?.into_iter().unzip();
            let deciders =
                people::table.filter(people::id.eq_any(verdicts.iter().filter_map(|own| own.2.as_ref())));
            let names = BTreeMap::from_iter(
                deciders.select((people::id, people::name)).load::<(String, String)>(tx.conn)?,
            );
            let mut page = Vec::new();
            for ((position, outcome, by, at, comment, revoked_at), holder) in
                verdicts.into_iter().zip(tx.holders(application, holders)?)
            {
                let has_ended = revoked_at.is_some() || holder.valid_until.is_some_and(|end| end < now);
                let named = |id: String| {
                    id.parse().map(|own| Named { id: own, name: names.get(&id).cloned().unwrap_or_default() })
                };
                let outcome = outcome.parse::<Outcome>()?.given_end(has_ended);
                page.push(Item {
                    position,
                    holder,
                    outcome,
                    decided_by: by.map(named).transpose()?,
                    decided_at: at.map(Timestamp::from),
                    comment,
                    marks: Vec::new(),
                });
            }
            if campaign.takes_verdicts(now) {
                tx.mark(application, &mut page)?;
            }
            Ok(crate::db::query::paged(page, most, |last| last.position))
        })
    }

    /// Of the items that the actor may see.
    pub fn campaign_tally(&self, actor: &Actor, campaign: &Campaign) -> Result<Tally> {
        self.snapshot(|tx| {
            let application = &campaign.application.id;
            let super::reach::Reach { clients, manager } = tx.reach_to_see(actor, campaign)?;
            let own = items::table.filter(items::campaign_id.eq(campaign.id.as_str()));
            let counts: Vec<(String, i64)> = own
                .filter(items::client_id.eq_any(&clients))
                .group_by((items::client_id, items::outcome))
                .select((items::outcome, diesel::dsl::count_star()))
                .load(tx.conn)?;
            let mut tally = Tally::new();
            for (outcome, count) in counts {
                *tally.entry(outcome.parse()?).or_default() += count;
            }
            // Far fewer grants end than are under review, so the count starts from those. The day is for clocks that differ.
            let since = (campaign.started_at - Span::days(1)).millis();
            let is_open = own
                .filter(items::grant_id.eq(grants::id).and(items::outcome.eq(<&str>::from(Outcome::Open))));
            let unanswered =
                grants::table.filter(grants::client_id.eq_any(&clients)).filter(diesel::dsl::exists(is_open));
            let revoked = grants::application_id.eq(application.as_str()).and(grants::revoked_at.ge(since));
            let lapsed =
                grants::valid_until.between(since, tx.now.millis() - 1).and(grants::revoked_at.is_null());
            let ended = unanswered.clone().filter(revoked).count().get_result::<i64>(tx.conn)?
                + unanswered.filter(lapsed).count().get_result::<i64>(tx.conn)?;
            *tally.entry(Outcome::Open).or_default() -= ended;
            *tally.entry(Outcome::Gone).or_default() += ended;
            if let Some(manager) = manager {
                let theirs = held_items!()
                    .filter(items::campaign_id.eq(campaign.id.as_str()).and(people::manager_id.eq(manager)))
                    .filter(items::client_id.ne_all(&clients))
                    .select((items::outcome, grants::revoked_at, grants::valid_until));
                for (outcome, revoked_at, until) in
                    theirs.load::<(String, Option<i64>, Option<i64>)>(tx.conn)?
                {
                    let has_ended = revoked_at.is_some() || until.is_some_and(|end| end < tx.now.millis());
                    *tally.entry(outcome.parse::<Outcome>()?.given_end(has_ended)).or_default() += 1;
                }
            }
            tally.retain(|_, count| *count > 0);
            Ok(tally)
        })
    }
}
