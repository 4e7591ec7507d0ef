//! `/moves/{id}`: all of a mover's roles that are under review, on one page.

use axum::extract::Path;
use placet_domain::CampaignId;
use placet_domain::catalog::review_plan::Verdict;
use placet_federation::parameters::Parameters;
use placet_store::Selection;
use placet_templates::pages::grant::{MovePage, MovePart};

use crate::visitor::{Posted, SignedIn};
use crate::{Failure, Result, case_id};

/// Of one application. Its own campaign's page has any further ones.
const MOST_ITEMS: usize = 200;

fn page(me: &SignedIn, id: &CampaignId) -> Result<MovePage> {
    let store = &me.app.store;
    let (moved, mut parts) = (store.moved(&me.actor, id)?, Vec::new());
    for campaign in &moved.campaigns {
        let (items, next) = store.campaign_items(&me.actor, campaign, &Default::default(), MOST_ITEMS)?;
        let can_review = campaign.takes_verdicts(store.now())
            && moved.person.id != me.session.person.id
            && store.may_review(&me.actor, campaign)?;
        parts.push(MovePart { campaign: campaign.clone(), items, has_more: next.is_some(), can_review });
    }
    Ok(MovePage::new(moved, parts))
}

pub async fn show(me: SignedIn, Path(id): Path<String>) -> Result {
    me.show(&page(&me, &case_id(&id)?)?)
}

/// The positions that have this verdict in fields named `CAMPAIGN.POSITION`.
fn chosen(form: &Parameters, campaign: &CampaignId, verdict: Verdict) -> Vec<i64> {
    let with_it = form.pairs().iter().filter(|(_, value)| value == <&str>::from(verdict));
    with_it
        .filter_map(|(name, _)| name.strip_prefix(campaign.as_str())?.strip_prefix('.')?.parse().ok())
        .collect()
}

/// Each application's verdicts count by themselves.
pub async fn review(me: SignedIn, Path(id): Path<String>, Posted(form): Posted) -> Result {
    let (id, store) = (case_id(&id)?, &me.app.store);
    let (mut recorded, mut refusal) = (None, None);
    for campaign in store.moved(&me.actor, &id)?.campaigns {
        for verdict in [Verdict::Keep, Verdict::Revoke] {
            let positions = chosen(&form, &campaign.id, verdict);
            if positions.is_empty() {
                continue;
            }
            match store.give_verdicts(
                &me.actor,
                &campaign.id,
                &Selection::Positions(&positions, verdict),
                form.text("comment"),
            ) {
                Ok(count) => *recorded.get_or_insert(0) += count,
                Err(error) => refusal = Some(Failure::from(error).into_refusal()?),
            }
        }
    }
    let refusal = refusal.or(recorded.is_none().then_some(placet_domain::Refusal::NothingSelected));
    let page = MovePage { recorded: recorded.map(|count| count.to_string()), refusal, ..page(&me, &id)? };
    me.show_refused(page.refusal.as_ref(), &page)
}
