//! One attempt at delivering an event to an application.

use std::sync::Arc;

use placet_domain::webhook::{Delivery, is_public};
use placet_domain::{Actor, DeliveryId, Span};
use placet_federation::webhook;
use placet_store::Attempt;
use reqwest::dns::{Addrs, Name, Resolve, Resolving};
use reqwest::header::CONTENT_TYPE;
use reqwest::{Client, StatusCode};
use temporalio_sdk::activities::ActivityError;

use crate::logout_notice::client_builder;
use crate::{Activities, from_store, retry};

/// The addresses that are checked are the ones connected to, so a name cannot change its answer in between.
struct PublicOnly;

impl Resolve for PublicOnly {
    fn resolve(&self, name: Name) -> Resolving {
        Box::pin(async move {
            let found = Vec::from_iter(tokio::net::lookup_host((name.as_str(), 0)).await?);
            if !found.iter().all(|address| is_public(address.ip())) {
                return Err(
                    format!("{} has a private address, which needs allow_private", name.as_str()).into()
                );
            }
            Ok(Box::new(found.into_iter()) as Addrs)
        })
    }
}

/// A proxy would look the name up itself.
pub fn public_client() -> reqwest::Result<Client> {
    client_builder().no_proxy().dns_resolver(Arc::new(PublicOnly)).build()
}

impl Activities {
    /// Gives the pause before the next attempt, if there is to be one.
    pub(crate) async fn deliver_event(&self, id: &DeliveryId) -> Result<Option<Span>, ActivityError> {
        let Some(delivery) = self.store.due_delivery(&Actor::System, id).map_err(from_store)? else {
            return Ok(None);
        };
        let attempt =
            self.call(&delivery).await.map_err(|cause| retry("a webhook could not be signed", cause))?;
        self.store.record_delivery(&Actor::System, &delivery, &attempt).map_err(from_store)
    }

    async fn call(&self, delivery: &Delivery) -> anyhow::Result<Attempt> {
        let application = &delivery.application.id;
        let Some((hook, sealed)) = self.store.webhook(&Actor::System, application)? else {
            return Ok(Attempt::Refused("the application has no webhook any more".to_owned()));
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
        Ok(match request.send().await.map(|answer| answer.status()) {
            Ok(status) if status.is_success() => Attempt::Sent,
            Ok(status @ StatusCode::GONE) => Attempt::Refused(format!("it answered {status}")),
            Ok(status) if status.is_redirection() => {
                Attempt::Deferred(format!("it answered {status}; redirects are not followed"))
            }
            Ok(status) => Attempt::Deferred(format!("it answered {status}")),
            Err(cause) => {
                Attempt::Deferred(anyhow::Error::from(cause.without_url()).root_cause().to_string())
            }
        })
    }
}
