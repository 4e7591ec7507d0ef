//! Brings a sign-in to an application's host, which shares no cookies with Placet. It is a code flow
//! with PKCE in small, whose verifier is a cookie on that host.

use axum::extract::State;
use axum::http::HeaderMap;
use axum::response::{IntoResponse, Redirect};
use placet_domain::Refusal;
use placet_domain::address::WebAddress;
use placet_domain::catalog::application::Application;
use placet_domain::sign_in::app_session::Protocol;
use placet_federation::oidc::authorize::pkce_holds;
use placet_federation::parameters::Parameters;
use placet_federation::secret;
use placet_store::Authorization;

use crate::sign_in::admission::{Admission, Demand, Obstacle};
use crate::visitor::{Cookie, Query};
use crate::{App, Result, Visitor};

pub const SIGN_IN: &str = "/_pep/signIn";
pub const AUTHORIZE: &str = "/pep/authorize";
pub const CALLBACK: &str = "/_pep/callback";

fn destination(app: &App, query: &Parameters) -> Result<(WebAddress, Application)> {
    let address = WebAddress::parse(query.get("returnURL").ok_or(Refusal::Missing { field: "returnURL" })?)?;
    let application = super::application_at(app, "returnURL", &address, query.get("client_id"))?;
    Ok((address, application))
}

/// On the application's host.
pub async fn begin(State(app): State<App>, Query(query): Query, headers: HeaderMap) -> Result {
    let (address, application) = destination(&app, &query)?;
    let origin = address.origin();
    // Tabs that begin together share one verifier, so that each of them can finish.
    let verifier = Cookie::Verifier(&origin)
        .read(&app, &headers)
        .filter(|known| known.len() == 43)
        .map_or_else(secret::token, Ok)?;
    let onward = query.with("client_id", application.id.as_str()).with("challenge", &secret::hash(&verifier));
    Ok(Cookie::Verifier(&origin).set(
        &app,
        &verifier,
        Redirect::to(&onward.append_to(&app.address(AUTHORIZE))),
    ))
}

/// On Placet's host.
pub async fn authorize(mut visitor: Visitor, Query(query): Query) -> Result {
    visitor.adapt_to(&query)?;
    let app = &visitor.app;
    let (address, application) = destination(app, &query)?;
    let challenge = query.owned("challenge").ok_or(Refusal::Missing { field: "challenge" })?;
    let demand = Demand {
        application: &application,
        passive: false,
        level: Default::default(),
        authenticated_since: None,
        needs_coarse_role: false,
        resume: (AUTHORIZE, query.clone()),
    };
    let (session, client) = match demand.admit(&visitor)? {
        Admission::Admitted(session, client) => (session, client),
        Admission::Detour(page) => return Ok(page),
        Admission::Refused(Obstacle::OutOfReach) => {
            return Err(Refusal::NeedsAssurance { least: application.min_assurance.number() }.into());
        }
        Admission::Refused(_) => {
            return Err(Refusal::UnknownClient {
                value: query.text("client").to_owned(),
                application: application.name.to_string(),
            }
            .into());
        }
    };
    let (code, redirect_uri) = (secret::token()?, address.url().to_string());
    let back = Parameters::default()
        .with("code", &code)
        .with("returnURL", &redirect_uri)
        .with("client_id", application.id.as_str());
    let authorization = Authorization {
        application: application.id.clone(),
        client,
        scope: String::new(),
        redirect_uri,
        nonce: None,
        code_challenge: Some(challenge),
        authenticated_at: session.authenticated_at,
        assurance: session.assurance,
        protocol: Protocol::Pep,
        audiences: Vec::new(),
        began_in: None,
    };
    app.store.authorize(&session.id, &secret::hash(&code), &authorization)?;
    Ok(Redirect::to(&back.append_to(&format!("{}{CALLBACK}", address.origin()))).into_response())
}

/// On the application's host again.
pub async fn finish(State(app): State<App>, Query(query): Query, headers: HeaderMap) -> Result {
    let (address, _) = destination(&app, &query)?;
    let (origin, pass) = (address.origin(), secret::token()?);
    let verifier = Cookie::Verifier(&origin).read(&app, &headers);
    let is_rightful = |authorization: &Authorization| {
        authorization.redirect_uri == address.url().as_str()
            && pkce_holds(authorization.code_challenge.as_deref(), verifier.as_deref())
    };
    let onward = app.store.redeem_for_pass(
        &secret::hash(query.text("code")),
        &secret::hash(&pass),
        &origin,
        is_rightful,
    )?;
    Ok(Cookie::Pass(&origin).set(&app, &pass, Redirect::to(&onward.ok_or(Refusal::SignInEnded)?)))
}

pub async fn sign_out(State(app): State<App>) -> Redirect {
    Redirect::to(&app.address("/logout"))
}
