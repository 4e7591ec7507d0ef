//! The token endpoint.

use axum::Json;
use axum::extract::State;
use placet_federation::oidc::authorize::{SCOPES, pkce_holds};
use placet_federation::oidc::token::Subject;
use placet_federation::oidc::{OauthError, has_word};
use placet_federation::secret;
use placet_store::{Authorization, Issued, RefreshToken};
use serde_json::Value;

use super::Rejection;
use super::authenticated::Authenticated;
use crate::App;

pub async fn token(State(app): State<App>, caller: Authenticated) -> Result<Json<Value>, Rejection> {
    match OauthError::required(&caller.form, "grant_type")? {
        "authorization_code" => exchange_code(&app, &caller),
        "refresh_token" => refresh(&app, &caller),
        "client_credentials" if caller.application.oidc.public => {
            Err(OauthError::new("unauthorized_client", "a public application gets no technical token").into())
        }
        "client_credentials" => {
            let credential = app.keys.master.keyed_hash(&caller.credential()?)?;
            Ok(app.issuer()?.technical_tokens_for(&caller.application, credential)?)
        }
        _ => Err(OauthError::new("unsupported_grant_type", "see grant_types_supported").into()),
    }
    .map(Json)
}

fn exchange_code(
    app: &App,
    Authenticated { application, form, .. }: &Authenticated,
) -> Result<Value, Rejection> {
    let (code, refresh_token) = (OauthError::required(form, "code")?, secret::token()?);
    let is_rightful = |authorization: &Authorization| {
        authorization.application == application.id
            && authorization.redirect_uri == form.text("redirect_uri")
            && pkce_holds(authorization.code_challenge.as_deref(), form.get("code_verifier"))
    };
    let issued = app
        .store
        .redeem(&secret::hash(code), &secret::hash(&refresh_token), is_rightful)?
        .ok_or_else(|| {
            OauthError::new(
                "invalid_grant",
                "the code is unknown, used or expired, or redirect_uri or code_verifier differs",
            )
        })?;
    let nonce = issued.authorized.authorization.nonce.as_deref();
    Ok(app.issuer()?.user_tokens(application, &Subject { nonce, ..subject(&issued, &refresh_token) })?)
}

fn refresh(app: &App, Authenticated { application, form, .. }: &Authenticated) -> Result<Value, Rejection> {
    let invalid = || {
        OauthError::new(
            "invalid_grant",
            "the refresh token is unknown, used or revoked, or its sign-in has ended",
        )
    };
    let (given, next) = (secret::hash(OauthError::required(form, "refresh_token")?), secret::token()?);
    // Unknown scopes were dropped at the authorization, and many libraries repeat what they asked for then.
    let asked: Vec<&str> = SCOPES.into_iter().filter(|scope| has_word(form.text("scope"), scope)).collect();
    if let Some(RefreshToken { authorized, is_used: false }) = app.store.refresh_token(&given)?
        && authorized.application.id == application.id
        && !asked.iter().all(|scope| has_word(&authorized.authorization.scope, scope))
    {
        return Err(OauthError::new("invalid_scope", "a refresh cannot widen the scope").into());
    }
    let issued = app.store.refresh(&application.id, &given, &secret::hash(&next))?.ok_or_else(invalid)?;
    let (usual, narrowed) = (subject(&issued, &next), asked.join(" "));
    Ok(app.issuer()?.user_tokens(
        application,
        &Subject { scope: if asked.is_empty() { usual.scope } else { &narrowed }, ..usual },
    )?)
}

fn subject<'a>(issued: &'a Issued, refresh_token: &'a str) -> Subject<'a> {
    Subject {
        authorization: &issued.authorized.id,
        authenticated_at: issued.authorized.authorization.authenticated_at,
        assurance: &issued.authorized.authorization.assurance,
        app_session: &issued.app_session,
        claims: &issued.claims,
        scope: &issued.authorized.authorization.scope,
        nonce: None,
        refresh_token,
    }
}
