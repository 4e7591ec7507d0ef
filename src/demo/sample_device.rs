//! A device without a keyboard, which signs in to Statistika by the device flow and shows its access token.

use axum::extract::Query;
use axum::http::header;
use axum::response::{IntoResponse, Redirect};
use axum::routing::get;
use axum::{Extension, Router};
use openidconnect::reqwest;
use placet_domain::catalog::Catalog;
use placet_federation::keys::unverified_part;
use placet_federation::oidc::device::GRANT_TYPE;
use placet_federation::oidc::discovery::{DEVICE, TOKEN};
use placet_federation::parameters::Parameters;
use placet_templates::pages::demo::SampleDevice;
use placet_web::{App, Failure, Result, Visitor};
use serde::Deserialize;
use serde_json::Value;

const PAGE: &str = "/demo/device";

#[derive(Clone)]
struct Device {
    issuer: String,
    credentials: (String, Option<String>),
    http: reqwest::Client,
}

/// It keeps nothing but its address.
#[derive(Deserialize)]
struct Begun {
    device_code: Option<String>,
    user_code: Option<String>,
}

pub fn routes(base: &str, catalog: &Catalog) -> anyhow::Result<Router<App>> {
    let Some(application) = catalog.applications.iter().find(|own| own.oidc.device) else {
        return Ok(Router::new());
    };
    let device = Device {
        issuer: base.to_owned(),
        credentials: (application.id.to_string(), super::written_out(application.secret.as_ref())),
        http: reqwest::Client::builder().no_proxy().build()?,
    };
    Ok(Router::new().route(PAGE, get(show)).layer(Extension(device)))
}

impl Device {
    async fn call(&self, path: &str, form: &[(&str, &str)]) -> Result<Value> {
        let (id, secret) = &self.credentials;
        let request =
            self.http.post(format!("{}{path}", self.issuer)).basic_auth(id, secret.as_ref()).form(form);
        let answer = async { request.send().await?.bytes().await }.await.map_err(Failure::internal)?;
        serde_json::from_slice(&answer).map_err(Failure::internal)
    }
}

async fn show(visitor: Visitor, Extension(device): Extension<Device>, Query(begun): Query<Begun>) -> Result {
    let Some((device_code, code)) = begun.device_code.zip(begun.user_code) else {
        let begun = device.call(DEVICE, &[("scope", "openid profile offline_access")]).await?;
        let kept = ["device_code", "user_code"].into_iter();
        let query =
            kept.fold(Parameters::default(), |query, name| query.with_optional(name, begun[name].as_str()));
        return Ok(Redirect::to(&query.append_to(PAGE)).into_response());
    };
    let answer = device.call(TOKEN, &[("grant_type", GRANT_TYPE), ("device_code", &device_code)]).await?;
    let claims = answer["access_token"].as_str().and_then(|token| unverified_part(token, 1));
    let waits = answer["error"] == "authorization_pending" || answer["error"] == "slow_down";
    let page = SampleDevice { code: waits.then_some(code), claims: claims.map(|own| format!("{own:#}")) };
    Ok((waits.then_some([(header::REFRESH, "5")]), visitor.show(&page)?).into_response())
}
