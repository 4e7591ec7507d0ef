//! ID tokens, access tokens (RFC 9068), logout tokens and userinfo.

use placet_domain::catalog::application::Application;
use placet_domain::sign_in::app_session::AppSession;
use placet_domain::sign_in::claims::Claims;

use placet_domain::{AppSessionId, ApplicationId, PersonId, Span, Timestamp};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::authorize::GOVERNANCE;
use super::has_word;
use crate::{Issuer, Result, secret};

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
    /// Ties a technical token to the secret or key that it was issued for. Those of 0.1.0 have none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub credential: Option<String>,
    /// Whether it names Placet too, after `aud`.
    #[serde(skip)]
    pub is_shared: bool,
}

impl AccessToken {
    pub fn claims(&self) -> Map<String, Value> {
        let mut claims = present(json!(self));
        claims.extend(self.is_shared.then(|| ("aud".to_owned(), json!([self.aud, self.iss]))));
        claims
    }

    pub fn is_for_placet(&self) -> bool {
        self.is_shared || self.aud == self.iss
    }
}

/// The part of an ID token that says which sign-in it was about.
#[derive(Debug, Deserialize)]
pub struct IdTokenHint {
    pub aud: ApplicationId,
    pub sub: PersonId,
    pub sid: AppSessionId,
}

/// The sign-in that user tokens are issued for.
pub struct Subject<'a> {
    pub authorization: &'a str,
    pub authenticated_at: Timestamp,
    pub assurance: &'a placet_domain::assurance::Assurance,
    pub app_session: &'a AppSessionId,
    pub claims: &'a Claims,
    pub scope: &'a str,
    pub nonce: Option<&'a str>,
    pub refresh_token: &'a str,
}

impl Issuer<'_> {
    /// The token response of the client-credentials grant.
    pub fn technical_tokens(&self, application: &Application) -> Result<Value> {
        self.token_response(application, &self.access_token(application)?)
    }

    /// The same, for a token that holds only as long as that credential does. It may be for one of the application's
    /// APIs, and if `is_shared` for Placet's too.
    pub fn technical_tokens_for(
        &self,
        application: &Application,
        credential: String,
        (audience, is_shared): (Option<String>, bool),
    ) -> Result<Value> {
        let token =
            AccessToken { credential: Some(credential), is_shared, ..self.access_token(application)? };
        match audience {
            Some(aud) => {
                let claims = present(json!({ "roles": [] }));
                self.token_response(application, &for_api(AccessToken { aud, ..token }, claims))
            }
            None => self.token_response(application, &token),
        }
    }

    /// The token response of the code flow, and of a refresh.
    pub fn user_tokens(&self, application: &Application, subject: &Subject<'_>) -> Result<Value> {
        self.user_tokens_for(application, subject, None)
    }

    /// The same, where the access token may be for one of the application's APIs.
    pub fn user_tokens_for(
        &self,
        application: &Application,
        subject: &Subject<'_>,
        audience: Option<String>,
    ) -> Result<Value> {
        // An API that is shown a token must not be able to decide requests with it.
        let kept = subject.scope.split(' ').filter(|own| audience.is_none() || *own != GOVERNANCE);
        let scope = Vec::from_iter(kept).join(" ");
        let token = AccessToken {
            sub: subject.claims.person.id.to_string(),
            scope: scope.clone(),
            authorization: Some(subject.authorization.to_owned()),
            exp: self.expiry(subject),
            ..self.access_token(application)?
        };
        let mut response = match audience {
            Some(aud) => {
                self.token_response(application, &for_api(AccessToken { aud, ..token }, api_claims(subject)))?
            }
            None => self.token_response(application, &token)?,
        };
        response["expires_in"] = json!(self.expiry(subject) - self.keys.now.seconds());
        response["scope"] = json!(scope);
        response["refresh_token"] = json!(subject.refresh_token);
        if has_word(subject.scope, "openid") {
            response["id_token"] = json!(self.id_token(application, subject)?);
        }
        Ok(response)
    }

    /// OpenID Connect Back-Channel Logout, section 2.4.
    pub fn logout_token(&self, application: &Application, ended: &AppSession) -> Result<String> {
        let claims = json!({
            "iss": self.url,
            "aud": application.id,
            "iat": self.keys.now.seconds(),
            "exp": (self.keys.now + Span::minutes(2)).seconds(),
            "jti": secret::token()?,
            "sub": ended.person,
            "sid": ended.id,
            "events": { "http://schemas.openid.net/event/backchannel-logout": {} },
        });
        self.keys.sign(application.oidc.signing_algorithm, "logout+jwt", &claims)
    }

    pub fn read_access_token(&self, token: &str) -> Option<AccessToken> {
        let mut claims: Value = self.keys.verify(ACCESS_TOKEN, token)?;
        let is_shared = claims["aud"].is_array();
        if is_shared {
            claims["aud"] = claims["aud"][0].take();
        }
        let token = AccessToken { is_shared, ..serde_json::from_value(claims).ok()? };
        (token.iss == self.url && self.keys.now.seconds() < token.exp).then_some(token)
    }

    /// An expired ID token is still a good hint.
    pub fn read_id_token_hint(&self, token: &str) -> Option<IdTokenHint> {
        self.keys.verify(ID_TOKEN, token)
    }

    /// At least a second away, or a client would take the token for a faulty one.
    fn expiry(&self, subject: &Subject<'_>) -> i64 {
        let (now, usual) = (self.keys.now, self.keys.now + LIFETIME);
        subject.claims.good_until.map_or(usual, |end| end.clamp(now + Span::seconds(1), usual)).seconds()
    }

    fn access_token(&self, application: &Application) -> Result<AccessToken> {
        Ok(AccessToken {
            iss: self.url.to_owned(),
            aud: self.url.to_owned(),
            sub: application.id.to_string(),
            client_id: application.id.clone(),
            iat: self.keys.now.seconds(),
            exp: (self.keys.now + LIFETIME).seconds(),
            jti: secret::token()?,
            scope: String::new(),
            authorization: None,
            credential: None,
            is_shared: false,
        })
    }

    fn token_response(&self, application: &Application, token: &impl Serialize) -> Result<Value> {
        let signed = self.keys.sign(application.oidc.signing_algorithm, ACCESS_TOKEN, token)?;
        Ok(json!({ "access_token": signed, "token_type": "Bearer", "expires_in": LIFETIME.as_seconds() }))
    }

    fn id_token(&self, application: &Application, subject: &Subject<'_>) -> Result<String> {
        self.keys.sign(
            application.oidc.signing_algorithm,
            ID_TOKEN,
            &self.id_token_claims(application, subject),
        )
    }

    pub fn id_token_claims(&self, application: &Application, subject: &Subject<'_>) -> Map<String, Value> {
        let mut claims = userinfo(subject.claims, subject.scope);
        claims.extend(present(json!({
            "iss": self.url,
            "aud": application.id,
            "iat": self.keys.now.seconds(),
            "exp": self.expiry(subject),
            "auth_time": subject.authenticated_at.seconds(),
            "acr": subject.assurance.level.acr(),
            "amr": subject.assurance.methods,
            "sid": subject.app_session,
            "nonce": subject.nonce,
        })));
        claims
    }
}

