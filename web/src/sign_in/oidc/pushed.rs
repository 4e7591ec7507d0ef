//! Authorization requests that an application sends ahead, so that the browser cannot read or change them (RFC 9126).

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use placet_domain::{Refusal, Span, Timestamp};
use placet_federation::oidc::OauthError;
use placet_federation::oidc::authorize::{AuthorizationRequest, is_redirect_uri_of};
use placet_federation::parameters::Parameters;
use placet_federation::secret;
use serde_json::{Value, json};

use super::Rejection;
use super::authenticated::Authenticated;
use crate::{App, Failure, Result};

const PREFIX: &str = "urn:ietf:params:oauth:request_uri:";
/// It has to last through the sign-in.
const LIFETIME: Span = Span::minutes(10);
const LARGEST: usize = 16 * 1024;

pub async fn push(
    State(app): State<App>,
    caller: Authenticated,
) -> std::result::Result<(StatusCode, Json<Value>), Rejection> {
    let Authenticated { application, form, .. } = caller;
    if form.get("request_uri").is_some() {
        return Err(OauthError::invalid_request("a pushed request cannot have a request_uri").into());
    }
    if !is_redirect_uri_of(&application, OauthError::required(&form, "redirect_uri")?) {
        return Err(OauthError::invalid_request("redirect_uri is not registered").into());
    }
    let request = AuthorizationRequest::read(&form, &application, app.store.now())?;
    super::audiences(&app, &application, &form)?;
    let kept = ["client_secret", "client_assertion", "client_assertion_type"]
        .into_iter()
        .fold(request.resumption(&form), Parameters::without)
        .with_optional("prompt", request.passive.then_some("none"))
        .with("client_id", application.id.as_str())
        .encode();
    if kept.len() > LARGEST {
        return Err(Failure::Status(StatusCode::PAYLOAD_TOO_LARGE).into());
    }
    let address = format!("{PREFIX}{}", secret::token()?);
    app.store
        .begin_attempt(&secret::hash(&address), &app.seal(PREFIX, &(kept, app.store.now() + LIFETIME))?)?;
    Ok((StatusCode::CREATED, Json(json!({ "request_uri": address, "expires_in": LIFETIME.as_seconds() }))))
}

pub struct Pushed {
    address: String,
    pub parameters: Parameters,
}

impl Pushed {
    /// `None` if the query names none. Of its other parameters only `client` counts, which the person may choose.
    pub fn find(app: &App, query: &Parameters) -> Result<Option<Self>> {
        let Some(address) = query.get("request_uri").filter(|own| own.starts_with(PREFIX)) else {
            return Ok(None);
        };
        let kept = app
            .store
            .attempt(&secret::hash(address))?
            .and_then(|own| app.unseal::<(String, Timestamp)>(PREFIX, &own));
        let parameters = kept
            .filter(|(_, until)| app.store.now() < *until)
            .map(|(encoded, _)| Parameters::parse(encoded))
            .filter(|own| own.get("client_id") == query.get("client_id"))
            .ok_or(Refusal::SignInEnded)?;
        let client = parameters.owned("client").or(query.owned("client"));
        Ok(Some(Self {
            address: address.to_owned(),
            parameters: parameters.with_optional("client", client.as_deref()),
        }))
    }

    /// With what the pages on the way show.
    pub fn resumption(&self) -> Parameters {
        let shown = ["client_id", "client", "CICD", "ui_locales", "login_hint"];
        let named = Parameters::default().with("request_uri", &self.address);
        shown.into_iter().fold(named, |query, name| query.with_optional(name, self.parameters.get(name)))
    }

    pub fn use_up(&self, app: &App) -> Result<()> {
        if app.store.end_attempt(&secret::hash(&self.address))? {
            Ok(())
        } else {
            Err(Refusal::SignInEnded.into())
        }
    }
}
