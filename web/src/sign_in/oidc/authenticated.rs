//! A form from an application that has proved who it is, or is public.

use axum::body::Bytes;
use axum::extract::{FromRequest, Request};
use axum::http::header;
use placet_domain::catalog::application::Application;
use placet_federation::oidc::OauthError;
use placet_federation::oidc::authentication::{Credentials, refused};
use placet_federation::parameters::Parameters;

use super::Rejection;
use crate::{App, Failure};

pub struct Authenticated {
    pub application: Application,
    pub form: Parameters,
    credentials: Credentials,
    secret_hashes: Vec<String>,
}

impl Authenticated {
    /// The secret or key that it has shown.
    pub fn credential(&self) -> Result<String, OauthError> {
        self.credentials.shown(&self.application, &self.secret_hashes).ok_or_else(refused)
    }
}

impl FromRequest<App> for Authenticated {
    type Rejection = Rejection;

    async fn from_request(request: Request, app: &App) -> Result<Self, Rejection> {
        let authorization = request.headers().get(header::AUTHORIZATION).cloned();
        let body = Bytes::from_request(request, app).await.map_err(Failure::from)?;
        let form = Parameters::parse(body);
        OauthError::require_once_each(&form)?;

        let credentials =
            Credentials::read(authorization.as_ref().and_then(|value| value.to_str().ok()), &form)?;
        let id = credentials.id.parse().map_err(|_| refused())?;
        let (application, secret_hashes) = app.store.application_with_secrets(&id)?.ok_or_else(refused)?;
        if let Some(assertion) =
            credentials.verify(&application, &secret_hashes, &app.public_url, app.store.now())?
            && !app.store.use_once(&assertion.id, assertion.expires_at)?
        {
            return Err(OauthError::invalid_client("client_assertion: its jti has been used").into());
        }
        Ok(Self { application, form, credentials, secret_hashes })
    }
}
