//! What became of each mail, so that none is sent twice and failures can be seen.

use diesel::prelude::*;
use placet_domain::journal::mail::{
    About, DeliveryState, FailedMail, GIVE_UP_AFTER, Letter, MailRecord, without_addresses,
};
use placet_domain::permission::Action;
use placet_domain::{Actor, Named, Timestamp};
use serde_json::json;

use placet_domain::people::person::Person;

use crate::db::query::{containing, lower};
use crate::db::schema::moves;
use crate::db::schema::{access_requests as requests, mail_deliveries as deliveries, people};
use crate::db::transaction::Tx;
use crate::{Result, Store};

/// How one try at sending went. The texts are the mail server's own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sending {
    Sent,
    Deferred(String),
    Refused(String),
}

impl Tx<'_> {
    pub(super) fn record_attempt(
        &mut self,
        letter: &Letter,
        to: &Person,
        attempt: &Sending,
    ) -> Result<DeliveryState> {
        let key = letter.key();
        let row = deliveries::table.find(&key);
        let earlier: Option<(i64, i32)> =
            row.select((deliveries::first_attempt_at, deliveries::attempts)).first(self.conn).optional()?;
        let (first_at, attempts) = earlier.unwrap_or((self.now.millis(), 0));
        let (state, cause) = match attempt {
            Sending::Sent => (DeliveryState::Sent, ""),
            Sending::Deferred(cause) if self.now < Timestamp::from(first_at) + GIVE_UP_AFTER => {
                (DeliveryState::Retrying, cause.as_str())
            }
            Sending::Deferred(cause) | Sending::Refused(cause) => (DeliveryState::Failed, cause.as_str()),
        };
        // The person may have been erased while the mail server was answering.
        let erased = people::table.find(letter.to.as_str()).filter(people::erased_at.is_not_null());
        let (name, address, cause) =
            match erased.select((people::name, people::email)).first(self.conn).optional()? {
                Some((name, address)) => (name, address, without_addresses(cause)),
                None => (to.name.to_string(), to.email.to_string(), cause.to_owned()),
            };
        let fields = (
            deliveries::state.eq(<&str>::from(state)),
            deliveries::cause.eq(cause.replace(char::is_control, " ")),
            deliveries::name.eq(&name),
            deliveries::address.eq(&address),
            deliveries::attempts.eq(attempts + 1),
            deliveries::last_attempt_at.eq(self.now.millis()),
        );
        if earlier.is_some() {
            // Another worker may have got it through meanwhile.
            let unsent = row.filter(deliveries::state.ne(<&str>::from(DeliveryState::Sent)));
            if diesel::update(unsent).set(fields).execute(self.conn)? == 0 {
                return Ok(DeliveryState::Sent);
            }
        } else {
            let about = (
                deliveries::request_id.eq(if let About::Request(id) = &letter.about {
                    Some(id.as_str())
                } else {
                    None
                }),
                deliveries::person_id.eq(letter.to.as_str()),
                deliveries::letter.eq(serde_json::to_string(letter)?),
            );
            let row = (deliveries::key.eq(&key), about, deliveries::first_attempt_at.eq(first_at), fields);
            diesel::insert_into(deliveries::table).values(row).execute(self.conn)?;
        }
        if state != DeliveryState::Retrying {
            let action = format!("mail.{}", <&str>::from(state));
            self.audit(
                &Actor::System,
                &action,
                &letter.about,
                json!({ "to": letter.to, "occasion": letter.occasion }),
            )?;
        }
        Ok(state)
    }

    pub(crate) fn was_mailed_about(
        &mut self,
        person: &placet_domain::PersonId,
        request: &placet_domain::RequestId,
    ) -> Result<bool> {
        let mails = deliveries::table.filter(
            deliveries::request_id.eq(request.as_str()).and(deliveries::person_id.eq(person.as_str())),
        );
        Ok(diesel::select(diesel::dsl::exists(mails)).get_result(self.conn)?)
    }

    /// The latest, newest first.
    pub(crate) fn mails_to(&mut self, person: &Person, most: i64) -> Result<Vec<MailRecord>> {
        let rows: Vec<(Option<String>, String, String, String, i64)> = deliveries::table
            .filter(deliveries::person_id.eq(person.id.as_str()))
            .filter(deliveries::state.ne(<&str>::from(DeliveryState::Overtaken)))
            .order(deliveries::last_attempt_at.desc())
            .limit(most)
            .select((
                deliveries::letter,
                deliveries::address,
                deliveries::state,
                deliveries::cause,
                deliveries::last_attempt_at,
            ))
            .load(self.conn)?;
        let mut records = Vec::new();
        for (letter, address, state, cause, at) in rows {
            let letter: Option<Letter> = letter.as_deref().map(serde_json::from_str).transpose()?;
            let topic = letter.map_or("other", |own| own.topic());
            records.push(MailRecord { topic, address, state: state.parse()?, cause, at: at.into() });
        }
        Ok(records)
    }

    /// Gives the keys of the mails that went to the person, or were about a request or a move of theirs.
    pub(crate) fn forget_mails(&mut self, person: &Person) -> Result<Vec<String>> {
        let (id, address) = (person.id.as_str(), person.email.as_str());
        let to_them = deliveries::person_id.eq(id).or(deliveries::address.eq(address));
        let theirs = requests::table.filter(requests::person_id.eq(id)).select(requests::id.nullable());
        let concerned = deliveries::table.filter(to_them.or(deliveries::request_id.eq_any(theirs)));
        let mut keys = concerned.select(deliveries::key).load(self.conn)?;
        for moved in
            moves::table.filter(moves::person_id.eq(id)).select(moves::id).load::<String>(self.conn)?
        {
            let about_it = deliveries::table.filter(deliveries::key.like(format!("{moved}/%")));
            keys.extend(about_it.select(deliveries::key).load::<String>(self.conn)?);
        }
        // A bounce of somebody else's mail names them if that is forwarded to them, and perhaps by an earlier address.
        let earlier: Vec<String> =
            deliveries::table.filter(to_them).select(deliveries::address).distinct().load(self.conn)?;
        diesel::delete(deliveries::table.filter(to_them)).execute(self.conn)?;
        for address in earlier.into_iter().chain([address.to_owned()]) {
            let names_them = lower(deliveries::cause).like(containing(&address)).escape('\\');
            let bounces = deliveries::table.filter(names_them).select((deliveries::key, deliveries::cause));
            for (key, cause) in bounces.load::<(String, String)>(self.conn)? {
                let cause = deliveries::cause.eq(without_addresses(&cause));
                diesel::update(deliveries::table.find(key)).set(cause).execute(self.conn)?;
            }
        }
        Ok(keys)
    }
}

