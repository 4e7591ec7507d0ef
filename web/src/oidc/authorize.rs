//! The authorization endpoint.

use axum::response::{IntoResponse, Redirect, Response};
use placet_domain::application::Application;
use placet_domain::claims::client_candidates;
use placet_domain::sign_in::Session;
use placet_domain::{Actor, ClientId};
use placet_federation::oidc::OauthError;
use placet_federation::oidc::authorize::AuthorizationRequest;
use placet_federation::oidc::discovery::AUTHORIZE;
use placet_federation::parameters::Parameters;
use placet_federation::secret;
use placet_store::Authorization;
use placet_templates::pages::general::{Choice, ChoiceOption};

use crate::visitor::{Query, to_sign_in};
use crate::{App, Result, Visitor};

/// The way back to the application.
struct Reply<'a> {
    app: &'a App,
    redirect_uri: &'a str,
    state: Option<&'a str>,
}

impl Reply<'_> {
    fn send(&self, parameters: Parameters) -> Response {
        let parameters = parameters.with_optional("state", self.state).with("iss", &self.app.public_url);
        Redirect::to(&parameters.append_to(self.redirect_uri)).into_response()
    }

    fn error(&self, error: &OauthError) -> Response {
        self.send(
            Parameters::default()
                .with("error", error.error)
                .with("error_description", &error.error_description),
        )
    }
}

pub async fn authorize(mut visitor: Visitor, Query(query): Query) -> Result {
    visitor.use_theme(&query)?;
    let app = &visitor.app;
    let application = super::application(app, query.text("client_id"))?;
    let redirect_uri =
        super::registered(&query, "redirect_uri", &application, &application.oidc.redirect_uris)?;
    let reply = Reply { app, redirect_uri, state: query.get("state") };
    let request = match AuthorizationRequest::read(&query, &application) {
        Ok(request) => request,
        Err(error) => return Ok(reply.error(&error)),
    };

    let session = match &visitor.session {
        Some(session) => session,
        None if request.passive => {
            return Ok(reply.error(&OauthError::new("login_required", "nobody is signed in")));
        }
        None => return Ok(to_sign_in(&query.append_to(AUTHORIZE)).into_response()),
    };
    let mut clients = candidates(app, session, &application, query.get("client"))?;
    match clients.len() {
        0 if query.get("client").is_some() => {
            return Ok(
                reply.error(&OauthError::invalid_request("the application does not belong to this client"))
            );
        }
        0 | 1 => {}
        _ if request.passive => {
            return Ok(reply.error(&OauthError::new("interaction_required", "client is needed")));
        }
        _ => return choose(&visitor, &application, &clients, &query),
    }

    let code = secret::token()?;
    let authorization = Authorization {
        application: application.id.clone(),
        client: clients.pop(),
        scope: request.scope,
        redirect_uri: redirect_uri.to_owned(),
        nonce: request.nonce,
        code_challenge: request.code_challenge,
    };
    app.store.authorize(&session.id, &secret::hash(&code), &authorization)?;
    Ok(reply.send(Parameters::default().with("code", &code)))
}

fn candidates(
    app: &App,
    session: &Session,
    application: &Application,
    named: Option<&str>,
) -> Result<Vec<ClientId>> {
    if let Some(named) = named {
        let clients = application.all_clients().into_iter();
        return Ok(clients.filter(|client| client.as_str().eq_ignore_ascii_case(named)).cloned().collect());
    }
    let grants = app.store.grants(&Actor::Person(session.person.clone()), &session.person.id)?;
    Ok(client_candidates(application, &grants))
}

fn choose(visitor: &Visitor, application: &Application, clients: &[ClientId], query: &Parameters) -> Result {
    let option = |client: &ClientId| {
        Ok(ChoiceOption {
            application: application.name.to_string(),
            client: visitor.app.store.client(client)?.name,
            href: query.clone().with("client", client.as_str()).append_to(AUTHORIZE),
        })
    };
    visitor.show(&Choice { for_sign_in: true, options: clients.iter().map(option).collect::<Result<_>>()? })
}
