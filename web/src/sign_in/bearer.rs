//! Who stands behind a bearer token.

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::http::{HeaderMap, header};
use placet_domain::assurance::Assurance;
use placet_domain::sign_in::guards::Withheld;
use placet_domain::{Actor, Level, Refusal};
use placet_federation::oidc::authentication::{all_credentials, scheme_value};
use placet_federation::oidc::authorize::GOVERNANCE;
use placet_federation::oidc::has_word;
use placet_federation::oidc::token::AccessToken;
use placet_store::{Authorized, Working};

use crate::{App, Failure, Result};

/// An access token that holds now.
pub struct Bearer {
    pub token: AccessToken,
    /// `None` for a technical token.
    pub user: Option<Authorized>,
    withheld: Option<Withheld>,
}

pub fn bearer_token(headers: &HeaderMap) -> Option<&str> {
    scheme_value(headers.get(header::AUTHORIZATION)?.to_str().ok()?, "Bearer")
}

impl Bearer {
    pub fn read(app: &App, token: &str) -> Result<Option<Self>> {
        let Some(token) = app.issuer()?.read_access_token(token) else { return Ok(None) };
        let Some(id) = &token.authorization else {
            return Ok(Self::is_honoured(app, &token)?.then_some(Self { token, user: None, withheld: None }));
        };
        let Some(mut user) = app.store.authorized(id)? else { return Ok(None) };
        // The token's own level: it does not grow with a later, stronger sign-in.
        let withheld =
            app.store.withhold_roles(&mut user.session.person, user.authorization.assurance.level)?;
        Ok(Some(Self { token, user: Some(user), withheld }))
    }

    /// The level at which this governance token would carry its person's platform roles, if it does not.
    pub fn lacked_level(self) -> Option<Level> {
        let needed = self.withheld.as_ref()?.needed;
        matches!(self.into_actor(), Actor::Person(_)).then_some(needed)
    }

    /// Replacing a leaked secret or key ends the technical tokens that it has fetched.
    fn is_honoured(app: &App, token: &AccessToken) -> Result<bool> {
        let Some(Working { secret_hashes, key_set }) =
            app.store.credentials_behind(&token.jti, &token.client_id)?
        else {
            return Ok(false);
        };
        let Some(used) = &token.credential else { return Ok(true) };
        let is_used = |own: &String| app.keys.master.keyed_hash(own).is_ok_and(|hash| hash == *used);
        Ok(all_credentials(key_set.as_deref(), secret_hashes).iter().any(is_used))
    }

    pub fn require(app: &App, token: Option<&str>) -> Result<Self> {
        let token = token.ok_or(Failure::Unauthenticated { had_token: false })?;
        // Or the API that is shown a technical token could write roles with it.
        Self::read(app, token)?
            .filter(|own| own.user.is_some() || own.token.is_for_placet())
            .ok_or(Failure::Unauthenticated { had_token: true })
    }

    fn into_actor(self) -> Actor {
        match self.user {
            None => Actor::Application(self.token.client_id),
            // The setting is read anew, so that switching it off also disarms the tokens that are out.
            Some(user) if user.application.governance_api && has_word(&self.token.scope, GOVERNANCE) => {
                Actor::Person(user.session.person)
            }
            Some(user) => {
                Actor::Delegate { person: user.session.person.id, application: user.application.id }
            }
        }
    }
}

/// A technical or a user token.
pub struct Caller(pub Actor);

impl FromRequestParts<App> for Caller {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self> {
        Ok(Self(Bearer::require(app, bearer_token(&parts.headers))?.into_actor()))
    }
}

/// A technical token.
pub struct Technical(pub Actor);

impl FromRequestParts<App> for Technical {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self> {
        let Caller(actor) = Caller::from_request_parts(parts, app).await?;
        actor.technical()?;
        Ok(Self(actor))
    }
}

/// A user token with the scope `governance`.
pub struct Governor {
    pub actor: Actor,
    /// Of the sign-in that the token comes from.
    pub assurance: Assurance,
}

impl FromRequestParts<App> for Governor {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self> {
        let bearer = Bearer::require(app, bearer_token(&parts.headers))?;
        let assurance = bearer.user.as_ref().map(|user| user.authorization.assurance.clone());
        match (bearer.into_actor(), assurance) {
            (actor @ Actor::Person(_), Some(assurance)) => Ok(Self { actor, assurance }),
            _ => Err(Refusal::GovernanceNeeded.into()),
        }
    }
}
