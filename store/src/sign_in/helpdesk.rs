//! The helpdesk's view of a person, and the two things that it can do for them.

use placet_domain::people::person::Person;
use placet_domain::permission::Action;
use placet_domain::sign_in::dossier::Dossier;
use placet_domain::{Actor, PersonId, Refusal};
use serde_json::json;

use crate::db::transaction::Tx;
use crate::{Result, Store};

const LATEST: i64 = 20;

impl Tx<'_> {
    fn person_to_assist(&mut self, actor: &Actor, id: &PersonId) -> Result<Person> {
        actor.require(Action::Assist)?;
        let is_erased = self.is_erased(id)?;
        Ok(self.person(id)?.filter(|_| !is_erased).ok_or(Refusal::UnknownEntry)?)
    }
}

impl Store {
    pub fn dossier(&self, actor: &Actor, id: &PersonId) -> Result<Dossier> {
        self.snapshot(|tx| {
            let person = tx.person_to_assist(actor, id)?;
            Ok(Dossier {
                manager: person.manager.as_ref().map(|own| tx.named(own.as_str())).transpose()?,
                credentials: tx.usable_credentials(id)?,
                grants: tx.held_grants(id)?,
                requests: tx.latest_requests(id, LATEST)?,
                sign_ins: tx.active_sign_ins(id)?,
                mails: tx.mails_to(&person, LATEST)?,
                at: tx.now,
                person,
            })
        })
    }

    /// The link goes to the person's own address, and a second factor is still asked for after it.
    pub fn send_reset(&self, actor: &Actor, id: &PersonId) -> Result<()> {
        self.write(|tx| {
            let person = tx.person_to_assist(actor, id)?;
            actor.require(Action::Rescue(&person))?;
            let purpose = tx.usable_credentials(id)?.link_to_get_in(tx.guards()?, None);
            let purpose =
                purpose.filter(|_| person.active && person.email.is_real()).ok_or(Refusal::NoResetLink)?;
            tx.mail_link(actor, &person, &purpose)
        })
    }

    /// For someone whose directory has their password, so that no reset link can do it.
    pub fn end_pause(&self, actor: &Actor, id: &PersonId) -> Result<()> {
        self.write(|tx| {
            actor.require(Action::Rescue(&tx.person_to_assist(actor, id)?))?;
            tx.forget_failures(&super::guess::key_of(id))?;
            tx.audit(actor, "password.pause-ended", id, json!({}))
        })
    }

    pub fn end_sign_ins(&self, actor: &Actor, id: &PersonId) -> Result<()> {
        self.write(|tx| {
            tx.person_to_assist(actor, id)?;
            tx.end_sessions_of(actor, id, None)
        })
    }
}
