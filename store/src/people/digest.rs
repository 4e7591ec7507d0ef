//! An approver's choice of one mail a day.

use diesel::prelude::*;
use placet_domain::journal::mail::Letter;
use placet_domain::journal::process::ProcessKind;
use placet_domain::permission::Action;
use placet_domain::{Actor, PersonId, Timestamp};
use serde_json::json;

use crate::db::schema::people;
use crate::db::transaction::Tx;
use crate::{Lane, Result, Store};

impl Tx<'_> {
    pub(crate) fn wants_digest(&mut self, person: &PersonId) -> Result<bool> {
        Ok(people::table.find(person.as_str()).select(people::wants_digest).first(self.conn)?)
    }
}

impl Store {
    pub fn wants_digest(&self, person: &PersonId) -> Result<bool> {
        self.look_up(|tx| tx.wants_digest(person))
    }

    pub fn choose_digest(&self, actor: &Actor, person: &PersonId, is_wanted: bool) -> Result<()> {
        actor.require(Action::ActFor(person))?;
        self.write(|tx| {
            let other = people::table.find(person.as_str()).filter(people::wants_digest.ne(is_wanted));
            match diesel::update(other).set(people::wants_digest.eq(is_wanted)).execute(tx.conn)? {
                0 => Ok(()),
                _ => tx.audit(actor, "profile.changed", person, json!({ "digest": is_wanted })),
            }
        })
    }

    /// However often it is called, the person gets one digest at that time.
    pub fn schedule_digest(&self, actor: &Actor, person: &PersonId, at: Timestamp) -> Result<()> {
        actor.require(Action::RunProcess)?;
        let process = ProcessKind::Digest.of(&Letter::digest(at, person.clone()).key());
        self.write(|tx| if tx.is_open(&process)? { Ok(()) } else { tx.wake_by(Lane::Background, &process) })
    }
}
