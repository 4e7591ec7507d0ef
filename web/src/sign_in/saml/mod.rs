//! The SAML identity provider's endpoints.

pub mod logout;
pub mod sign_on;

use axum::body::Bytes;
use axum::extract::{FromRequest, Request, State};
use axum::http::{Method, header};
use axum::response::{IntoResponse, Redirect};
use placet_domain::Refusal;
use placet_domain::catalog::application::Application;
use placet_domain::catalog::saml::SamlSettings;
use placet_federation::parameters::Parameters;
use placet_federation::saml::binding::{Accepted, Outgoing, Received};

use crate::{App, Failure, Result, Visitor};

pub async fn metadata(State(app): State<App>) -> Result {
    Ok(([(header::CONTENT_TYPE, "application/samlmetadata+xml")], app.issuer()?.saml_metadata())
        .into_response())
}

/// A message from a registered service provider, by either binding, that has passed every general check.
pub struct Incoming {
    application: Application,
    provider: SamlSettings,
    message: Accepted,
    is_request: bool,
    is_post: bool,
}

impl FromRequest<App> for Incoming {
    type Rejection = Failure;

    async fn from_request(request: Request, app: &App) -> Result<Self> {
        let (uri, is_post) = (request.uri().clone(), request.method() == Method::POST);
        let received = if is_post {
            let body = Bytes::from_request(request, app).await?;
            Received::from_form(&Parameters::parse(body))?
        } else {
            Received::from_query(uri.query().unwrap_or_default())?
        };
        let unknown =
            || Refusal::BadSaml { fault: format!("its Issuer {} is not registered", received.issuer) };
        let is_printable = !received.issuer.contains(char::is_control);
        let application = is_printable
            .then(|| app.store.saml_application(&received.issuer))
            .transpose()?
            .flatten()
            .ok_or_else(unknown)?;
        let provider = application.saml.clone().ok_or_else(unknown)?;
        let is_request = received.is_request;
        let message = received.accept(&provider, &app.address(uri.path()), app.store.now())?;
        Ok(Self { application, provider, message, is_request, is_post })
    }
}

pub fn send(visitor: &Visitor, message: Outgoing) -> Result {
    match message {
        Outgoing::Redirect(address) => Ok(Redirect::to(&address).into_response()),
        Outgoing::Post { address, fields } => visitor.post_to(&address, &fields),
        Outgoing::Soap { .. } => Err(Failure::internal("a browser cannot carry SOAP")),
    }
}
