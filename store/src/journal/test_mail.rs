//! A mail that an administrator sends themselves. A worker sends it, since only that has the mail settings.

use diesel::prelude::*;
use placet_domain::journal::mail::{About, DeliveryState, Letter, MailTest, Occasion};
use placet_domain::journal::process::ProcessKind;
use placet_domain::people::person::Person;
use placet_domain::permission::Action;
use placet_domain::{Actor, DeliveryId, PersonId, Refusal};
use serde_json::json;

use crate::db::query::new_id;
use crate::db::schema::mail_deliveries as deliveries;
use crate::{Result, Sending, Store};

const PREFIX: &str = "test-";

fn letter(id: &DeliveryId, to: &PersonId) -> Letter {
    Letter { about: About::Test(id.clone()), to: to.clone(), occasion: Occasion::Outcome }
}

impl Store {
    /// It takes the place of earlier ones.
    pub fn send_test_mail(&self, actor: &Actor) -> Result<DeliveryId> {
        actor.require(Action::Administer)?;
        let Actor::Person(to) = actor else { return Err(Refusal::NotAllowed.into()) };
        let id = format!("{PREFIX}{}", new_id()).parse()?;
        if !to.email.is_real() {
            return Err(Refusal::Missing { field: "email" }.into());
        }
        let letter = letter(&id, &to.id);
        self.write(|tx| {
            let earlier =
                deliveries::person_id.eq(to.id.as_str()).and(deliveries::key.like(format!("{PREFIX}%")));
            diesel::delete(deliveries::table.filter(earlier)).execute(tx.conn)?;
            let row = (
                deliveries::key.eq(letter.key()),
                deliveries::letter.eq(serde_json::to_string(&letter)?),
                deliveries::person_id.eq(to.id.as_str()),
                deliveries::name.eq(to.name.as_str()),
                deliveries::address.eq(to.email.as_str()),
                deliveries::state.eq(<&str>::from(DeliveryState::Retrying)),
                deliveries::cause.eq(""),
                deliveries::attempts.eq(0),
                deliveries::first_attempt_at.eq(tx.now.millis()),
                deliveries::last_attempt_at.eq(tx.now.millis()),
            );
            diesel::insert_into(deliveries::table).values(row).execute(tx.conn)?;
            tx.audit(actor, "mail.tested", &id, json!({ "to": to.id }))?;
            tx.wake(&ProcessKind::MailRetry.of(&letter.key()))
        })?;
        Ok(id)
    }

    /// It is tried once. `answer` is the server's, if that has taken it.
    pub fn record_test_mail(
        &self,
        letter: &Letter,
        to: &Person,
        attempt: Sending,
        answer: &str,
    ) -> Result<()> {
        let attempt = if let Sending::Deferred(cause) = attempt { Sending::Refused(cause) } else { attempt };
        self.write(|tx| {
            tx.record_attempt(letter, to, &attempt)?;
            let accepted = deliveries::table.find(letter.key()).filter(deliveries::cause.eq(""));
            let answer = deliveries::cause.eq(answer.replace(char::is_control, " "));
            Ok(diesel::update(accepted).set(answer).execute(tx.conn).map(drop)?)
        })
    }

    pub fn test_mail(&self, actor: &Actor, id: &DeliveryId) -> Result<Option<MailTest>> {
        actor.require(Action::Administer)?;
        let own = deliveries::table.find(letter(id, &actor.in_person()?.id).key());
        let columns = (deliveries::address, deliveries::state, deliveries::cause);
        let row: Option<(String, String, String)> =
            self.read(|tx| Ok(own.select(columns).first(tx.conn).optional()?))?;
        row.map(|(address, state, answer)| Ok(MailTest { address, state: state.parse()?, answer }))
            .transpose()
    }
}
