//! An approver's absence and deputy, and how they are mailed.

use crate::Result;
use crate::visitor::{Posted, SignedIn};
use axum::response::{IntoResponse, Redirect};
use placet_domain::{Refusal, Timestamp};
use placet_federation::parameters::Parameters;
use placet_templates::pages::inbox::AbsencePage;

pub async fn show(me: SignedIn) -> Result {
    render(&me, &Parameters::default(), None)
}

pub async fn plan(me: SignedIn, Posted(form): Posted) -> Result {
    let (store, person, zone) = (&me.app.store, &me.session.person.id, me.app.zone);
    let plan = || -> Result<()> {
        if form.get("end").is_some() {
            return Ok(store.end_absence(&me.actor, person)?);
        }
        let period = (
            Timestamp::parse_start(form.text("from"), zone)?,
            Timestamp::parse_end(form.text("until"), zone)?,
        );
        Ok(store.plan_absence_at(
            &me.actor,
            me.session.assurance.level,
            person,
            form.text("deputy"),
            period,
        )?)
    };
    match plan() {
        Ok(()) => Ok(Redirect::to("/absence").into_response()),
        Err(failure) => render(&me, &form, Some(failure.into_refusal()?)),
    }
}

pub async fn choose_digest(me: SignedIn, Posted(form): Posted) -> Result {
    me.app.store.choose_digest(&me.actor, &me.session.person.id, form.get("digest") == Some("daily"))?;
    Ok(Redirect::to("/absence").into_response())
}

fn render(me: &SignedIn, form: &Parameters, refusal: Option<Refusal>) -> Result {
    let (store, person) = (&me.app.store, &me.session.person.id);
    let needed = store.level_to_name_deputy(person)?;
    let page = AbsencePage {
        step_up: (me.session.assurance.level < needed)
            .then(|| me.app.step_up_address("/absence", true, needed)),
        absence: store.absence(&me.actor, person)?,
        can_name_deputy: store.can_name_deputy(person)?,
        wants_digest: store.wants_digest(person)?,
        deputy: form.text("deputy").to_owned(),
        from: form.owned("from").unwrap_or_else(|| store.now().date(me.app.zone).to_string()),
        until: form.text("until").to_owned(),
        refusal,
    };
    me.show_refused(page.refusal.as_ref(), &page)
}
