//! What waits for an approver, deciding several requests at once, and their absence.

use axum::response::{IntoResponse, Redirect};
use placet_domain::access_request::decision::{Ballot, EndChoice};
use placet_domain::{Refusal, Timestamp, role};
use placet_federation::parameters::Parameters;
use placet_store::RequestFilter;
use placet_templates::pages::inbox::{AbsencePage, Inbox, Undecided};

use crate::lists::summaries;
use crate::visitor::{Posted, Query, SignedIn};
use crate::{Result, case_id};

/// As many as a page shows.
const MOST_AT_ONCE: usize = 50;

pub async fn show(me: SignedIn, Query(query): Query) -> Result {
    me.show(&page(&me, &query)?)
}

fn page(me: &SignedIn, query: &Parameters) -> Result<Inbox> {
    let (decided, approver) = (query.get("show") == Some("decided"), Some(me.session.person.id.clone()));
    let filter = if decided {
        RequestFilter { decided_by: approver, ..RequestFilter::default() }
    } else {
        RequestFilter { awaiting: approver, ..RequestFilter::default() }
    };
    let (requests, older) = summaries(me, filter, query)?;
    Ok(Inbox {
        decided,
        requests,
        older,
        campaigns: me.app.store.open_campaigns(&me.actor)?,
        ..Inbox::default()
    })
}

/// Each request is decided by itself, so one that was settled meanwhile holds up no other.
pub async fn decide(me: SignedIn, Posted(form): Posted) -> Result {
    let (mut done, mut undecided) = (0, Vec::new());
    let choice = form.text("decision");
    let verdict =
        choice.parse().map_err(|_| Refusal::BadValue { field: "decision", value: choice.to_owned() })?;
    let refusal = match form.all("request").count() {
        0 => Some(Refusal::NothingSelected),
        1..=MOST_AT_ONCE => None,
        _ => Some(Refusal::TooManyValues { most: MOST_AT_ONCE }),
    };
    for id in form.all("request").filter(|_| refusal.is_none()) {
        // The roles that the page showed: another approver may have changed them since.
        let roles = Some(role::parse_csv(form.text(&format!("roles.{id}")))?);
        let (request, comment) = (case_id(id)?, form.text("comment").to_owned());
        let ballot =
            Ballot { verdict, roles, end: EndChoice::Unchanged, level: me.session.assurance.level, comment };
        match me.app.store.decide(&me.actor, &request, &ballot) {
            Ok(()) => done += 1,
            Err(error) => {
                undecided.push(Undecided { request, refusal: crate::Failure::from(error).into_refusal()? })
            }
        }
    }
    let page = Inbox { done, undecided, refusal, ..page(&me, &Parameters::default())? };
    me.show_refused(page.refusal.as_ref(), &page)
}

pub async fn show_absence(me: SignedIn) -> Result {
    render_absence(&me, &Parameters::default(), None)
}

pub async fn plan_absence(me: SignedIn, Posted(form): Posted) -> Result {
    let (store, person, zone) = (&me.app.store, &me.session.person.id, me.app.zone);
    let plan = || -> Result<()> {
        if form.get("end").is_some() {
            return Ok(store.end_absence(&me.actor, person)?);
        }
        let period = (
            Timestamp::parse_start(form.text("from"), zone)?,
            Timestamp::parse_end(form.text("until"), zone)?,
        );
        Ok(store.plan_absence(&me.actor, person, form.text("deputy"), period)?)
    };
    match plan() {
        Ok(()) => Ok(Redirect::to("/absence").into_response()),
        Err(failure) => render_absence(&me, &form, Some(failure.into_refusal()?)),
    }
}

fn render_absence(me: &SignedIn, form: &Parameters, refusal: Option<Refusal>) -> Result {
    let (store, person) = (&me.app.store, &me.session.person.id);
    let page = AbsencePage {
        absence: store.absence(&me.actor, person)?,
        can_name_deputy: store.can_name_deputy(person)?,
        deputy: form.text("deputy").to_owned(),
        from: form.owned("from").unwrap_or_else(|| store.now().date(me.app.zone).to_string()),
        until: form.text("until").to_owned(),
        refusal,
    };
    me.show_refused(page.refusal.as_ref(), &page)
}
