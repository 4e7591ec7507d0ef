//! What a sign-in must have shown before it changes the account's ways in.

use axum::response::{IntoResponse, Redirect, Response};
use placet_domain::sign_in::session::Session;
use placet_domain::{Level, PersonId, Span};
use placet_federation::parameters::Parameters;
use placet_templates::pages::account::SecondProof;

use super::account;
use crate::visitor::{Posted, Query, SignedIn};
use crate::{App, Failure, Result, Visitor};

pub const PAGE: &str = "/account/confirm";
/// How old a sign-in may be to change the ways in.
const RECENT: Span = Span::minutes(15);

/// The way to a new sign-in, unless this one is recent, and has shown the second factor if there is one.
pub(super) fn to_change(app: &App, session: &Session, back_to: &str) -> Result<Option<Response>> {
    let needed =
        if app.store.has_second_factor(&session.person.id)? { Level::TWO_FACTORS } else { Level::LOWEST };
    let suffices = session.assurance.level >= needed && app.store.now() < session.authenticated_at + RECENT;
    Ok((!suffices).then(|| app.to_step_up(back_to, true, needed).into_response()))
}

/// The same, for a change with which a weak sign-in could raise itself. That may also take a mailed link.
pub(super) fn to_strengthen(app: &App, session: &Session, back_to: &str) -> Result<Option<Response>> {
    Ok(match to_change(app, session, back_to)? {
        None if app.store.needs_second_proof(session)? => {
            Some(Redirect::to(&page_before(back_to)).into_response())
        }
        detour => detour,
    })
}

/// Whether this browser's sign-in is the person's, and takes no second proof any more.
pub(super) fn is_given(visitor: &Visitor, person: &PersonId) -> Result<bool> {
    match visitor.session.as_ref().filter(|session| session.person.id == *person) {
        Some(session) => Ok(!visitor.app.store.needs_second_proof(session)?),
        None => Ok(false),
    }
}

pub(super) fn page_before(next: &str) -> String {
    Parameters::default().with("next", next).append_to(PAGE)
}

pub async fn show(me: SignedIn, Query(query): Query) -> Result {
    if !me.app.store.needs_second_proof(&me.session)? {
        return Ok(Redirect::to(me.app.next_page(&query).as_deref().unwrap_or(account::PAGE)).into_response());
    }
    render(&me, &query, SecondProof::default())
}

pub async fn mail(me: SignedIn, Query(query): Query, Posted(_): Posted) -> Result {
    // A mailed link's own address is a secret, so it is not kept in another.
    let next = me.app.next_page(&query).filter(|own| !own.starts_with("/links/"));
    let sent = me.app.store.invite_to_enrol(&me.actor, &me.session.person.id, next);
    let refusal = sent.err().map(|error| Failure::from(error).into_refusal()).transpose()?;
    render(&me, &query, SecondProof { is_mailed: refusal.is_none(), refusal, ..SecondProof::default() })
}

fn render(me: &SignedIn, query: &Parameters, page: SecondProof) -> Result {
    let email = &me.session.person.email;
    let page = SecondProof {
        action: query.append_to(PAGE),
        address: email.is_real().then(|| email.to_string()),
        ..page
    };
    me.show_refused(page.refusal.as_ref(), &page)
}
