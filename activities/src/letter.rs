//! Sends a letter once: looks up what it says, hands it to the mailer and records how that went.

use placet_domain::Actor;
use placet_domain::mail::{DeliveryState, Letter};
use placet_store::Attempt;
use placet_templates::mails::RequestMail;
use temporalio_sdk::activities::ActivityError;

use crate::{Activities, from_store, retry};

impl Activities {
    /// An address that the mail server refuses is recorded for the administrators and holds nothing up.
    pub(crate) async fn post(&self, letter: &Letter) -> Result<(), ActivityError> {
        let earlier = self.store.delivery_state(letter).map_err(from_store)?;
        if matches!(earlier, Some(DeliveryState::Sent | DeliveryState::Failed)) {
            return Ok(());
        }
        let case = self.store.case(&Actor::System, &letter.request).map_err(from_store)?;
        if !letter.is_due(&case) {
            return earlier.map_or(Ok(()), |_| self.store.abandon_mail(letter).map_err(from_store));
        }
        let recipient = self.store.person(&letter.to).map_err(from_store)?;
        let mail = RequestMail { occasion: letter.occasion, case: &case, recipient: &recipient };
        let mail =
            self.templates.mail(&mail).map_err(|cause| retry("a mail could not be rendered", cause))?;

        let attempt = self.mailer.send(&letter.key(), &recipient, mail).await;
        match (self.store.record_attempt(letter, &attempt).map_err(from_store)?, attempt) {
            (DeliveryState::Retrying, Attempt::Deferred(cause)) => {
                Err(retry("a mail was not accepted", cause))
            }
            (_, Attempt::Deferred(cause) | Attempt::Refused(cause)) => {
                tracing::error!(%cause, request = %letter.request, "a mail has failed for good");
                Ok(())
            }
            (_, Attempt::Sent) => Ok(()),
        }
    }
}
