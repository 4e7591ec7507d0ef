//! Access reviews: starting one, giving verdicts, and the report.

use axum::extract::Path;
use axum::response::{IntoResponse, Redirect};
use placet_domain::access::campaign::{Campaign, Item};
use placet_domain::catalog::review_plan::Verdict;
use placet_domain::{ApplicationId, Refusal, Timestamp};
use placet_federation::parameters::Parameters;
use placet_store::{ItemFilter, Selection};
use placet_templates::pages::grant::{CampaignPage, Campaigns, Keeping, Share};

use crate::journal::evidence::{REVIEW_HEADING, review_row};
use crate::visitor::{Posted, Query, SignedIn};
use crate::{Result, case_id, download, scan};

const PAGE: usize = 100;
const REPORT_PAGE: usize = 2000;
const LISTED: i64 = 50;
const LISTED_MOVES: i64 = 20;

pub async fn list(me: SignedIn, Path(id): Path<String>) -> Result {
    render_list(&me, &id.parse()?, None)
}

fn render_list(me: &SignedIn, id: &ApplicationId, refusal: Option<Refusal>) -> Result {
    let store = &me.app.store;
    let (campaigns, plan) =
        (store.campaigns_of(&me.actor, id, LISTED)?, store.application(id)?.access_review);
    let tabs = super::tabs(me, id)?;
    let page = Campaigns {
        is_running: tabs.is_steward && store.is_under_review(&me.actor, id)?,
        tabs,
        campaigns,
        moves: store.moves_in(&me.actor, id, LISTED_MOVES)?,
        next: store.next_campaign(&me.actor, id)?,
        due: (store.now() + plan.lasts).date(me.app.zone).to_string(),
        unanswered: plan.unanswered,
        managers: plan.managers,
        refusal,
    };
    me.show_refused(page.refusal.as_ref(), &page)
}

fn verdict(form: &Parameters, field: &'static str) -> Result<Verdict> {
    crate::parsed(field, form.text(field))
}

pub async fn start(me: SignedIn, Path(id): Path<String>, Posted(form): Posted) -> Result {
    let id = id.parse()?;
    let start = || -> Result<_> {
        let due_at = Timestamp::parse_end(form.text("due"), me.app.zone)?;
        let managers = Some(form.get("managers").is_some());
        Ok(me.app.store.start_campaign_with(
            &me.actor,
            &id,
            due_at,
            verdict(&form, "unanswered")?,
            managers,
        )?)
    };
    match start() {
        Ok(campaign) => Ok(Redirect::to(&format!("/campaigns/{campaign}")).into_response()),
        Err(failure) => render_list(&me, &id, Some(failure.into_refusal()?)),
    }
}

pub async fn show(me: SignedIn, Path(id): Path<String>, Query(query): Query) -> Result {
    me.show(&page(&me, me.app.store.campaign(&me.actor, &case_id(&id)?)?, &query)?)
}

fn position(text: &str) -> Result<i64> {
    crate::parsed("item", text)
}

fn page(me: &SignedIn, campaign: Campaign, query: &Parameters) -> Result<CampaignPage> {
    let store = &me.app.store;
    let is_running = campaign.takes_verdicts(store.now());
    let filter = ItemFilter {
        only_open: is_running && query.get("show") != Some("all"),
        search: query.text("search").to_owned(),
        after: query.get("after").map_or(Ok(0), position)?,
    };
    let only_marked = is_running && query.get("show") == Some("marked");
    let read = |after: Option<i64>| {
        let filter = ItemFilter { after: after.unwrap_or(0), ..filter.clone() };
        Ok(store.campaign_items(
            &me.actor,
            &campaign,
            &filter,
            if only_marked { scan::STRIDE } else { PAGE },
        )?)
    };
    let keep = |item: &Item| !only_marked || !item.marks.is_empty();
    let (items, next) = scan::matching((Some(filter.after), PAGE), read, |item| item.position, keep)?;
    Ok(CampaignPage {
        shares: Share::all(&store.campaign_tally(&me.actor, &campaign)?),
        can_review: is_running && store.may_review(&me.actor, &campaign)?,
        rules: store.rules_under_review(&me.actor, &campaign.application.id)?,
        only_marked,
        keeping: None,
        viewer: me.session.person.id.clone(),
        only_open: filter.only_open,
        search: filter.search,
        recorded: None,
        refusal: None,
        is_running,
        campaign,
        items,
        next,
    })
}

/// How many grants "keep all" would keep.
fn keeping(me: &SignedIn, campaign: &Campaign, form: &Parameters) -> Result<Keeping> {
    let (mut keeping, mut next) =
        (Keeping { comment: form.text("comment").to_owned(), ..Keeping::default() }, Some(0));
    while let Some(after) = next {
        let filter = ItemFilter { only_open: true, search: form.text("search").to_owned(), after };
        let (items, more) = me.app.store.campaign_items(&me.actor, campaign, &filter, REPORT_PAGE)?;
        for item in items.iter().filter(|item| item.holder.person.id != me.session.person.id) {
            keeping.count += 1;
            keeping.marked += usize::from(!item.marks.is_empty());
        }
        next = more;
    }
    Ok(keeping)
}

pub async fn review(me: SignedIn, Path(id): Path<String>, Posted(form): Posted) -> Result {
    let (id, store) = (case_id(&id)?, &me.app.store);
    if form.get("keep_all").is_some() && form.get("sure").is_none() {
        let page = page(&me, store.campaign(&me.actor, &id)?, &form)?;
        if page.can_review {
            return me.show(&CampaignPage { keeping: Some(keeping(&me, &page.campaign, &form)?), ..page });
        }
    }
    let positions = form.all("item").map(position).collect::<Result<Vec<_>>>()?;
    let selection = match form.get("keep_all") {
        Some(_) => Selection::KeepMatching(form.text("search")),
        None => Selection::Positions(&positions, verdict(&form, "verdict")?),
    };
    let (recorded, refusal) = match store.give_verdicts(&me.actor, &id, &selection, form.text("comment")) {
        Ok(count) => (Some(count.to_string()), None),
        Err(error) => (None, Some(crate::Failure::from(error).into_refusal()?)),
    };
    let page = CampaignPage { recorded, refusal, ..page(&me, store.campaign(&me.actor, &id)?, &form)? };
    me.show_refused(page.refusal.as_ref(), &page)
}

pub async fn report(me: SignedIn, Path(id): Path<String>) -> Result {
    let (store, actor) = (me.app.store.clone(), me.actor.clone());
    let (campaign, mut after) = (store.campaign(&actor, &case_id(&id)?)?, Some(0));
    let name = format!("review-{}-{}.csv", campaign.application.id, campaign.started_at.date(me.app.zone));
    let pages = std::iter::from_fn(move || {
        let page = store.campaign_items(
            &actor,
            &campaign,
            &ItemFilter { after: after.take()?, ..Default::default() },
            REPORT_PAGE,
        );
        Some(page.map(|(items, next)| {
            after = next;
            items
        }))
    });
    Ok(download::table(&name, REVIEW_HEADING, pages, review_row))
}