/// What an API learns of the person without asking (RFC 9068, sections 2.2.1 and 2.2.3.1).
pub fn api_claims(subject: &Subject<'_>) -> Map<String, Value> {
    let mut claims = json!({
        "roles": subject.claims.roles,
        "client": subject.claims.client,
        "auth_time": subject.authenticated_at.seconds(),
        "acr": subject.assurance.level.acr(),
        "amr": subject.assurance.methods,
    });
    subject.claims.custom.iter().for_each(|(name, value)| claims[name] = value.clone());
    present(claims)
}

fn for_api(token: AccessToken, mut claims: Map<String, Value>) -> Map<String, Value> {
    claims.extend(token.claims());
    claims
}

pub fn userinfo(claims: &Claims, scope: &str) -> Map<String, Value> {
    let person = &claims.person;
    let profile = has_word(scope, "profile").then_some(person);
    let mut all = present(json!({
        "given_name": profile.map(|person| &person.given_name),
        "family_name": profile.map(|person| &person.family_name),
    }));
    all.extend(present(json!(claims.attributes)));
    all.extend(present(json!({
        "identity_card": Some(&claims.identity_card).filter(|cards| !cards.is_empty()),
        "sub": person.id,
        "roles": claims.roles,
        "ail_programs": claims.ail_programs,
        "ail_applications": claims.ail_applications,
        "client": claims.client,
        "name": profile.map(|person| &person.name),
        "preferred_username": profile.map(|person| &person.username),
        "locale": profile.and_then(|person| person.language),
        "email": has_word(scope, "email").then_some(&person.email),
    })));
    all.extend(claims.custom.clone());
    all.retain(|_, value| !value.is_null());
    if let Some(address) = all.get("email") {
        all.insert("email_verified".to_owned(), json!(claims.is_verified(address)));
    }
    all
}

/// A claim without a value is left out rather than sent as null (OpenID Connect Core, 5.3.2).
fn present(claims: Value) -> Map<String, Value> {
    let Value::Object(mut claims) = claims else { return Map::new() };
    claims.retain(|_, value| !value.is_null());
    claims
}
