//! Logout that an application starts (OpenID Connect RP-Initiated Logout).

use placet_domain::Refusal;
use placet_federation::oidc::token::IdTokenHint;
use placet_federation::parameters::Parameters;
use placet_templates::pages::sign_in::SignOut;

use crate::headers::allow_leaving;
use crate::sign_in::sign_out;
use crate::visitor::{Posted, Query};
use crate::{App, Result, Visitor};

pub const CONFIRM: &str = "/oidc/logout/confirm";

/// Without an ID token of this very session, any site could be asking, so the person confirms.
pub async fn begin(visitor: Visitor, Query(query): Query) -> Result {
    let (hint, onward) = read(&visitor.app, &query)?;
    match &visitor.session {
        Some(session) if hint.is_none_or(|hint| hint.sid != session.id) => {
            visitor.show(&SignOut { action: query.append_to(CONFIRM) }).map(allow_leaving)
        }
        _ => sign_out::finish(&visitor, onward.as_deref()),
    }
}

pub async fn confirm(visitor: Visitor, Query(query): Query, _: Posted) -> Result {
    let (_, onward) = read(&visitor.app, &query)?;
    sign_out::finish(&visitor, onward.as_deref())
}

/// The hint, and where to go afterwards.
fn read(app: &App, query: &Parameters) -> Result<(Option<IdTokenHint>, Option<String>)> {
    let unusable = |field, value: &str| Refusal::BadValue { field, value: value.chars().take(20).collect() };
    let verify =
        |token| app.issuer().read_id_token_hint(token).ok_or_else(|| unusable("id_token_hint", token));
    let hint = query.get("id_token_hint").map(verify).transpose()?;
    let client_id = match (hint.as_ref().map(|hint| hint.aud.as_str()), query.get("client_id")) {
        (Some(hinted), Some(named)) if hinted != named => return Err(unusable("client_id", named).into()),
        (hinted, named) => hinted.or(named),
    };
    if query.get("post_logout_redirect_uri").is_none() {
        return Ok((hint, None));
    }
    let application = super::application(app, client_id.ok_or(Refusal::Missing { field: "client_id" })?)?;
    let addresses = &application.oidc.post_logout_redirect_uris;
    let address = super::registered(query, "post_logout_redirect_uri", &application, addresses)?;
    Ok((hint, Some(Parameters::default().with_optional("state", query.get("state")).append_to(address))))
}