impl Store {
    pub fn delivery_state(&self, letter: &Letter) -> Result<Option<DeliveryState>> {
        self.read(|tx| {
            let state: Option<String> =
                deliveries::table.find(letter.key()).select(deliveries::state).first(tx.conn).optional()?;
            Ok(state.map(|state| state.parse()).transpose()?)
        })
    }

    pub fn record_attempt(&self, letter: &Letter, to: &Person, attempt: &Sending) -> Result<DeliveryState> {
        self.write(|tx| tx.record_attempt(letter, to, attempt))
    }

    /// Stops showing mails as being retried once events have overtaken them.
    pub fn abandon_mail(&self, letter: &Letter) -> Result<()> {
        self.write(|tx| {
            let retrying = deliveries::state.eq(<&str>::from(DeliveryState::Retrying));
            diesel::update(deliveries::table.find(letter.key()).filter(retrying))
                .set(deliveries::state.eq(<&str>::from(DeliveryState::Overtaken)))
                .execute(tx.conn)?;
            Ok(())
        })
    }

    /// Has a failed mail tried afresh, to the address that the person has now.
    pub fn mail_again(&self, actor: &Actor, key: &str) -> Result<()> {
        actor.require(Action::Administer)?;
        self.write(|tx| {
            let failed = deliveries::table
                .find(key.replace('\0', ""))
                .filter(deliveries::state.eq(<&str>::from(DeliveryState::Failed)))
                .filter(deliveries::letter.is_not_null());
            let fields = (
                deliveries::state.eq(<&str>::from(DeliveryState::Retrying)),
                deliveries::first_attempt_at.eq(tx.now.millis()),
            );
            if diesel::update(failed).set(fields).execute(tx.conn)? == 0 {
                return Ok(());
            }
            tx.audit(actor, "mail.repeated", &key, json!({}))?;
            tx.wake(&placet_domain::journal::process::ProcessKind::MailRetry.of(&key))
        })
    }

    /// Whether the letter had been deferred.
    pub fn pass_on_deferred(&self, actor: &Actor, letter: &Letter) -> Result<bool> {
        actor.require(Action::RunProcess)?;
        if self.delivery_state(letter)? != Some(DeliveryState::Retrying) {
            return Ok(false);
        }
        self.write(|tx| {
            tx.wake(&placet_domain::journal::process::ProcessKind::MailRetry.of(&letter.key())).map(|()| true)
        })
    }

    pub fn letter(&self, key: &str) -> Result<Option<Letter>> {
        let stored = self.read(|tx| {
            Ok(deliveries::table
                .find(key)
                .select(deliveries::letter)
                .first::<Option<String>>(tx.conn)
                .optional()?)
        })?;
        let tried: Option<Letter> = stored.flatten().as_deref().map(serde_json::from_str).transpose()?;
        Ok(tried.or_else(|| Letter::from_key(key)))
    }

    /// The latest mails that failed or are being retried.
    pub fn failed_mails(&self, actor: &Actor, most: usize) -> Result<Vec<FailedMail>> {
        actor.require(Action::Administer)?;
        self.read(|tx| {
            type Row = (String, Option<String>, (String, String, String), (String, String, i32, i64));
            let rows: Vec<Row> = deliveries::table
                .filter(deliveries::state.eq_any(DeliveryState::UNSENT.map(<&str>::from)))
                .order(deliveries::last_attempt_at.desc())
                .limit(most.try_into()?)
                .select((
                    deliveries::key,
                    deliveries::request_id,
                    (deliveries::person_id, deliveries::name, deliveries::address),
                    (deliveries::state, deliveries::cause, deliveries::attempts, deliveries::last_attempt_at),
                ))
                .load(tx.conn)?;
            let failure = |(key, request, (id, name, address), (state, cause, attempts, at)): Row| {
                Ok(FailedMail {
                    key,
                    request: request.map(TryInto::try_into).transpose()?,
                    to: Named { id: id.parse()?, name },
                    address,
                    state: state.parse()?,
                    cause,
                    attempts,
                    last_attempt_at: at.into(),
                })
            };
            rows.into_iter().map(failure).collect()
        })
    }
}
