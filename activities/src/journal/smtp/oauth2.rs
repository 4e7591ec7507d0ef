//! The token for XOAUTH2.

use std::time::Duration;

use anyhow::{Context, bail, ensure};
use placet_federation::parameters::Parameters;
use reqwest::header::CONTENT_TYPE;
use serde_json::Value;
use tokio::sync::Mutex;
use tokio::time::Instant;
use url::Url;

const RENEW_BEFORE: Duration = Duration::from_secs(60);

#[derive(Clone)]
pub struct Oauth2 {
    pub token_url: Url,
    pub client_id: String,
    pub secret: String,
    pub scope: Option<String>,
    /// Without one, the grant is `client_credentials`.
    pub refresh_token: Option<String>,
}

pub struct Tokens {
    settings: Oauth2,
    http: reqwest::Client,
    /// With the time until which it is used.
    current: Mutex<Option<(String, Instant)>>,
    /// The provider may replace it at each use.
    refresh_token: Mutex<Option<String>>,
}

impl Tokens {
    pub fn new(settings: Oauth2, authorities: &[&[u8]]) -> anyhow::Result<Self> {
        let url = &settings.token_url;
        ensure!(
            url.scheme() == "https" || url.host().is_some_and(|host| super::is_local(&host)),
            "mail.oauth2.token_url must be https"
        );
        let mut http = crate::http::client_builder();
        for pem in authorities {
            http = http.add_root_certificate(reqwest::Certificate::from_pem(pem)?);
        }
        Ok(Self {
            refresh_token: settings.refresh_token.clone().into(),
            settings,
            http: http.build()?,
            current: Mutex::default(),
        })
    }

    pub async fn get(&self) -> anyhow::Result<String> {
        let mut current = self.current.lock().await;
        match current.as_ref().filter(|(_, until)| Instant::now() < *until) {
            Some((token, _)) => Ok(token.clone()),
            None => Ok(current
                .insert(self.fetch().await.context("no token from mail.oauth2.token_url")?)
                .0
                .clone()),
        }
    }

    /// The mail server has refused it.
    pub async fn discard(&self) {
        self.current.lock().await.take();
    }

    async fn fetch(&self) -> anyhow::Result<(String, Instant)> {
        let (own, mut refresh_token) = (&self.settings, self.refresh_token.lock().await);
        let form = Parameters::default()
            .with(
                "grant_type",
                if own.refresh_token.is_some() { "refresh_token" } else { "client_credentials" },
            )
            .with("client_id", &own.client_id)
            .with("client_secret", &own.secret)
            .with_optional("scope", own.scope.as_deref())
            .with_optional("refresh_token", refresh_token.as_deref());
        let request =
            self.http.post(own.token_url.clone()).header(CONTENT_TYPE, "application/x-www-form-urlencoded");
        let answer = request.body(form.encode()).send().await?;
        let status = answer.status();
        let body: Value = serde_json::from_slice(&answer.bytes().await?).unwrap_or_default();
        let Some(token) = body["access_token"].as_str().filter(|_| status.is_success()) else {
            let said = ["error", "error_description"].map(|name| body[name].as_str().unwrap_or_default());
            bail!("it answered {status} {}", said.join(" ").trim());
        };
        if let Some((kept, next)) = refresh_token.as_mut().zip(body["refresh_token"].as_str()) {
            next.clone_into(kept);
        }
        // Some send the number as text.
        let seconds = body["expires_in"].as_u64().or_else(|| body["expires_in"].as_str()?.parse().ok());
        let lasts = Duration::from_secs(seconds.unwrap_or(300).min(86_400));
        Ok((token.to_owned(), Instant::now() + lasts.saturating_sub(RENEW_BEFORE)))
    }
}
