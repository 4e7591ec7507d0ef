//! The catalog's people and groups.

use std::collections::BTreeSet;

use chrono_tz::Tz;
use placet_domain::catalog::{Change, User};
use placet_domain::journal::changes;
use placet_domain::people::group::Group;
use placet_domain::people::leaver::{Allowance, Origin};
use placet_domain::people::person::Person;
use placet_domain::sign_in::means_change::Kind;
use placet_domain::text::Name;
use placet_domain::{PersonId, Refusal, Timestamp};
use serde_json::json;

use super::{Run, action, changed_keys, is_unchanged};
use crate::{Error, Result};

impl Run<'_, '_> {
    pub(super) fn user(&mut self, user: &User) -> Result<()> {
        let Some(id) = self.whom(user)? else { return Ok(()) };
        let before = self.tx.person(&id)?;
        let kept_roles = before.as_ref().map(|person| person.platform_roles.clone());
        let kept_names = before.clone().map(|own| (own.given_name, own.family_name)).unwrap_or_default();
        let kept_dates = before.as_ref().map(|own| (own.start_date, own.end_date)).unwrap_or_default();
        let mut person = Person {
            given_name: self.part_of_name(user, user.given_name.as_deref(), kept_names.0),
            family_name: self.part_of_name(user, user.family_name.as_deref(), kept_names.1),
            start_date: self
                .date(user, user.start_date.as_deref(), Timestamp::parse_start)
                .unwrap_or(kept_dates.0),
            end_date: self.date(user, user.end_date.as_deref(), Timestamp::parse_end).unwrap_or(kept_dates.1),
            id,
            manager: before.as_ref().and_then(|person| person.manager.clone()),
            username: user.username.clone(),
            email: user.email.clone(),
            name: user.name.clone(),
            attributes: user
                .attributes
                .clone()
                .or(before.as_ref().map(|person| person.attributes.clone()))
                .unwrap_or_default(),
            active: user.active.or(before.as_ref().map(|person| person.active)).unwrap_or(true),
            language: user.language.or(before.as_ref().and_then(|person| person.language)),
            platform_roles: user.platform_roles.clone().or(kept_roles).unwrap_or_default(),
        };
        let has_ended = person.has_ended(self.tx.now);
        let Allowance { origin, revive, .. } = self.allowance;
        let is_held_back = has_ended && person.active && before.as_ref().is_some_and(|own| !own.active);
        if is_held_back && (revive || origin == Origin::Live) {
            self.faults.push(format!(
                "user \"{}\": to be active again, they need a later end_date or none",
                user.username
            ));
        }
        person.active &= !has_ended;
        if is_held_back || person.active && !revive && !self.tx.may_activate(before.as_ref(), origin)? {
            person.active = false;
            self.changes.push(Change {
                kind: Change::STAYS_DISABLED,
                id: user.username.to_string(),
                keys: None,
            });
        }
        let is_as_before = before.as_ref() == Some(&person) && !self.tx.is_erased(&person.id)?;
        match if is_as_before { Ok(()) } else { self.tx.save_person(&person) } {
            Err(Error::Refused(refusal)) => {
                self.faults.push(format!("user \"{}\": {refusal}", user.username));
                return Ok(());
            }
            saved => saved?,
        }
        if user.active == Some(false) || has_ended {
            self.disabled += usize::from(before.as_ref().is_some_and(|own| own.active));
            self.tx.note_disabling(before.as_ref(), &person.id, origin)?;
        }
        if before.is_none() || user.federation_id.is_none() {
            self.tx.mark_from_catalog(&person.id)?;
        }
        if let Some(before) = &before {
            self.tx.end_what_is_outdated(self.actor, before, &person)?;
        }
        let new_password = match self.attachments.password_hashes.get(&user.username) {
            Some(hash) if !self.tx.credentials(&person.id)?.has_password => {
                self.tx.tell_of_means(&person.id, Kind::PasswordSet, "")?;
                self.tx.set_first_password(&person.id, hash)?
            }
            _ => false,
        };
        let first_totp = match self.attachments.sealed_totp_secrets.get(&user.username) {
            Some(sealed) if self.tx.totp(&person.id)?.is_none() => Some(sealed),
            _ => None,
        };
        if let Some(sealed) = first_totp {
            if before.is_some() {
                self.tx.tell_of_means(&person.id, Kind::AuthenticatorAdded, "")?;
            }
            self.tx.set_totp(&person.id, Some(sealed), 0)?;
        }
        let new_clients =
            match user.clients.as_ref().map(|own| self.tx.set_clients(self.actor, &person.id, own)) {
                Some(Err(Error::Refused(refusal))) => {
                    self.faults.push(format!("user \"{}\": {refusal}", user.username));
                    false
                }
                changed => changed.transpose()?.unwrap_or(false),
            };
        let apart =
            [("password", new_password), ("totp_secret", first_totp.is_some()), ("clients", new_clients)];
        let keys = changed_keys(before.as_ref(), &person, &apart)?;
        if is_unchanged(keys.as_ref()) {
            return Ok(());
        }
        let changes = changes::of_person(before.as_ref(), &person);
        let detail = json!({ "keys": keys, "platform_roles": person.platform_roles, "changes": changes });
        self.tx.audit(self.actor, &action("person", keys.as_ref()), &person.id, detail)?;
        self.changes.push(Change { kind: "user", id: user.username.to_string(), keys });
        Ok(())
    }

