//! Logout that an application starts (OpenID Connect RP-Initiated Logout).

use placet_domain::sign_in::app_session::Onward;
use placet_domain::{Refusal, SessionId};
use placet_federation::oidc::token::IdTokenHint;
use placet_federation::parameters::Parameters;

use crate::sign_in::sign_out;
use crate::visitor::{Posted, Query};
use crate::{App, Result, Visitor};

pub const CONFIRM: &str = "/oidc/logout/confirm";
const HINT: &str = "id_token_hint";
const RETURN: &str = "post_logout_redirect_uri";

/// Without an ID token of this very session, any site could be asking, so the person confirms. So they do if anything
/// is wrong with the request, and then they stay at Placet.
pub async fn begin(mut visitor: Visitor, Query(query): Query) -> Result {
    visitor.adapt_to(&query)?;
    let (hinted, onward) = read(&visitor.app, &query)?;
    match (&visitor.session, onward) {
        (Some(session), Ok(onward)) if hinted.as_ref() == Some(&session.id) => {
            sign_out::begin(&visitor, hinted.as_ref(), onward).await
        }
        (Some(_), onward) => sign_out::ask(&visitor, query.append_to(CONFIRM), onward.err()),
        // An ID token alone does not end a sign-in that lives in another browser.
        (None, onward) => {
            if let Some(id) = hinted {
                visitor.app.store.sign_out_lapsed(&id)?;
            }
            sign_out::begin(&visitor, None, onward.unwrap_or_else(|_| sign_out::to_own_page())).await
        }
    }
}

pub async fn confirm(visitor: Visitor, Query(query): Query, _: Posted) -> Result {
    let onward = read(&visitor.app, &query)?.1.unwrap_or_else(|_| sign_out::to_own_page());
    sign_out::begin(&visitor, visitor.session.as_ref().map(|session| &session.id), onward).await
}

/// The session that the hint is about, and where to go afterwards or why that cannot be.
fn read(app: &App, query: &Parameters) -> Result<(Option<SessionId>, std::result::Result<Onward, Refusal>)> {
    let issuer = app.issuer()?;
    let hint = query.get(HINT).and_then(|token| issuer.read_id_token_hint(token));
    let known = hint.as_ref().map(|hint| app.store.app_session(&hint.sid)).transpose()?.flatten();
    let onward = match onward(app, query, hint.as_ref()) {
        Ok(onward) => Ok(onward),
        Err(failure) => Err(failure.into_refusal()?),
    };
    Ok((known.map(|own| own.session), onward))
}

fn onward(app: &App, query: &Parameters, hint: Option<&IdTokenHint>) -> Result<Onward> {
    let unusable = |field, value: &str| Refusal::BadValue { field, value: value.chars().take(20).collect() };
    if let Some(token) = query.get(HINT).filter(|_| hint.is_none()) {
        return Err(unusable(HINT, token).into());
    }
    let client_id = match (hint.map(|hint| hint.aud.as_str()), query.get("client_id")) {
        (Some(hinted), Some(named)) if hinted != named => return Err(unusable("client_id", named).into()),
        (hinted, named) => hinted.or(named),
    };
    let Some(address) = query.get(RETURN) else { return Ok(sign_out::to_own_page()) };
    let application = super::application(app, client_id.ok_or(Refusal::Missing { field: "client_id" })?)?;
    if application.oidc.post_logout_redirect_uris.iter().all(|own| own.as_str() != address) {
        return Err(super::foreign(RETURN, address, &application));
    }
    Ok(Onward::Address(Parameters::default().with_optional("state", query.get("state")).append_to(address)))
}
