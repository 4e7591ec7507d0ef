//! Tells an application that a sign-in has ended.

use anyhow::Context;
use placet_domain::catalog::application::Application;
use placet_domain::sign_in::app_session::{AppSession, GIVE_UP_AFTER, Notice, Protocol};
use placet_domain::{Actor, AppSessionId};
use placet_federation::Issuer;
use placet_federation::parameters::Parameters;
use placet_federation::saml::binding::{Outgoing, Received};
use placet_federation::saml::logout::soap_answer_confirms;
use reqwest::StatusCode;
use reqwest::header::{CONTENT_TYPE, LOCATION};
use temporalio_sdk::activities::ActivityError;

use crate::{Activities, from_store, retry};

const LONGEST_ANSWER: usize = 64 * 1024;

impl Activities {
    pub(crate) async fn notify(&self, id: &AppSessionId) -> Result<(), ActivityError> {
        let ended = self.store.app_session(id).map_err(from_store)?;
        let Some(ended) =
            ended.filter(|own| !matches!(own.notice, None | Some(Notice::Told | Notice::Failed)))
        else {
            return Ok(());
        };
        let application = self.store.application(&ended.application).map_err(from_store)?;
        let message = self
            .notice_for(&application, &ended)
            .map_err(|cause| retry("a logout notice could not be signed", cause))?;

        let confirmed = match message {
            Some(message) => self.deliver(message, &ended.protocol).await,
            None => Ok(false),
        };
        let in_time = ended.ended_at.is_some_and(|at| self.store.now() < at + GIVE_UP_AFTER);
        let notice = match confirmed {
            Ok(true) => Notice::Told,
            Err(cause) if in_time => {
                return Err(retry(
                    "an application did not take a logout notice",
                    format!("{}: {cause:#}", application.id),
                ));
            }
            Ok(false) | Err(_) => {
                tracing::warn!(application = %application.id, "an application has not confirmed a logout");
                Notice::Failed
            }
        };
        self.store.record_notice(&Actor::System, id, notice).map_err(from_store)
    }

    /// `None` if the application has lost its logout address meanwhile.
    fn notice_for(
        &self,
        application: &Application,
        ended: &AppSession,
    ) -> placet_federation::Result<Option<Outgoing>> {
        let issuer = Issuer { url: &self.public_url, keys: self.keys.ring(self.store.now())? };
        let service = application.saml.as_ref().and_then(|saml| saml.logout_for_server());
        Ok(match (&ended.protocol, &application.oidc.backchannel_logout_uri, service) {
            (Protocol::Oidc, Some(address), _) => {
                let fields =
                    Parameters::default().with("logout_token", &issuer.logout_token(application, ended)?);
                Some(Outgoing::Post { address: address.to_string(), fields })
            }
            (Protocol::Saml(name), _, Some(service)) => {
                Some(issuer.logout_request(service, &ended.id, name)?)
            }
            _ => None,
        })
    }

    /// Whether the application confirmed. An error is worth another try.
    async fn deliver(&self, message: Outgoing, protocol: &Protocol) -> anyhow::Result<bool> {
        let is_soap = matches!(message, Outgoing::Soap { .. });
        let request = match message {
            Outgoing::Redirect(address) => self.http.get(address),
            Outgoing::Post { address, fields } => self
                .http
                .post(address)
                .header(CONTENT_TYPE, "application/x-www-form-urlencoded")
                .body(fields.encode()),
            Outgoing::Soap { address, envelope } => {
                self.http.post(address).header(CONTENT_TYPE, "text/xml; charset=utf-8").body(envelope)
            }
        };
        let mut answer = request.send().await.map_err(reqwest::Error::without_url)?;
        // A 404 or a 403 is what a deployment in progress answers too, so those are tried again.
        match answer.status() {
            StatusCode::BAD_REQUEST | StatusCode::UNAUTHORIZED => return Ok(false),
            status if status.is_success() => {}
            // A SAML provider redirects with its answer. Any other redirect leads to a sign-in page or a new address.
            status => {
                let location =
                    answer.headers().get(LOCATION).and_then(|own| own.to_str().ok()?.split_once('?'));
                let carried = location.and_then(|(_, query)| Received::from_query(query).ok());
                let carried = carried.filter(|own| !own.is_request && matches!(protocol, Protocol::Saml(_)));
                return carried
                    .map(|own| own.confirms_logout())
                    .with_context(|| format!("it answered {status}"));
            }
        }
        let mut body = Vec::new();
        while is_soap
            && body.len() < LONGEST_ANSWER
            && let Some(chunk) = answer.chunk().await?
        {
            body.extend(chunk);
        }
        Ok(!is_soap || soap_answer_confirms(&String::from_utf8_lossy(&body)))
    }
}
