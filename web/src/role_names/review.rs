//! The review of flagged values.

use axum::response::{IntoResponse, Redirect};
use placet_domain::Refusal;
use placet_domain::permission::Action;
use placet_templates::pages::role_names::ReviewPage;

use crate::Result;
use crate::visitor::{Posted, Query, SignedIn};

pub async fn show(me: SignedIn, Query(query): Query) -> Result {
    render(&me, query.get("started").is_some(), None)
}

pub async fn run_now(me: SignedIn, _: Posted) -> Result {
    me.app.store.start_review(&me.actor)?;
    Ok(Redirect::to("/sml/review?started=1").into_response())
}

pub async fn conflict(me: SignedIn, Posted(form): Posted) -> Result {
    let propose = || -> Result<_> {
        let names = (&form.text("old").parse()?, &form.text("new").parse()?);
        Ok(me.app.store.propose_renames(&me.actor, names, None, "", me.app.rules)?)
    };
    match propose().as_deref() {
        Ok([only]) => Ok(Redirect::to(&format!("/renames/{only}")).into_response()),
        Ok(_) => Ok(Redirect::to("/renames").into_response()),
        Err(failure) => render(&me, false, Some(failure.clone().into_refusal()?)),
    }
}

fn render(me: &SignedIn, just_started: bool, refusal: Option<Refusal>) -> Result {
    let store = &me.app.store;
    let page = ReviewPage {
        flags: store.flags(&me.actor)?,
        approved: super::approved_names(me)?,
        next_runs: me.app.review_schedule.after(store.now()).take(3).collect(),
        last_run: store.last_review()?,
        can_act: me.actor.may(Action::Review),
        just_started,
        refusal: refusal.clone(),
    };
    me.show_refused(refusal.as_ref(), &page)
}
