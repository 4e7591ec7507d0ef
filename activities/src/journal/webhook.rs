//! One attempt at delivering an event to an application.

use placet_domain::journal::delivery::Delivery;
use placet_domain::{Actor, DeliveryId, Span};
use placet_federation::webhook;
use placet_store::Sending;
use reqwest::StatusCode;
use reqwest::header::CONTENT_TYPE;
use temporalio_sdk::activities::ActivityError;

use crate::{Activities, from_store, retry};

const LONGEST_ASKED_PAUSE: Span = Span::days(1);

impl Activities {
    /// Gives the pause before the next attempt, if there is to be one.
    pub(crate) async fn deliver_event(&self, id: &DeliveryId) -> Result<Option<Span>, ActivityError> {
        let Some(delivery) = self.store.due_delivery(&Actor::System, id).map_err(from_store)? else {
            return Ok(None);
        };
        let (attempt, retry_after) =
            self.call(&delivery).await.map_err(|cause| retry("a webhook could not be signed", cause))?;
        let pause = self.store.record_delivery(&Actor::System, &delivery, &attempt).map_err(from_store)?;
        Ok(pause.map(|usual| retry_after.map_or(usual, |asked| asked.min(LONGEST_ASKED_PAUSE).max(usual))))
    }

    /// With the pause that the application asks for.
    async fn call(&self, delivery: &Delivery) -> anyhow::Result<(Sending, Option<Span>)> {
        let application = &delivery.application.id;
        let Some((hook, sealed)) = self.store.webhook(&Actor::System, application)? else {
            return Ok((Sending::Refused("the application has no webhook any more".to_owned()), None));
        };
        let key =
            webhook::key_of(&self.keys.master.open_webhook_secret(application, &sealed)?).unwrap_or_default();
        let client = if hook.allow_private { &self.http } else { &self.public_http };
        let mut request = client
            .post(hook.url.url().clone())
            .header(CONTENT_TYPE, "application/json")
            .body(delivery.body.clone());
        for (name, value) in webhook::headers(&key, delivery.id.as_str(), &delivery.body, self.store.now())? {
            request = request.header(name, value);
        }
        let answer = request.send().await;
        let pause =
            answer.as_ref().ok().and_then(|own| crate::http::retry_after(own.headers(), self.store.now()));
        let attempt = match answer.map(|answer| answer.status()) {
            Ok(status) if status.is_success() => Sending::Sent,
            Ok(status @ StatusCode::GONE) => Sending::Refused(format!("it answered {status}")),
            Ok(status) if status.is_redirection() => {
                Sending::Deferred(format!("it answered {status}; redirects are not followed"))
            }
            Ok(status) => Sending::Deferred(format!("it answered {status}")),
            Err(cause) => {
                Sending::Deferred(anyhow::Error::from(cause.without_url()).root_cause().to_string())
            }
        };
        Ok((attempt, pause))
    }
}
