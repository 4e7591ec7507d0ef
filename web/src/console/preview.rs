//! What an application would be told about a person. The sign-in is rehearsed and nothing is signed, so the
//! preview leaves no trace and opens no door.

use axum::extract::Path;
use placet_domain::ApplicationId;
use placet_domain::catalog::application::Application;
use placet_federation::oidc::token;
use placet_federation::parameters::Parameters;
use placet_federation::saml::response;
use placet_templates::pages::console::Preview;
use serde_json::json;

use crate::visitor::{Query, SignedIn};
use crate::{Failure, Result};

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
        access_token: None,
        assertion: None,
        refusal: None,
    };
    let outcome = query.get("person").map_or(Ok(()), |_| rehearse(&me, &application, &query, &mut page));
    page.refusal = outcome.err().map(Failure::into_refusal).transpose()?;
    me.show_refused(page.refusal.as_ref(), &page)
}

fn rehearse(me: &SignedIn, application: &Application, query: &Parameters, page: &mut Preview) -> Result<()> {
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
    page.id_token = Some(format!("{:#}", json!(issuer.id_token_claims(application, &subject))));
    page.access_token = application.oidc.audiences.first().map(|audience| {
        let mut claims = json!({ "aud": audience, "sub": session.person.id, "client_id": application.id });
        token::api_claims(&subject).into_iter().for_each(|(name, value)| claims[name] = value);
        format!("{claims:#}")
    });
    let subject =
        response::Subject { session: &session, app_session: &entered.app_session, claims: &entered.claims };
    page.assertion =
        application.saml.as_ref().map(|own| issuer.unsigned_assertion(own, &subject)).transpose()?;
    Ok(())
}
