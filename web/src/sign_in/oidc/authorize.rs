//! The authorization endpoint.

use axum::response::{IntoResponse, Redirect};
use placet_domain::catalog::application::Application;
use placet_domain::sign_in::app_session::Protocol;
use placet_domain::{Level, Refusal};
use placet_federation::oidc::OauthError;
use placet_federation::oidc::authorize::{AuthorizationRequest, is_redirect_uri_of};
use placet_federation::oidc::discovery::AUTHORIZE;
use placet_federation::parameters::Parameters;
use placet_federation::secret;
use placet_store::Authorization;

use super::Rejection;
use super::pushed::Pushed;
use crate::sign_in::admission::{Admission, Demand, Obstacle};
use crate::visitor::Query;
use crate::{Result, Visitor};

pub async fn authorize(mut visitor: Visitor, Query(query): Query) -> Result {
    let pushed = Pushed::find(&visitor.app, &query)?;
    let query = pushed.as_ref().map_or(query, |own| own.parameters.clone());
    visitor.adapt_to(&query)?;
    let application = super::application(&visitor.app, query.text("client_id"))?;
    let redirect_uri = query.get("redirect_uri").ok_or(Refusal::Missing { field: "redirect_uri" })?;
    if !is_redirect_uri_of(&application, redirect_uri) {
        return Err(super::foreign("redirect_uri", redirect_uri, &application));
    }
    match decide(&visitor, &application, &query, pushed.as_ref()) {
        Err(Rejection::Oauth(OauthError { error, error_description })) => reply(
            &visitor,
            &query,
            Parameters::default().with("error", error).with("error_description", &error_description),
        ),
        Err(Rejection::Other(failure)) => Err(failure),
        Ok(response) => Ok(response),
    }
}

fn decide(
    visitor: &Visitor,
    application: &Application,
    query: &Parameters,
    pushed: Option<&Pushed>,
) -> std::result::Result<axum::response::Response, Rejection> {
    let app = &visitor.app;
    let request = AuthorizationRequest::read(query, application, app.store.now())?;
    if application.oidc.require_pushed_requests && pushed.is_none() {
        return Err(OauthError::invalid_request("this application must push its requests").into());
    }
    let audiences = super::audiences(app, application, query)?;
    if let Some(token) = query.get("id_token_hint") {
        let hint = app
            .issuer()?
            .read_id_token_hint(token)
            .ok_or_else(|| OauthError::invalid_request("id_token_hint is not ours"))?;
        if visitor.session.as_ref().is_some_and(|session| session.person.id != hint.sub) {
            return Err(OauthError::new("login_required", "someone else is signed in").into());
        }
    }
    // `acr_values` is a wish, so one that nothing here can meet is passed over.
    let wished = query.text("acr_values").split(' ').filter_map(Level::named).min();
    let demand = Demand {
        level: match wished {
            Some(level) if level <= app.highest_level()? => level,
            _ => Level::LOWEST,
        },
        application,
        passive: request.passive,
        authenticated_since: request.authenticated_since,
        needs_coarse_role: application.enforce_coarse_role,
        resume: (AUTHORIZE, pushed.map_or_else(|| request.resumption(query), Pushed::resumption)),
    };
    let (session, client) = match demand.admit(visitor)? {
        Admission::Admitted(session, client) => (session, client),
        Admission::Detour(page) => return Ok(page),
        Admission::Refused(obstacle) => return Err(error_for(obstacle).into()),
    };

    pushed.map_or(Ok(()), |own| own.use_up(app))?;
    let code = secret::token()?;
    let authorization = Authorization {
        application: application.id.clone(),
        client,
        scope: request.scope,
        redirect_uri: query.text("redirect_uri").to_owned(),
        nonce: request.nonce,
        code_challenge: request.code_challenge,
        authenticated_at: session.authenticated_at,
        assurance: session.assurance,
        protocol: Protocol::Oidc,
        audiences,
        began_in: None,
    };
    app.store.authorize(&session.id, &secret::hash(&code), &authorization)?;
    Ok(reply(visitor, query, Parameters::default().with("code", &code))?)
}

fn error_for(obstacle: Obstacle) -> OauthError {
    match obstacle {
        Obstacle::NotSignedIn => {
            OauthError::new("login_required", "nobody is signed in, or not recently enough")
        }
        Obstacle::NeedsPage => {
            OauthError::new("interaction_required", "the person must choose a client or request access")
        }
        Obstacle::ForeignClient => {
            OauthError::invalid_request("the application does not belong to this client")
        }
        Obstacle::OutOfReach => {
            OauthError::new("unmet_authentication_requirements", "no means of signing in is strong enough")
        }
        Obstacle::LacksRole => {
            OauthError::new("access_denied", "the person lacks the application's coarse role")
        }
    }
}

/// Only for a request whose `redirect_uri` has been checked.
fn reply(visitor: &Visitor, query: &Parameters, answer: Parameters) -> Result {
    let answer = answer.with_optional("state", query.get("state")).with("iss", &visitor.app.public_url);
    match query.get("response_mode") {
        Some("form_post") => visitor.post_to(query.text("redirect_uri"), &answer),
        _ => Ok(Redirect::to(&answer.append_to(query.text("redirect_uri"))).into_response()),
    }
}
