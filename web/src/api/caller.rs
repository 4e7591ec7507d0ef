//! Who stands behind a bearer token.

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::http::{HeaderMap, header};
use placet_domain::{Actor, ApplicationId, Refusal};
use placet_federation::oidc::authentication::scheme_value;
use placet_federation::oidc::authorize::GOVERNANCE;
use placet_federation::oidc::has_word;
use placet_store::Authorized;

use crate::{App, Failure, Result};

pub enum Bearer {
    Technical(ApplicationId),
    User(Box<Authorized>),
}

impl Bearer {
    pub fn read(app: &App, headers: &HeaderMap) -> Result<Self> {
        let header = headers.get(header::AUTHORIZATION).and_then(|value| value.to_str().ok());
        let token = header.and_then(|header| scheme_value(header, "Bearer"));
        let token = token.ok_or(Failure::Unauthenticated { had_token: false })?;
        let invalid = || Failure::Unauthenticated { had_token: true };
        let token = app.issuer().read_access_token(token).ok_or_else(invalid)?;
        match token.authorization {
            None => Ok(Self::Technical(token.client_id)),
            Some(id) => Ok(Self::User(Box::new(app.store.authorized(&id)?.ok_or_else(invalid)?))),
        }
    }
}

/// A technical or a user token.
pub struct Caller(pub Actor);

impl FromRequestParts<App> for Caller {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self> {
        Ok(Self(match Bearer::read(app, &parts.headers)? {
            Bearer::Technical(application) => Actor::Application(application),
            // The setting is read anew, so that switching it off also disarms the tokens that are out.
            Bearer::User(user)
                if user.application.governance_api && has_word(&user.authorization.scope, GOVERNANCE) =>
            {
                Actor::Person(user.session.person)
            }
            Bearer::User(user) => {
                Actor::Delegate { person: user.session.person.id, application: user.application.id }
            }
        }))
    }
}

/// A user token with the scope `governance`.
pub struct Governor(pub Actor);

impl FromRequestParts<App> for Governor {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self> {
        match Caller::from_request_parts(parts, app).await? {
            Caller(actor @ Actor::Person(_)) => Ok(Self(actor)),
            Caller(_) => Err(Refusal::GovernanceNeeded.into()),
        }
    }
}
