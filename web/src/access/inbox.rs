//! What waits for an approver, and deciding several requests at once.

use placet_domain::access::request::decision::{Ballot, EndChoice};
use placet_domain::{Refusal, role};
use placet_federation::parameters::Parameters;
use placet_store::RequestFilter;
use placet_templates::pages::inbox::{Inbox, Undecided};

use crate::access::lists::{PAGE, cursor, summaries};
use crate::visitor::{Posted, Query, SignedIn};
use crate::{Result, case_id};

pub async fn show(me: SignedIn, Query(query): Query) -> Result {
    me.show(&page(&me, &query)?)
}

fn page(me: &SignedIn, query: &Parameters) -> Result<Inbox> {
    let (decided, before) = (query.get("show") == Some("decided"), cursor(query)?);
    let (requests, older) = if decided {
        let decided_by = Some(me.session.person.id.clone());
        me.app.store.requests(
            &me.actor,
            &RequestFilter { decided_by, before, ..RequestFilter::default() },
            PAGE,
        )?
    } else {
        me.app.store.inbox(&me.actor, before.as_ref(), PAGE)?
    };
    Ok(Inbox {
        decided,
        requests: summaries(me, requests),
        older,
        campaigns: me.app.store.open_campaigns(&me.actor)?,
        ..Inbox::default()
    })
}

/// Each request is decided by itself, so one that was settled meanwhile holds up no other.
pub async fn decide(me: SignedIn, Posted(form): Posted) -> Result {
    let (mut done, mut undecided) = (0, Vec::new());
    let choice = form.text("decision");
    let verdict = crate::parsed("decision", choice)?;
    let refusal = match form.all("request").count() {
        0 => Some(Refusal::NothingSelected),
        1..=PAGE => None,
        _ => Some(Refusal::TooManyValues { most: PAGE }),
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
