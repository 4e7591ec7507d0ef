//! What an application would be told about a person. The sign-in is rehearsed and nothing is signed, so the
//! preview leaves no trace and opens no door.

use axum::extract::Path;
use placet_domain::ApplicationId;
use placet_domain::catalog::application::Application;
use placet_federation::oidc::token;
use placet_federation::parameters::Parameters;
use placet_federation::saml::response;
use placet_templates::pages::console::Preview;

use crate::Result;
use crate::visitor::{Query, SignedIn};

pub async fn show(me: SignedIn, Path(id): Path<ApplicationId>, Query(query): Query) -> Result {
    let store = &me.app.store;
    let application = store.application(&id)?;
    let mandate = store.mandate(&me.actor, &id)?;
    let mut page = Preview {
        tabs: crate::access::grant::tabs(&me, &id)?,
        clients: store
            .clients()?
            .into_iter()
            .filter(|own| {
                mandate.contains(&own.id.to_string()) && application.all_clients().contains(&own.id)
            })
            .collect(),
        person: query.text("person").to_owned(),
        client: query.text("client").to_owned(),
        id_token: None,
        assertion: None,
        refusal: None,
    };
    match query.get("person").map(|_| rehearse(&me, &application, &query)) {
        Some(Ok((id_token, assertion))) => (page.id_token, page.assertion) = (Some(id_token), assertion),
        Some(Err(failure)) => page.refusal = Some(failure.into_refusal()?),
        None => {}
    }
    me.show_refused(page.refusal.as_ref(), &page)
}

fn rehearse(
    me: &SignedIn,
    application: &Application,
    query: &Parameters,
) -> Result<(String, Option<String>)> {
    let client = query.get("client").map(str::parse).transpose()?;
    let client = if application.all_clients().is_empty() {
        None
    } else {
        Some(application.pick_client(client.as_ref())?)
    };
    let (session, entered) =
        me.app.store.rehearse_sign_in(&me.actor, query.text("person"), application, client)?;
    let issuer = me.app.issuer()?;
    let subject = token::Subject {
        authorization: "",
        authenticated_at: session.authenticated_at,
        assurance: &session.assurance,
        app_session: &entered.app_session.id,
        claims: &entered.claims,
        scope: "openid profile email",
        nonce: None,
        refresh_token: "",
    };
    let id_token = format!("{:#}", serde_json::Value::Object(issuer.id_token_claims(application, &subject)));
    let subject =
        response::Subject { session: &session, app_session: &entered.app_session, claims: &entered.claims };
    Ok((
        id_token,
        application
            .saml
            .as_ref()
            .map(|provider| issuer.unsigned_assertion(provider, &subject))
            .transpose()?,
    ))
}
