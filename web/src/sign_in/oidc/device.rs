//! The device flow (RFC 8628): a program without a browser shows a code, and its person enters that here.

use axum::Json;
use axum::extract::State;
use axum::response::Response;
use placet_domain::catalog::application::Application;
use placet_domain::sign_in::app_session::Protocol;
use placet_domain::{ClientId, Refusal};
use placet_federation::oidc::authorize::{GOVERNANCE, OFFLINE_ACCESS, scope};
use placet_federation::oidc::device::{new_user_code, user_code};
use placet_federation::oidc::{OauthError, has_word};
use placet_federation::parameters::Parameters;
use placet_federation::secret;
use placet_store::{Authorization, DeviceRequest};
use placet_templates::pages::device::{DeviceCode, DeviceConsent};
use placet_templates::pages::general::{Notice, Topic};
use serde_json::{Value, json};

use super::Rejection;
use super::authenticated::Authenticated;
use crate::sign_in::admission::{Admission, Demand, Obstacle};
use crate::visitor::{Posted, Query, SignedIn};
use crate::{App, Failure, Result};

pub const PAGE: &str = "/device";

pub(super) fn require_allowed(application: &Application) -> std::result::Result<(), OauthError> {
    if application.oidc.device {
        Ok(())
    } else {
        Err(OauthError::new("unauthorized_client", "the device flow needs oidc.device = true"))
    }
}

pub async fn begin(
    State(app): State<App>,
    caller: Authenticated,
) -> std::result::Result<Json<Value>, Rejection> {
    let Authenticated { application, form, .. } = caller;
    require_allowed(&application)?;
    let client = form.owned("client");
    if client.as_ref().is_some_and(|name| {
        application.all_clients().iter().all(|own| !own.as_str().eq_ignore_ascii_case(name))
    }) {
        return Err(OauthError::invalid_request("the application does not belong to this client").into());
    }
    let request = DeviceRequest {
        scope: scope(&form, &application)?,
        audiences: super::audiences(&app, &application, &form)?,
        application: application.id,
        client,
    };
    let (device_code, user_code) = (secret::token()?, new_user_code()?);
    app.store.begin_device_request(&secret::hash(&device_code), &secret::hash(&user_code), &request)?;
    Ok(Json(json!({
        "device_code": device_code,
        "user_code": user_code,
        "verification_uri": app.address(PAGE),
        "verification_uri_complete": format!("{}?user_code={user_code}", app.address(PAGE)),
        "expires_in": DeviceRequest::LIFETIME.as_seconds(),
        "interval": DeviceRequest::POLL_EVERY.as_seconds(),
    })))
}

/// A device's request, and the person who has entered its code.
struct Visit<'a> {
    me: &'a SignedIn,
    code: String,
    request: DeviceRequest,
    application: Application,
    /// Leads back here.
    query: Parameters,
}

impl<'a> Visit<'a> {
    fn new(me: &'a SignedIn, query: &Parameters) -> Result<Self> {
        let code = user_code(query.text("user_code"));
        let request = me.app.store.device_request(&me.session, &secret::hash(&code))?;
        let query = Parameters::default()
            .with("user_code", &code)
            .with("client_id", request.application.as_str())
            .with_optional("client", request.client.as_deref().or(query.get("client")));
        let application = super::application(&me.app, request.application.as_str())?;
        Ok(Self { me, code, request, application, query })
    }

    /// Has `next` go on with the client, once the person has all that the application demands.
    fn admit(&self, next: impl FnOnce(Option<ClientId>) -> Result) -> Result {
        let application = &self.application;
        let demand = Demand {
            application,
            passive: false,
            authenticated_since: None,
            level: Default::default(),
            needs_coarse_role: application.enforce_coarse_role,
            resume: (PAGE, self.query.clone()),
        };
        match demand.admit(self.me)? {
            Admission::Admitted(_, client) => next(client),
            Admission::Detour(page) => Ok(page),
            Admission::Refused(Obstacle::OutOfReach) => {
                Err(Refusal::NeedsAssurance { least: application.min_assurance.number() }.into())
            }
            Admission::Refused(_) => Err(Refusal::NotAllowed.into()),
        }
    }

    fn ask(&self, client: Option<ClientId>) -> Result {
        let (store, person, scope) = (&self.me.app.store, &self.me.session.person, &self.request.scope);
        let mut grants = store.grants(&self.me.actor, &person.id)?;
        grants.retain(|own| client.as_ref().is_some_and(|client| own.is_for(&self.application.id, client)));
        let query = self.query.clone().with_optional("client", client.as_ref().map(ClientId::as_str));
        self.me.show(&DeviceConsent {
            action: query.append_to(PAGE),
            code: self.code.clone(),
            application: self.application.name.to_string(),
            person: person.name.to_string(),
            client: client.map(|own| store.client(&own)).transpose()?.map(|own| own.name),
            held: grants.into_iter().map(|own| own.role).collect(),
            reads_profile: has_word(scope, "profile"),
            reads_email: has_word(scope, "email"),
            governs: has_word(scope, GOVERNANCE),
            offline_for: self.application.oidc.offline_for.filter(|_| has_word(scope, OFFLINE_ACCESS)),
        })
    }

    fn answer(&self, allowed: Option<&Authorization>) -> Result {
        self.me.app.store.answer_device(&self.me.session, &secret::hash(&self.code), allowed)?;
        let topic = if allowed.is_some() { Topic::DeviceAllowed } else { Topic::DeviceDenied };
        self.me.show(&Notice { topic, refusal: None })
    }

    fn allow(&self, client: Option<ClientId>) -> Result {
        self.answer(Some(&Authorization {
            application: self.application.id.clone(),
            client,
            scope: self.request.scope.clone(),
            redirect_uri: String::new(),
            nonce: None,
            code_challenge: None,
            authenticated_at: self.me.session.authenticated_at,
            assurance: self.me.session.assurance.clone(),
            protocol: Protocol::Oidc,
            audiences: self.request.audiences.clone(),
            began_in: None,
        }))
    }
}

pub async fn show(me: SignedIn, Query(query): Query) -> Result {
    if query.get("user_code").is_none() {
        return me.show(&DeviceCode { code: String::new(), refusal: None });
    }
    or_ask_again(&me, &query, |visit| visit.admit(|client| visit.ask(client)))
}

pub async fn answer(me: SignedIn, Query(query): Query, Posted(form): Posted) -> Result {
    or_ask_again(&me, &query, |visit| match form.text("verdict") {
        "allow" => visit.admit(|client| visit.allow(client)),
        _ => visit.answer(None),
    })
}

fn or_ask_again(
    me: &SignedIn,
    query: &Parameters,
    step: impl FnOnce(&Visit<'_>) -> Result<Response>,
) -> Result {
    match Visit::new(me, query).and_then(|visit| step(&visit)) {
        Err(Failure::Refused(refusal @ (Refusal::UnknownDeviceCode | Refusal::TooManyCodes))) => {
            let page = DeviceCode { code: user_code(query.text("user_code")), refusal: Some(refusal) };
            me.show_refused(page.refusal.as_ref(), &page)
        }
        outcome => outcome,
    }
}
