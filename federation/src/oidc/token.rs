//! ID tokens, access tokens (RFC 9068) and userinfo.

use placet_domain::claims::Claims;
use placet_domain::sign_in::Session;
use placet_domain::{ApplicationId, SessionId, Span, Timestamp};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::has_word;
use crate::keys::KeyRing;
use crate::{Result, secret};

pub const LIFETIME: Span = Span::minutes(15);
const ACCESS_TOKEN: &str = "at+jwt";
const ID_TOKEN: &str = "JWT";

#[derive(Debug, Serialize, Deserialize)]
pub struct AccessToken {
    pub iss: String,
    pub aud: String,
    pub sub: String,
    pub client_id: ApplicationId,
    pub iat: i64,
    pub exp: i64,
    pub jti: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub scope: String,
    /// The stored authorization behind a user token. A technical token has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub authorization: Option<String>,
}

/// The part of an ID token that says which sign-in a logout is about.
#[derive(Debug, Deserialize)]
pub struct IdTokenHint {
    pub aud: ApplicationId,
    pub sub: String,
    pub sid: SessionId,
}

/// The sign-in that user tokens are issued for.
pub struct Subject<'a> {
    pub authorization: &'a str,
    pub session: &'a Session,
    pub claims: &'a Claims,
    pub scope: &'a str,
    pub nonce: Option<&'a str>,
}

pub struct Issuer<'a> {
    pub url: &'a str,
    pub keys: &'a KeyRing,
    pub now: Timestamp,
}

impl Issuer<'_> {
    /// The token response of the client-credentials grant.
    pub fn technical_tokens(&self, application: &ApplicationId) -> Result<Value> {
        self.response(&self.access_token(application)?)
    }

    /// The token response of the code flow.
    pub fn user_tokens(&self, application: &ApplicationId, subject: &Subject<'_>) -> Result<Value> {
        let mut response = self.response(&AccessToken {
            sub: subject.claims.person.id.to_string(),
            scope: subject.scope.to_owned(),
            authorization: Some(subject.authorization.to_owned()),
            ..self.access_token(application)?
        })?;
        response["scope"] = json!(subject.scope);
        if has_word(subject.scope, "openid") {
            response["id_token"] = json!(self.id_token(application, subject)?);
        }
        Ok(response)
    }

    pub fn read_access_token(&self, token: &str) -> Option<AccessToken> {
        let token: AccessToken = self.keys.verify(ACCESS_TOKEN, token)?;
        (token.iss == self.url && self.now.seconds() < token.exp).then_some(token)
    }

    /// An expired ID token is still a good hint.
    pub fn read_id_token_hint(&self, token: &str) -> Option<IdTokenHint> {
        self.keys.verify(ID_TOKEN, token)
    }

    fn access_token(&self, application: &ApplicationId) -> Result<AccessToken> {
        Ok(AccessToken {
            iss: self.url.to_owned(),
            aud: self.url.to_owned(),
            sub: application.to_string(),
            client_id: application.clone(),
            iat: self.now.seconds(),
            exp: (self.now + LIFETIME).seconds(),
            jti: secret::token()?,
            scope: String::new(),
            authorization: None,
        })
    }

    fn response(&self, token: &AccessToken) -> Result<Value> {
        let signed = self.keys.sign(ACCESS_TOKEN, token)?;
        Ok(json!({ "access_token": signed, "token_type": "Bearer", "expires_in": LIFETIME.as_seconds() }))
    }

    fn id_token(&self, application: &ApplicationId, subject: &Subject<'_>) -> Result<String> {
        let mut claims = userinfo(subject.claims, subject.scope);
        claims.extend(present(json!({
            "iss": self.url,
            "aud": application,
            "iat": self.now.seconds(),
            "exp": (self.now + LIFETIME).seconds(),
            "auth_time": subject.session.authenticated_at.seconds(),
            "sid": subject.session.id,
            "nonce": subject.nonce,
        })));
        self.keys.sign(ID_TOKEN, &claims)
    }
}

pub fn userinfo(claims: &Claims, scope: &str) -> Map<String, Value> {
    let person = &claims.person;
    let profile = has_word(scope, "profile").then_some(person);
    present(json!({
        "sub": person.id,
        "roles": claims.roles,
        "ail_programs": claims.ail_programs,
        "ail_applications": claims.ail_applications,
        "client": claims.client,
        "name": profile.map(|person| &person.name),
        "preferred_username": profile.map(|person| &person.username),
        "locale": profile.and_then(|person| person.language),
        "email": has_word(scope, "email").then_some(&person.email),
    }))
}

/// A claim without a value is left out rather than sent as null (OpenID Connect Core, 5.3.2).
fn present(claims: Value) -> Map<String, Value> {
    let Value::Object(mut claims) = claims else { return Map::new() };
    claims.retain(|_, value| !value.is_null());
    claims
}
