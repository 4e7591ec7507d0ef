//! An account that an application makes for someone.

use placet_domain::access::ail::Write;
use placet_domain::people::person::Person;
use placet_domain::sign_in::link::Purpose;
use placet_domain::{Actor, ClientId, Refusal, Roles};
use serde_json::json;

use crate::{Ail, Result, Store};

impl Store {
    /// The person has no password until they follow the link that they are mailed.
    pub fn create_user(
        &self,
        actor: &Actor,
        person: Person,
        client: Option<&ClientId>,
        programs: Roles,
    ) -> Result<Ail> {
        self.write(|tx| {
            let application = tx.known_application(actor.technical()?)?;
            if application.retired {
                return Err(Refusal::NotAllowed.into());
            }
            tx.lock_installation()?;
            tx.save_person(&person)?;
            tx.set_creator(&person.id, &application.id)?;
            tx.audit(actor, "person.created", &person.id, json!({}))?;
            if client.is_some() || !programs.is_empty() {
                let client = application.pick_client(client)?;
                tx.ensure_identity_reference(actor, &person.id, client)?;
                tx.require_eligible(&person.id, &application, client)?;
                tx.write_ail(actor, &person.id, &application, client, &Write::Replace(programs.clone()))?;
            }
            tx.mail_link(actor, &person, &Purpose::Activate { application: application.id.clone() })?;
            tx.ail(person.clone(), &application, None)
        })
    }
}
