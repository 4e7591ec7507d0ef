//! Introspection (RFC 7662) and revocation (RFC 7009). An application reaches only its own tokens.

use axum::Json;
use axum::extract::State;
use placet_domain::Timestamp;
use placet_federation::oidc::OauthError;
use placet_federation::oidc::token::userinfo;
use placet_federation::secret;
use placet_store::RefreshToken;
use serde_json::{Value, json};

use super::Rejection;
use super::authenticated::Authenticated;
use crate::App;
use crate::sign_in::bearer::Bearer;

pub async fn introspect(State(app): State<App>, caller: Authenticated) -> Result<Json<Value>, Rejection> {
    if caller.application.oidc.public {
        return Err(OauthError::invalid_client("a public application cannot introspect").into());
    }
    let given = OauthError::required(&caller.form, "token")?;
    let (mut answer, user) = match (
        Bearer::read(&app, given)?,
        app.store.refresh_token(&secret::hash(given))?,
    ) {
        (Some(Bearer { token, user, .. }), _) => {
            let mut answer = json!(token.claims());
            answer["token_type"] = json!("Bearer");
            (answer, user)
        }
        (None, Some(RefreshToken { authorized: user, is_used: false })) => {
            let (scope, exp) = (&user.authorization.scope, user.session.expires_at.seconds());
            (
                json!({ "iss": app.public_url, "client_id": user.application.id, "scope": scope, "exp": exp }),
                Some(user),
            )
        }
        _ => (Value::Null, None),
    };
    if answer["client_id"] != caller.application.id.as_str() {
        return Ok(Json(json!({ "active": false })));
    }
    answer["active"] = json!(true);
    if let Some(user) = user {
        app.store.note_roles_read(&user)?;
        let claims =
            userinfo(&app.store.current_claims(&user)?, answer["scope"].as_str().unwrap_or_default());
        claims.into_iter().for_each(|(name, value)| answer[name] = value);
    }
    Ok(Json(answer))
}

/// Any one of a code flow's tokens takes the others with it. An unknown token is no error.
pub async fn revoke(State(app): State<App>, caller: Authenticated) -> Result<(), Rejection> {
    let given = OauthError::required(&caller.form, "token")?;
    let foreign = || OauthError::new("invalid_grant", "the token was issued to another application").into();
    let user = match Bearer::read(&app, given)? {
        Some(Bearer { token, .. }) if token.client_id != caller.application.id => return Err(foreign()),
        Some(Bearer { token, user: None, .. }) => {
            return Ok(app.store.use_once(&token.jti, Timestamp::from(token.exp * 1000)).map(drop)?);
        }
        Some(Bearer { user, .. }) => user,
        None => app.store.refresh_token(&secret::hash(given))?.map(|token| token.authorized),
    };
    match user {
        Some(user) if user.application.id != caller.application.id => Err(foreign()),
        Some(user) => Ok(app.store.revoke_authorization(&user)?),
        None => Ok(()),
    }
}
