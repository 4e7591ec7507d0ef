//! Events for applications. Each is written in the transaction of the change that it tells of.

use diesel::prelude::*;
use placet_domain::journal::delivery::{Delivery, pause_after};
use placet_domain::journal::mail::DeliveryState;
use placet_domain::journal::process::ProcessKind;
use placet_domain::permission::Action;
use placet_domain::{Actor, ApplicationId, DeliveryId, Named, Refusal, Span, Timestamp};
use serde_json::{Value, json};

use crate::db::query::new_id;
use crate::db::schema::{applications, webhook_deliveries as deliveries};
use crate::db::transaction::Tx;
use crate::{Result, Sending, Store};

#[derive(Queryable, Selectable, Insertable)]
#[diesel(table_name = deliveries, treat_none_as_default_value = false)]
struct Row {
    id: String,
    application_id: String,
    event: String,
    body: String,
    state: String,
    cause: String,
    attempts: i32,
    created_at: i64,
    last_attempt_at: Option<i64>,
}

fn from_row((row, name): (Row, String)) -> Result<Delivery> {
    Ok(Delivery {
        id: row.id.parse()?,
        application: Named { id: row.application_id.parse()?, name },
        event: row.event,
        body: row.body,
        state: row.state.parse()?,
        cause: row.cause,
        attempts: row.attempts,
        created_at: row.created_at.into(),
        last_attempt_at: row.last_attempt_at.map(Timestamp::from),
    })
}

macro_rules! named_deliveries {
    () => {
        deliveries::table.inner_join(applications::table).select((Row::as_select(), applications::name))
    };
}

impl Tx<'_> {
    /// Does nothing if the application has no webhook.
    pub(crate) fn tell(
        &mut self,
        application: &str,
        event: &str,
        data: impl FnOnce() -> Value,
    ) -> Result<()> {
        if !applications::table
            .find(application)
            .select(applications::sealed_webhook_secret.is_not_null())
            .first(self.conn)?
        {
            return Ok(());
        }
        let row = Row {
            id: new_id(),
            application_id: application.to_owned(),
            event: event.to_owned(),
            body: json!({ "type": event, "timestamp": self.now, "data": data() }).to_string(),
            state: <&str>::from(DeliveryState::Retrying).to_owned(),
            cause: String::new(),
            attempts: 0,
            created_at: self.now.millis(),
            last_attempt_at: None,
        };
        diesel::insert_into(deliveries::table).values(&row).execute(self.conn)?;
        self.wake(&ProcessKind::Webhook.of(&row.id))
    }

    fn delivery(&mut self, id: &DeliveryId) -> Result<Option<Delivery>> {
        named_deliveries!()
            .filter(deliveries::id.eq(id.as_str()))
            .first(self.conn)
            .optional()?
            .map(from_row)
            .transpose()
    }
}

impl Store {
    /// `None` unless it waits to be sent.
    pub fn due_delivery(&self, actor: &Actor, id: &DeliveryId) -> Result<Option<Delivery>> {
        actor.require(Action::RunProcess)?;
        Ok(self.read(|tx| tx.delivery(id))?.filter(|own| own.state == DeliveryState::Retrying))
    }

    /// Gives the pause before the next attempt, if there is to be one.
    pub fn record_delivery(
        &self,
        actor: &Actor,
        delivery: &Delivery,
        attempt: &Sending,
    ) -> Result<Option<Span>> {
        actor.require(Action::RunProcess)?;
        let (attempts, id) = (delivery.attempts + 1, &delivery.id);
        let (state, cause, pause) = match (attempt, pause_after(attempts)) {
            (Sending::Sent, _) => (DeliveryState::Sent, "", None),
            (Sending::Deferred(cause), Some(pause)) => (DeliveryState::Retrying, cause.as_str(), Some(pause)),
            (Sending::Deferred(cause) | Sending::Refused(cause), _) => {
                (DeliveryState::Failed, cause.as_str(), None)
            }
        };
        self.write(|tx| {
            let fields = (
                deliveries::state.eq(<&str>::from(state)),
                deliveries::cause.eq(cause.replace(char::is_control, " ")),
                deliveries::attempts.eq(attempts),
                deliveries::last_attempt_at.eq(tx.now.millis()),
            );
            diesel::update(deliveries::table.find(id.as_str())).set(fields).execute(tx.conn)?;
            if pause.is_none() {
                tx.close(&ProcessKind::Webhook.of(id))?;
                tx.audit(
                    actor,
                    &format!("webhook.{}", <&str>::from(state)),
                    id,
                    json!({ "application": delivery.application.id }),
                )?;
            }
            Ok(pause)
        })
    }

    /// Starts its attempts afresh, with the same id and body.
    pub fn deliver_again(&self, actor: &Actor, id: &DeliveryId) -> Result<()> {
        actor.require(Action::Administer)?;
        self.write(|tx| {
            let fields = (
                deliveries::state.eq(<&str>::from(DeliveryState::Retrying)),
                deliveries::attempts.eq(0),
                deliveries::cause.eq(""),
            );
            if diesel::update(deliveries::table.find(id.as_str())).set(fields).execute(tx.conn)? == 0 {
                return Err(Refusal::UnknownEntry.into());
            }
            tx.audit(actor, "webhook.repeated", id, json!({}))?;
            tx.wake(&ProcessKind::Webhook.of(id))
        })
    }

    /// Newest first: all of one application's, or else those of any that have not arrived.
    pub fn deliveries(
        &self,
        actor: &Actor,
        application: Option<&ApplicationId>,
        before: Option<&DeliveryId>,
        most: usize,
    ) -> Result<(Vec<Delivery>, Option<DeliveryId>)> {
        actor.require(Action::Administer)?;
        let all =
            named_deliveries!().order(deliveries::id.desc()).limit(i64::try_from(most)? + 1).into_boxed();
        let mut query = match application {
            Some(id) => all.filter(deliveries::application_id.eq(id.as_str())),
            None => all.filter(deliveries::state.eq_any(DeliveryState::UNSENT.map(<&str>::from))),
        };
        if let Some(cursor) = before {
            query = query.filter(deliveries::id.lt(cursor.as_str()));
        }
        let page = self.read(|tx| query.load(tx.conn)?.into_iter().map(from_row).collect())?;
        Ok(crate::db::query::paged(page, most, |last: &Delivery| last.id.clone()))
    }
}
