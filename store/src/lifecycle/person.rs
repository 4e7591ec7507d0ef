//! Changing a person, with all that follows from it.

use placet_domain::journal::changes;
use placet_domain::people::person::{Email, Person};
use placet_domain::{Actor, PersonId, Refusal};
use serde_json::{Value, json};

use crate::Result;
use crate::access::Affected;
use crate::db::transaction::Tx;

fn detail(before: Option<&Person>, after: &Person) -> Value {
    json!({ "active": after.active, "changes": changes::of_person(before, after) })
}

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
            detail(before, after),
        )?;
        before.map_or(Ok(()), |before| self.end_what_is_outdated(actor, before, after))?;
        if before.and_then(|own| own.manager.as_ref()) != after.manager.as_ref() {
            self.set_manager(actor, id, after.manager.as_ref())?;
        }
        Ok(())
    }

    /// The same for many who are new, on the terms of [`Self::add_people`].
    pub(crate) fn create_people(&mut self, actor: &Actor, all: &[&Person]) -> Result<()> {
        self.add_people(all)?;
        let entries = all.iter().map(|person| {
            let mut detail = detail(None, person);
            person.manager.iter().for_each(|manager| detail["manager"] = json!(manager));
            (&person.id, detail)
        });
        self.audit_each(actor, "person.created", &Vec::from_iter(entries))
    }

    /// Passes on the open requests that these changes concern. Each is a person before and after.
    pub(crate) fn reassign_after<'a>(
        &mut self,
        actor: &Actor,
        changed: impl IntoIterator<Item = (&'a Person, &'a Person)>,
    ) -> Result<()> {
        for (before, after) in changed {
            match (before.active, after.active) {
                (false, true) => return self.reassign(actor, Affected::All),
                (true, false) => self.reassign(actor, Affected::Awaiting(&after.id))?,
                _ if before.manager != after.manager => {
                    self.reassign(actor, Affected::RequestsOf(&after.id))?
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Frees their username, their address or both for someone else.
    pub(crate) fn give_up_names(
        &mut self,
        actor: &Actor,
        id: &PersonId,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Result<()> {
        let (before, nobodys) = (self.known_person(id)?, Email::none_for(&crate::new_federation_id()?)?);
        let mut after = before.clone();
        if is_wanted(before.username.as_str()) {
            after.username = nobodys.as_str().parse()?;
        }
        if is_wanted(before.email.as_str()) {
            after.email = nobodys;
        }
        self.change_person(actor, Some(&before), &after)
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
