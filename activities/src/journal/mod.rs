//! Sending mails and webhooks, and closing a process once they have gone.

mod letter;
pub mod mailer;
mod smtp;
mod webhook;

use std::collections::BTreeSet;
use std::sync::Arc;

use futures::future::join_all;
use placet_domain::journal::mail::{About, Letter, Occasion};
use placet_domain::journal::process::Process;
use placet_domain::{Actor, DeliveryId, PersonId, Span};
use temporalio_macros::activities;
use temporalio_sdk::activities::{ActivityContext, ActivityError};

pub(crate) use self::journal_activities::*;
use crate::{Activities, from_store, with_heartbeats};

const FEW_MAILS: usize = 4;

pub struct JournalActivities(pub(crate) Arc<Activities>);

#[activities]
impl JournalActivities {
    #[activity(name = "send_letter")]
    pub async fn send_letter(
        self: Arc<Self>,
        ctx: ActivityContext,
        letter: Letter,
    ) -> Result<(), ActivityError> {
        with_heartbeats(&ctx, self.0.post(&letter)).await
    }

    /// A deferred letter goes on in a workflow of its own, and holds up no other.
    #[activity(name = "send_or_pass_on")]
    pub async fn send_or_pass_on(
        self: Arc<Self>,
        ctx: ActivityContext,
        letter: Letter,
    ) -> Result<(), ActivityError> {
        match with_heartbeats(&ctx, self.0.post(&letter)).await {
            Err(_) if self.0.store.pass_on_deferred(&Actor::System, &letter).map_err(from_store)? => Ok(()),
            outcome => outcome,
        }
    }

    #[activity(name = "send_letter_again")]
    pub async fn send_letter_again(
        self: Arc<Self>,
        ctx: ActivityContext,
        key: String,
    ) -> Result<(), ActivityError> {
        match self.0.store.letter(&key).map_err(from_store)? {
            Some(letter) => with_heartbeats(&ctx, self.0.post(&letter)).await,
            None => Ok(()),
        }
    }

    #[activity(name = "deliver_webhook")]
    pub async fn deliver_webhook(
        self: Arc<Self>,
        _ctx: ActivityContext,
        id: DeliveryId,
    ) -> Result<Option<Span>, ActivityError> {
        self.0.deliver_event(&id).await
    }

    #[activity(name = "read_audience")]
    pub async fn read_audience(
        self: Arc<Self>,
        _ctx: ActivityContext,
        about: About,
    ) -> Result<Vec<PersonId>, ActivityError> {
        self.0.audience(&about).map_err(from_store)
    }

    /// Mails the outcome and closes the process, unless that takes many mails or one of them does not go at once.
    #[activity(name = "try_to_conclude")]
    pub async fn try_to_conclude(
        self: Arc<Self>,
        ctx: ActivityContext,
        process: Process,
        about: About,
    ) -> Result<bool, ActivityError> {
        let audience = self.0.audience(&about).map_err(from_store)?;
        let letter = |to| Letter { about: about.clone(), to, occasion: Occasion::Outcome };
        let letters = Vec::from_iter(BTreeSet::from_iter(audience).into_iter().map(letter));
        if letters.len() > FEW_MAILS
            || with_heartbeats(&ctx, join_all(letters.iter().map(|own| self.0.post(own))))
                .await
                .iter()
                .any(Result::is_err)
        {
            return Ok(false);
        }
        self.0.store.close_process(&Actor::System, &process).map_err(from_store).map(|()| true)
    }

    #[activity(name = "end_process")]
    pub async fn end_process(
        self: Arc<Self>,
        _ctx: ActivityContext,
        process: Process,
    ) -> Result<(), ActivityError> {
        self.0.store.close_process(&Actor::System, &process).map_err(from_store)
    }
}
