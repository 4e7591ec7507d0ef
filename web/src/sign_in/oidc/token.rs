//! The token endpoint.

use std::cell::Cell;

use axum::Json;
use axum::extract::State;
use placet_domain::catalog::application::Application;
use placet_federation::oidc::authorize::{SCOPES, pkce_holds};
use placet_federation::oidc::token::Subject;
use placet_federation::oidc::{OauthError, audience, device, has_word};
use placet_federation::parameters::Parameters;
use placet_federation::secret;
use placet_store::{Authorization, Issued, Polled, RefreshToken};
use serde_json::Value;

use super::Rejection;
use super::authenticated::Authenticated;
use crate::App;

type Answer = Result<Value, Rejection>;

struct Call<'a> {
    app: &'a App,
    application: &'a Application,
    form: &'a Parameters,
    /// The APIs that it names.
    asked: Vec<String>,
    /// Why no token can be for those. It is found out before a code is used up.
    objection: Cell<Option<OauthError>>,
}

pub async fn token(State(app): State<App>, caller: Authenticated) -> Result<Json<Value>, Rejection> {
    let (app, Authenticated { application, form, .. }) = (&app, &caller);
    let grant_type = OauthError::required(form, "grant_type")?;
    let call = Call {
        app,
        application,
        form,
        asked: super::audiences(app, application, form)?,
        objection: Cell::new(None),
    };
    match grant_type {
        "authorization_code" => call.exchange_code(),
        "refresh_token" => call.refresh(),
        device::GRANT_TYPE => call.poll(),
        "client_credentials" if application.oidc.public => {
            Err(OauthError::new("unauthorized_client", "a public application gets no technical token").into())
        }
        "client_credentials" => {
            let credential = app.keys.master.keyed_hash(&caller.credential()?)?;
            let audience = audience::pick(application, (&[], ""), &call.asked, &app.public_url)?;
            // A program that names none may be one that writes roles at Placet.
            Ok(app.issuer()?.technical_tokens_for(
                application,
                credential,
                (audience, call.asked.is_empty()),
            )?)
        }
        _ => Err(OauthError::new("unsupported_grant_type", "see grant_types_supported").into()),
    }
    .map(Json)
}

impl Call<'_> {
    fn audience(&self, authorization: &Authorization, scope: &str) -> Result<Option<String>, OauthError> {
        audience::pick(self.application, (&authorization.audiences, scope), &self.asked, &self.app.public_url)
    }

    fn has_audience(&self, authorization: &Authorization) -> bool {
        self.audience(authorization, &authorization.scope)
            .map_err(|own| self.objection.set(Some(own)))
            .is_ok()
    }

    fn refusal(&self, description: &str) -> OauthError {
        self.objection.take().unwrap_or_else(|| OauthError::new("invalid_grant", description))
    }

    fn answer(
        &self,
        issued: &Issued,
        refresh_token: &str,
        scope: Option<&str>,
        nonce: Option<&str>,
    ) -> Answer {
        let authorization = &issued.authorized.authorization;
        let subject = Subject {
            authorization: &issued.authorized.id,
            authenticated_at: authorization.authenticated_at,
            assurance: &authorization.assurance,
            app_session: &issued.app_session,
            claims: &issued.claims,
            scope: scope.unwrap_or(&authorization.scope),
            nonce,
            refresh_token,
        };
        let audience = self.audience(authorization, subject.scope)?;
        Ok(self.app.issuer()?.user_tokens_for(self.application, &subject, audience)?)
    }

    fn exchange_code(&self) -> Answer {
        let (code, refresh_token) = (OauthError::required(self.form, "code")?, secret::token()?);
        let is_rightful = |authorization: &Authorization| {
            authorization.application == self.application.id
                && authorization.redirect_uri == self.form.text("redirect_uri")
                && pkce_holds(authorization.code_challenge.as_deref(), self.form.get("code_verifier"))
                && self.has_audience(authorization)
        };
        let issued =
            self.app.store.redeem(&secret::hash(code), &secret::hash(&refresh_token), is_rightful)?;
        let issued = issued.ok_or_else(|| {
            self.refusal("the code is unknown, used or expired, or redirect_uri or code_verifier differs")
        })?;
        self.answer(&issued, &refresh_token, None, issued.authorized.authorization.nonce.as_deref())
    }

    fn poll(&self) -> Answer {
        super::device::require_allowed(self.application)?;
        let (code, refresh_token) = (OauthError::required(self.form, "device_code")?, secret::token()?);
        let hashes = (&*secret::hash(code), &*secret::hash(&refresh_token));
        let error = match self
            .app
            .store
            .poll_device(&self.application.id, hashes, |own| self.has_audience(own))?
        {
            Polled::Allowed(issued) => return self.answer(&issued, &refresh_token, None, None),
            Polled::Pending => OauthError::new("authorization_pending", "nobody has entered the code yet"),
            Polled::TooSoon => OauthError::new("slow_down", "wait for the interval between two calls"),
            Polled::Denied => OauthError::new("access_denied", "the person has refused"),
            Polled::Expired => OauthError::new("expired_token", "the code was not entered in time"),
            Polled::Unknown => self.refusal("the device code is unknown or used, or its sign-in has ended"),
        };
        Err(error.into())
    }

    fn refresh(&self) -> Answer {
        let (store, given) = (&self.app.store, OauthError::required(self.form, "refresh_token")?);
        // Unknown scopes were dropped at the authorization, and many libraries repeat what they asked for then.
        let asked =
            Vec::from_iter(SCOPES.into_iter().filter(|scope| has_word(self.form.text("scope"), scope)));
        let known = store.refresh_token(&secret::hash(given))?;
        let known = known.filter(|own| own.authorized.application.id == self.application.id);
        let granted = known.as_ref().map_or("", |own| &own.authorized.authorization.scope);
        let is_wider = !asked.iter().all(|scope| has_word(granted, scope));
        let narrowed =
            Vec::from_iter(granted.split(' ').filter(|own| has_word(self.form.text("scope"), own))).join(" ");
        let scope = (!asked.is_empty()).then_some(narrowed.as_str());
        if let Some(RefreshToken { authorized, is_used: false }) = &known {
            if is_wider {
                return Err(OauthError::new("invalid_scope", "a refresh cannot widen the scope").into());
            }
            self.audience(&authorized.authorization, scope.unwrap_or(granted))?;
        }

        let mut next = self.successor(given)?;
        let issued = store.refresh(&self.application.id, &secret::hash(given), &secret::hash(&next))?;
        let issued = issued.ok_or_else(|| {
            self.refusal("the refresh token is unknown, used or revoked, or its sign-in has ended")
        })?;
        // A repeat gets the newest of its line.
        while known.as_ref().is_some_and(|own| own.is_used)
            && store.refresh_token(&secret::hash(&next))?.is_some_and(|own| own.is_used)
        {
            next = self.successor(&next)?;
        }
        self.answer(&issued, &next, scope, None)
    }

    /// Always the same, so that a repeated refresh does not fork the line and a thief's later use is still noticed.
    fn successor(&self, refresh_token: &str) -> crate::Result<String> {
        Ok(self.app.keys.master.derived_token("refresh token", refresh_token)?)
    }
}