    fn part_of_name(&mut self, user: &User, written: Option<&str>, kept: Option<Name>) -> Option<Name> {
        match written.map(str::trim) {
            None => kept,
            Some("") => None,
            Some(part) => part
                .parse()
                .map_err(|refusal| self.faults.push(format!("user \"{}\": {refusal}", user.username)))
                .ok(),
        }
    }

    /// `None` if the person keeps theirs.
    fn date(
        &mut self,
        user: &User,
        written: Option<&str>,
        parse: fn(&str, Tz) -> std::result::Result<Timestamp, Refusal>,
    ) -> Option<Option<Timestamp>> {
        let date =
            Some(written?.trim()).filter(|text| !text.is_empty()).map(|text| parse(text, self.tx.zone));
        date.transpose()
            .map_err(|refusal| self.faults.push(format!("user \"{}\": {refusal}", user.username)))
            .ok()
    }

    /// Anyone can register a username, so it alone does not say that an account is the entry's.
    fn whom(&mut self, user: &User) -> Result<Option<PersonId>> {
        if user.federation_id.is_some() {
            return Ok(user.federation_id.clone());
        }
        let found =
            self.tx.account(user.username.as_str())?.map(|(id, _)| self.tx.known_person(&id)).transpose()?;
        let Some(found) = found.filter(|own| own.username == user.username) else {
            return crate::new_federation_id().map(Some);
        };
        if found.email == user.email || self.tx.is_from_catalog(&found.id)? {
            return Ok(Some(found.id));
        }
        self.faults.push(format!(
            "user \"{}\": that name belongs to an account that no catalog made, with the address {}; \
             choose another username or, if it is the same person, add federation_id = \"{}\"",
            user.username, found.email, found.id
        ));
        Ok(None)
    }

    /// After all people, since a manager may come later in the file.
    pub(super) fn manager(&mut self, user: &User) -> Result<()> {
        let (Some(written), Some((id, _))) = (&user.manager, self.tx.account(user.username.as_str())?) else {
            return Ok(());
        };
        let place = format!("user \"{}\"", user.username);
        let manager = self.people(&place, &written.parse().ok(), "the manager")?.pop();
        match self.tx.set_manager(self.actor, &id, manager.as_ref()) {
            Err(Error::Refused(refusal)) => self.faults.push(format!("{place}: {refusal}")),
            Ok(false) => {}
            Ok(true) => match self
                .changes
                .iter_mut()
                .find(|own| own.kind == "user" && own.id == user.username.as_str())
            {
                Some(change) => change.keys.iter_mut().for_each(|keys| keys.push("manager".to_owned())),
                None => self.changes.push(Change {
                    kind: "user",
                    id: user.username.to_string(),
                    keys: Some(vec!["manager".to_owned()]),
                }),
            },
            Err(failed) => return Err(failed),
        }
        Ok(())
    }

    pub(super) fn group(&mut self, written: &Group) -> Result<()> {
        let before = self.tx.group(&written.id)?;
        let place = format!("group \"{}\"", written.id);
        let members = match &written.members {
            Some(members) => BTreeSet::from_iter(self.people(&place, members, "a member")?),
            None => before.as_ref().and_then(|own| own.members.clone()).unwrap_or_default(),
        };
        let group = Group { members: Some(members), ..written.clone() };
        match self.tx.save_group(self.actor, &group) {
            Err(Error::Refused(refusal)) => self.faults.push(format!("{place}: {refusal}")),
            saved => saved?,
        }
        self.note(("group", group.id.as_str()), before.as_ref(), &group, &[])
    }

    /// Their federation ids. Someone who does not exist is a fault.
    pub(super) fn people<'a>(
        &mut self,
        place: &str,
        written: impl IntoIterator<Item = &'a PersonId>,
        part: &str,
    ) -> Result<Vec<PersonId>> {
        let mut found = Vec::new();
        for name in written {
            match self.tx.identify(name.as_str())? {
                Some(id) => found.push(id),
                None => self.faults.push(format!("{place}: there is no user \"{name}\" to be {part}")),
            }
        }
        Ok(found)
    }
}
