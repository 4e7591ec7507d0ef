//! Changing a person, with all that follows from it.

use placet_domain::journal::changes;
use placet_domain::people::person::Person;
use placet_domain::{Actor, Refusal};
use serde_json::json;

use crate::Result;
use crate::db::transaction::Tx;

impl Tx<'_> {
    /// Saves a person, with all that follows if they leave. The caller reassigns the open requests.
    pub(crate) fn change_person(
        &mut self,
        actor: &Actor,
        before: Option<&Person>,
        after: &Person,
    ) -> Result<()> {
        if before == Some(after) {
            return Ok(());
        }
        let (id, leaves) = (&after.id, !after.active && before.is_some_and(|own| own.active));
        if leaves && after.is_admin() && self.administrators()?.len() == 1 {
            return Err(Refusal::LastAdministrator.into());
        }
        self.save_person(after)?;
        self.audit(
            actor,
            if before.is_some() { "person.updated" } else { "person.created" },
            id,
            json!({ "active": after.active, "changes": changes::of_person(before, after) }),
        )?;
        before.map_or(Ok(()), |before| self.end_what_is_outdated(actor, before, after))?;
        if before.and_then(|own| own.manager.as_ref()) != after.manager.as_ref() {
            self.set_manager(actor, id, after.manager.as_ref())?;
        }
        Ok(())
    }

    /// Links to an address that was given up, and the sign-ins and access of someone who has left.
    pub(crate) fn end_what_is_outdated(
        &mut self,
        actor: &Actor,
        before: &Person,
        after: &Person,
    ) -> Result<()> {
        if before.email != after.email {
            self.void_links(before)?;
        }
        if before.active && !after.active {
            self.end_sessions_of(&Actor::System, &after.id, None)?;
            self.end_access_of(actor, &after.id)?;
        } else if before.require_within_dates(self.now).is_ok()
            && after.require_within_dates(self.now).is_err()
        {
            self.end_sessions_of(&Actor::System, &after.id, None)?;
        }
        Ok(())
    }
}
