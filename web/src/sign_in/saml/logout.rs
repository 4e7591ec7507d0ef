//! The single logout endpoint: a service provider's own logout, or its answer to ours.

use axum::http::StatusCode;
use placet_domain::catalog::saml::{NameId, NameIdFormat};
use placet_domain::sign_in::app_session::{AppSession, Onward, Protocol};
use placet_domain::{Actor, Refusal, SessionId};
use placet_federation::saml::NAME_FORMATS;
use placet_federation::saml::logout::{LogoutRequest, LogoutResponse, unasked};
use placet_templates::pages::sign_in::SignOut;

use super::Incoming;
use crate::headers::allow_leaving;
use crate::sign_in::sign_out;
use crate::{Failure, Result, Visitor};

/// A message that is refused must not leave the person thinking that they have signed out, so they are offered it.
pub async fn receive(visitor: Visitor, incoming: Result<Incoming>) -> Result {
    let refusal = match async { act(&visitor, incoming?).await }.await {
        Err(Failure::Refused(refusal)) => refusal,
        outcome => return outcome,
    };
    let page = SignOut { action: sign_out::PAGE.to_owned(), refusal: Some(refusal) };
    visitor.render_only(StatusCode::BAD_REQUEST, &page).map(allow_leaving)
}

async fn act(visitor: &Visitor, incoming: Incoming) -> Result {
    let store = &visitor.app.store;
    if !incoming.is_request {
        let answer = LogoutResponse::read(&incoming.message)?;
        let step = store.continue_logout(&answer.app_session, &incoming.application.id, answer.confirmed)?;
        let (step, told) = step.zip(store.app_session(&answer.app_session)?).ok_or_else(unasked)?;
        return sign_out::proceed(visitor, &told.session, step).await;
    }

    let sessions = sessions_meant(visitor, &incoming)?;
    let own = visitor.session.as_ref().map(|session| &session.id).filter(|id| sessions.contains(id));
    let (application, request_id) = (incoming.application.id, incoming.message.id);
    let answer = Onward::SamlAnswer { application, request_id, relay_state: incoming.message.relay_state };
    let here = own.or(sessions.last());
    for elsewhere in sessions.iter().filter(|id| Some(*id) != here) {
        store.end_session(&Actor::System, elsewhere)?;
        store.sign_out_lapsed(elsewhere)?;
    }
    // It names an earlier sign-in, or none. Any site could be asking, so the person confirms the end of this one.
    if own.is_none() && visitor.session.is_some() {
        here.map(|id| store.sign_out(id, answer.clone())).transpose()?;
        return sign_out::ask_before(visitor, &answer);
    }
    // A POST from another site comes without cookies, so only the next step shows whether this browser is signed in.
    if incoming.is_post
        && visitor.session.is_none()
        && !here.map_or(Ok(false), |id| store.is_signed_in(id))?
    {
        here.map(|id| store.sign_out(id, answer.clone())).transpose()?;
        return sign_out::look_first(visitor, here, &answer);
    }
    sign_out::begin(visitor, here, answer).await
}

/// A session index cannot be guessed, so it is proof enough. A bare name needs the application's signature.
fn sessions_meant(visitor: &Visitor, incoming: &Incoming) -> Result<Vec<SessionId>> {
    let (store, application) = (&visitor.app.store, &incoming.application.id);
    let request = LogoutRequest::read(&incoming.message)?;
    let formats = NAME_FORMATS.into_iter().map(|(format, _)| format).chain([NameIdFormat::Username]);
    let names =
        Vec::from_iter(formats.map(|format| Protocol::Saml(NameId { format, value: request.name.clone() })));
    if request.session_indexes.is_empty() {
        if !incoming.message.is_signed {
            return Err(Refusal::BadSaml {
                fault: "a logout request needs a SessionIndex or a signature".to_owned(),
            }
            .into());
        }
        return Ok(store.sessions_named(application, &names)?);
    }
    let mut sessions = Vec::new();
    for index in request.session_indexes.iter().filter_map(|index| index.parse().ok()) {
        let is_meant = |own: &AppSession| own.application == *application && names.contains(&own.protocol);
        sessions.extend(store.app_session(&index)?.filter(is_meant).map(|own| own.session));
    }
    Ok(sessions)
}
