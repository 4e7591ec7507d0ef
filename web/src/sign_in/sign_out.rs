//! Signing out, whichever protocol began it. The sign-in ends at once; the browser then carries the
//! news to the applications that have no back channel.

use axum::response::{IntoResponse, Redirect};
use placet_domain::sign_in::app_session::{Onward, Protocol};
use placet_domain::{Refusal, SessionId};
use placet_federation::saml::Status;
use placet_store::{LogoutStep, Spread};
use placet_templates::pages::general::{Notice, Topic};
use placet_templates::pages::sign_in::SignOut;

use crate::headers::allow_leaving;
use crate::visitor::{Cookie, Posted, Query};
use crate::{Result, Visitor};

pub const PAGE: &str = "/logout";
const LOOK_FIRST: &str = "logout answer";

pub fn to_own_page() -> Onward {
    Onward::Address(PAGE.to_owned())
}

pub async fn show(visitor: Visitor, Query(query): Query) -> Result {
    let waiting: Option<(Option<SessionId>, Onward)> = visitor.app.unseal(LOOK_FIRST, query.text("answer"));
    match (&visitor.session, waiting) {
        (Some(_), Some((_, onward))) => ask_before(&visitor, &onward),
        (None, Some((lapsed, onward))) => begin(&visitor, lapsed.as_ref(), onward).await,
        (Some(_), None) => ask(&visitor, PAGE.to_owned(), None),
        (None, None) => visitor.show(&Notice { topic: Topic::SignedOut, refusal: None }),
    }
}

/// Comes back by a GET, which has the cookies. `lapsed` is the sign-in that the request has named.
pub fn look_first(visitor: &Visitor, lapsed: Option<&SessionId>, onward: &Onward) -> Result {
    Ok(Redirect::to(&format!("{PAGE}?answer={}", visitor.app.seal(LOOK_FIRST, &(lapsed, onward))?))
        .into_response())
}

pub async fn submit(visitor: Visitor, Query(query): Query, _: Posted) -> Result {
    let onward = visitor.app.unseal(PAGE, query.text("onward")).unwrap_or_else(to_own_page);
    begin(&visitor, visitor.session.as_ref().map(|session| &session.id), onward).await
}

pub fn ask_before(visitor: &Visitor, onward: &Onward) -> Result {
    ask(visitor, format!("{PAGE}?onward={}", visitor.app.seal(PAGE, onward)?), None)
}

/// `refusal` is what was wrong with the application's request.
pub fn ask(visitor: &Visitor, action: String, refusal: Option<Refusal>) -> Result {
    visitor.show(&SignOut { action, refusal }).map(allow_leaving)
}

pub async fn begin(visitor: &Visitor, session: Option<&SessionId>, onward: Onward) -> Result {
    let Some(id) = session else {
        return respond(visitor, LogoutStep::Finish { onward: Some(onward), complete: true });
    };
    let response = proceed(visitor, id, visitor.app.store.sign_out(id, onward)?).await?;
    let is_own = visitor.session.as_ref().is_some_and(|own| own.id == *id);
    Ok(if is_own { Cookie::Session.clear(&visitor.app, response) } else { response })
}

/// A SAML provider is told whether everyone has heard, so Placet's own calls get a moment to arrive.
pub async fn proceed(visitor: &Visitor, session: &SessionId, mut step: LogoutStep) -> Result {
    if let LogoutStep::Finish {
        onward: Some(onward @ Onward::SamlAnswer { .. }),
        complete: complete @ false,
    } = &mut step
    {
        let (app, onward) = (&visitor.app, &*onward);
        let read = || Ok(app.store.logout_spread(session, onward)?);
        *complete = app.await_workflow(read, |own| *own != Spread::UnderWay).await? == Spread::Complete;
    }
    respond(visitor, step)
}

fn respond(visitor: &Visitor, step: LogoutStep) -> Result {
    let (store, issuer) = (&visitor.app.store, visitor.app.issuer()?);
    let service_of = |application| -> Result<_> {
        Ok(store.application(application)?.saml.and_then(|saml| saml.logout_for_browser().cloned()))
    };
    let message = match &step {
        LogoutStep::Tell(ended) => match (&ended.protocol, service_of(&ended.application)?) {
            (Protocol::Saml(name), Some(service)) => Some(issuer.logout_request(&service, &ended.id, name)?),
            _ => None,
        },
        LogoutStep::Finish {
            onward: Some(Onward::SamlAnswer { application, request_id, relay_state }),
            complete,
        } => {
            let status = if *complete { Status::Success } else { Status::PartialLogout };
            service_of(application)?
                .map(|service| issuer.logout_response(&service, request_id, status, relay_state.as_deref()))
                .transpose()?
        }
        LogoutStep::Finish { onward: Some(Onward::Address(address)), .. } => {
            return Ok(Redirect::to(address).into_response());
        }
        LogoutStep::Finish { onward: None, .. } => None,
    };
    message.map_or_else(
        || Ok(Redirect::to(PAGE).into_response()),
        |message| crate::sign_in::saml::send(visitor, message),
    )
}
