//! Logout that an application starts (OpenID Connect RP-Initiated Logout).

use placet_domain::sign_in::app_session::Onward;
use placet_domain::{Refusal, SessionId};
use placet_federation::parameters::Parameters;

use crate::sign_in::sign_out;
use crate::visitor::{Posted, Query};
use crate::{App, Result, Visitor};

pub const CONFIRM: &str = "/oidc/logout/confirm";

/// Without an ID token of this very session, any site could be asking, so the person confirms.
pub async fn begin(mut visitor: Visitor, Query(query): Query) -> Result {
    visitor.adapt_to(&query)?;
    let (hinted, onward) = read(&visitor.app, &query)?;
    match &visitor.session {
        Some(session) if hinted.as_ref() != Some(&session.id) => {
            sign_out::ask(&visitor, query.append_to(CONFIRM))
        }
        Some(_) => sign_out::begin(&visitor, hinted.as_ref(), onward),
        // An ID token alone does not end a sign-in that lives in another browser.
        None => {
            if let Some(id) = hinted {
                visitor.app.store.sign_out_lapsed(&id)?;
            }
            sign_out::begin(&visitor, None, onward)
        }
    }
}

pub async fn confirm(visitor: Visitor, Query(query): Query, _: Posted) -> Result {
    let (_, onward) = read(&visitor.app, &query)?;
    sign_out::begin(&visitor, visitor.session.as_ref().map(|session| &session.id), onward)
}

/// The session that the hint is about, and where to go afterwards.
fn read(app: &App, query: &Parameters) -> Result<(Option<SessionId>, Onward)> {
    const RETURN: &str = "post_logout_redirect_uri";
    let unusable = |field, value: &str| Refusal::BadValue { field, value: value.chars().take(20).collect() };
    let issuer = app.issuer()?;
    let hint = query
        .get("id_token_hint")
        .map(|token| issuer.read_id_token_hint(token).ok_or_else(|| unusable("id_token_hint", token)));
    let hint = hint.transpose()?;
    let client_id = match (hint.as_ref().map(|hint| hint.aud.as_str()), query.get("client_id")) {
        (Some(hinted), Some(named)) if hinted != named => return Err(unusable("client_id", named).into()),
        (hinted, named) => hinted.or(named),
    };
    let session = hint
        .as_ref()
        .map(|hint| app.store.app_session(&hint.sid))
        .transpose()?
        .flatten()
        .map(|own| own.session);
    let Some(address) = query.get(RETURN) else { return Ok((session, sign_out::to_own_page())) };

    let application = super::application(app, client_id.ok_or(Refusal::Missing { field: "client_id" })?)?;
    if application.oidc.post_logout_redirect_uris.iter().all(|own| own.as_str() != address) {
        return Err(super::foreign(RETURN, address, &application));
    }
    Ok((
        session,
        Onward::Address(Parameters::default().with_optional("state", query.get("state")).append_to(address)),
    ))
}
