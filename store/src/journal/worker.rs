//! What workers leave in the store: whether they have a mail server, and which engine they have met.

use diesel::prelude::*;
use placet_domain::journal::mail::DeliveryState;
use placet_domain::journal::process::{Lane, ProcessKind};
use placet_domain::permission::Action;
use placet_domain::{Actor, Span};

use crate::db::schema::{mail_deliveries as deliveries, worker_facts as facts};
use crate::db::statement::execute_on_either;
use crate::{Result, Store};

const MAIL_SERVER: &str = "has-mail-server";
const ENGINE: &str = "engine";
/// Longer than any attempt and the pause after it.
const FORGOTTEN_AFTER: Span = Span::hours(1);

impl Store {
    fn fact(&self, name: &str) -> Result<Option<String>> {
        self.read(|tx| Ok(facts::table.find(name).select(facts::value).first(tx.conn).optional()?))
    }

    fn note_fact(&self, name: &str, value: &str) -> Result<()> {
        self.write(|tx| {
            let insert =
                diesel::insert_into(facts::table).values((facts::name.eq(name), facts::value.eq(value)));
            Ok(execute_on_either!(
                tx,
                insert.on_conflict(facts::name).do_update().set(facts::value.eq(value))
            )
            .map(drop)?)
        })
    }

    pub fn note_mail_server(&self, is_configured: bool) -> Result<()> {
        self.note_fact(MAIL_SERVER, &is_configured.to_string())
    }

    /// As the worker that started last has said.
    pub fn lacks_mail_server(&self) -> Result<bool> {
        Ok(self.fact(MAIL_SERVER)?.is_some_and(|own| own == "false"))
    }

    /// A workflow that starts afresh writes only the mails that are due by then. So each that was being retried gets a
    /// workflow of its own: all of them with a new `engine`, and otherwise those that nothing has tried for long.
    pub fn resume_mails(&self, actor: &Actor, engine: &str) -> Result<usize> {
        actor.require(Action::RunProcess)?;
        let is_known = self.fact(ENGINE)?.is_some_and(|own| own == engine);
        let before = if is_known { self.now() - FORGOTTEN_AFTER } else { self.now() };
        let left = deliveries::table
            .filter(deliveries::state.eq(<&str>::from(DeliveryState::Retrying)))
            .filter(deliveries::last_attempt_at.le(before.millis()));
        let keys: Vec<String> = self.read(|tx| {
            Ok(left.filter(deliveries::letter.is_not_null()).select(deliveries::key).load(tx.conn)?)
        })?;
        for some in keys.chunks(200) {
            self.write(|tx| {
                some.iter().try_for_each(|key| tx.wake_by(Lane::Background, &ProcessKind::MailRetry.of(key)))
            })?;
        }
        // Early versions did not keep what a mail was to say.
        let failed = deliveries::state.eq(<&str>::from(DeliveryState::Failed));
        self.write(|tx| {
            Ok(diesel::update(left.filter(deliveries::letter.is_null())).set(failed).execute(tx.conn)?)
        })?;
        self.note_fact(ENGINE, engine).map(|()| keys.len())
    }
}
