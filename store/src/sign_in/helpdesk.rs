//! The helpdesk's view of a person, and the two things that it can do for them.

use placet_domain::people::person::Person;
use placet_domain::permission::Action;
use placet_domain::sign_in::dossier::Dossier;
use placet_domain::sign_in::link::Purpose;
use placet_domain::{Actor, PersonId, Refusal};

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
                credentials: tx.credentials(id)?,
                grants: tx.grants(id)?,
                requests: tx.latest_requests(id, LATEST)?,
                sign_ins: tx.active_sign_ins(id)?,
                mails: tx.mails_to(&person, LATEST)?,
                person,
            })
        })
    }

    /// The link goes to the person's own address, and a second factor is still asked for after it.
    pub fn send_reset(&self, actor: &Actor, id: &PersonId) -> Result<()> {
        self.write(|tx| {
            let person = tx.person_to_assist(actor, id)?;
            actor.require(Action::Rescue(&person))?;
            let credentials = tx.credentials(id)?;
            // Their mailbox would become a weaker way in than their provider.
            let is_federated = !credentials.has_password && !credentials.identities.is_empty();
            if is_federated || !person.active || !person.email.is_real() {
                return Err(Refusal::NoResetLink.into());
            }
            let purpose =
                if credentials.has_password { Purpose::Reset { next: None } } else { Purpose::Invite };
            tx.mail_link(actor, &person, &purpose)
        })
    }

    pub fn end_sign_ins(&self, actor: &Actor, id: &PersonId) -> Result<()> {
        self.write(|tx| {
            tx.person_to_assist(actor, id)?;
            tx.end_sessions_of(actor, id, None)
        })
    }
}
