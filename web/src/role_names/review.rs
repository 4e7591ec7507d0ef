//! The review of flagged values.

use axum::response::{IntoResponse, Redirect};
use placet_domain::Refusal;
use placet_domain::permission::Action;
use placet_federation::parameters::Parameters;
use placet_templates::pages::role_names::ReviewPage;

use crate::Result;
use crate::visitor::{Posted, Query, SignedIn};

/// Few, because each has the whole master list to choose from.
const PAGE: usize = 20;

pub async fn show(me: SignedIn, Query(query): Query) -> Result {
    render(&me, &query, None)
}

pub async fn run_now(me: SignedIn, _: Posted) -> Result {
    me.app.store.start_review(&me.actor)?;
    Ok(Redirect::to("/sml/review?started=1").into_response())
}

pub async fn conflict(me: SignedIn, Posted(form): Posted) -> Result {
    let propose = || -> Result<_> {
        let names = (&form.text("old").parse()?, &form.text("new").parse()?);
        let at = form
            .get("cutover_at")
            .map(|day| placet_domain::Timestamp::parse_start(day, me.app.zone))
            .transpose()?;
        Ok(me.app.store.propose_renames_for(&me.actor, names, None, "", me.app.rules, at)?)
    };
    match propose().as_deref() {
        Ok([only]) => Ok(Redirect::to(&format!("/renames/{only}")).into_response()),
        Ok(_) => Ok(Redirect::to("/renames").into_response()),
        Err(failure) => render(&me, &Parameters::default(), Some(failure.clone().into_refusal()?)),
    }
}

fn render(me: &SignedIn, query: &Parameters, refusal: Option<Refusal>) -> Result {
    let (store, after) = (&me.app.store, query.text("after").parse().unwrap_or(0));
    let mut flags = store.flags(&me.actor)?.into_iter().skip(after);
    let page = ReviewPage {
        flags: flags.by_ref().take(PAGE).collect(),
        next: flags.next().map(|_| after + PAGE),
        approved: super::approved_names(me)?,
        next_runs: me.app.review_schedule.after(store.now()).take(3).collect(),
        last_run: store.last_review()?,
        can_act: me.actor.may(Action::Review),
        just_started: query.get("started").is_some(),
        refusal: refusal.clone(),
    };
    me.show_refused(refusal.as_ref(), &page)
}
