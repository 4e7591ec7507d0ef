//! Erasure leaves the opaque id, and with it the facts of who held and decided what. The audit log has
//! nothing else about a person, so it is not touched and its chain still verifies.

use placet_domain::people::person::Person;
use placet_domain::permission::Action;
use placet_domain::{Actor, PersonId, Refusal};
use serde_json::json;

use crate::db::transaction::Tx;
use crate::{Result, Store};

const NAME: &str = "Erased person";

impl Tx<'_> {
    pub fn erase(&mut self, actor: &Actor, id: &PersonId) -> Result<()> {
        self.lock_installation()?;
        let before = self.known_person(id)?;
        if self.administrators()? == [id.clone()] {
            return Err(Refusal::LastAdministrator.into());
        }
        let alias = format!("erased-{}", uuid::Uuid::new_v4().simple());
        let nobody = Person::new(
            id.clone(),
            alias.parse()?,
            format!("{alias}@erased.invalid").parse()?,
            NAME.parse()?,
        );
        self.save_person(&Person { active: false, ..nobody })?;
        self.end_sessions_of(actor, id, None)?;
        self.end_access_of(actor, id)?;
        self.forget_sign_ins(&before)?;
        self.forget_access_texts(id.as_str())?;
        self.forget_person(id.as_str())?;
        self.forget_mails(&before)?;
        // Any table that waits for its import may name them.
        self.drop_all_uploads()?;
        self.reassign(actor, crate::access::request::Affected::Awaiting(id))?;
        self.audit(actor, "person.erased", id, json!({}))
    }
}

impl Store {
    /// Disables the person and forgets who they were. It cannot be undone.
    pub fn erase(&self, actor: &Actor, person: &PersonId) -> Result<()> {
        actor.require(Action::Administer)?;
        self.write(|tx| tx.erase(actor, person))
    }
}
