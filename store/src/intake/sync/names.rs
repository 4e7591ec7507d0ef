//! Who gets which username and address. Each belongs to one person, and a directory is not as strict.

use std::collections::{HashMap, HashSet};

use diesel::prelude::*;
use placet_domain::catalog::directory::Field;
use placet_domain::intake::sync::account::Account;
use placet_domain::intake::sync::reading::Key;
use placet_domain::intake::sync::run::Note;
use placet_domain::people::link::Standing;
use placet_domain::{PersonId, Refusal};

use super::CHUNK;
use super::plan::Planner;
use super::step::Exceptions;
use crate::Result;
use crate::db::schema::{people, person_links as links};
use crate::db::transaction::Tx;

pub(super) struct Holder {
    id: PersonId,
    /// Whether SCIM has deleted them, or they are another directory's leaver.
    has_left: bool,
}

/// A name that someone has to give up.
pub(super) type Release = (PersonId, String);

enum Availability {
    Free,
    Released(Release),
    /// By another of this directory's people.
    Shared,
    Taken,
}

impl Tx<'_> {
    pub(super) fn name_holders(&mut self, names: &[&str]) -> Result<HashMap<String, Holder>> {
        let closed = links::table
            .filter(links::person_id.eq(people::id).and(links::standing.ne(<&str>::from(Standing::Active))));
        let holders = people::table.filter(people::username.eq_any(names).or(people::email.eq_any(names)));
        let columns = (
            people::id,
            people::username,
            people::email,
            people::active.eq(false).and(people::left_directory.or(diesel::dsl::exists(closed))),
        );
        let mut all = HashMap::new();
        for (id, username, email, has_left) in
            holders.select(columns).load::<(String, String, String, bool)>(self.conn)?
        {
            for name in [username, email] {
                all.insert(name, Holder { id: id.parse()?, has_left });
            }
        }
        Ok(all)
    }
}

impl Planner<'_, '_> {
    /// Also decides who is created: each active account that is nobody yet, and whose names allow it.
    pub fn settle_names(&mut self) -> Result<Vec<Release>> {
        let (mut claimed, mut releases) = (HashSet::new(), Vec::new());
        for chunk in self.changed()?.chunks(CHUNK) {
            let mut accounts = self.accounts(chunk)?;
            let subjects = &self.reading.subjects;
            accounts.retain(|(index, own)| {
                !subjects[*index].is_held && (own.is_active() || subjects[*index].person.is_some())
            });
            let holders =
                self.tx.name_holders(&Vec::from_iter(accounts.iter().flat_map(|(_, own)| own.names())))?;
            for (index, account) in &accounts {
                let mut availability = |name: Option<&str>| match name {
                    None => Ok(Availability::Free),
                    Some(name) if claimed.contains(&Key::of(name)) => Ok(Availability::Shared),
                    Some(name) => self.availability((*index, account), name, holders.get(name)),
                };
                let names = [
                    account.username.as_ref().map(|own| own.as_str()),
                    account.email.as_ref().map(|own| own.as_str()),
                ];
                let found = [availability(names[0])?, availability(names[1])?];
                if !self.accept(*index, account, &found)? {
                    continue;
                }
                for (name, availability) in names.into_iter().zip(found) {
                    match availability {
                        Availability::Shared | Availability::Taken => continue,
                        Availability::Released(release) => releases.push(release),
                        Availability::Free => {}
                    }
                    claimed.extend(name.map(Key::of));
                }
            }
        }
        Ok(releases)
    }

    fn availability(
        &mut self,
        (index, account): (usize, &Account),
        name: &str,
        holder: Option<&Holder>,
    ) -> Result<Availability> {
        let Some(holder) = holder.filter(|own| self.reading.subjects[index].person.as_ref() != Some(&own.id))
        else {
            return Ok(Availability::Free);
        };
        let theirs = self.subject_of(&holder.id);
        let gives_way = account.is_active()
            && theirs.map_or(Ok(holder.has_left), |own| self.gives_up(own, &holder.id, name))?;
        Ok(match theirs {
            _ if gives_way => Availability::Released((holder.id.clone(), name.to_owned())),
            Some(_) => Availability::Shared,
            None => Availability::Taken,
        })
    }

    /// A leaver does, and so does someone whom this run gives another name, as when two swap theirs.
    fn gives_up(&mut self, index: usize, person: &PersonId, name: &str) -> Result<bool> {
        if !self.is_active(index)? {
            return Ok(true);
        }
        let subject = &self.reading.subjects[index];
        let Some(packed) = subject.changed.as_ref().filter(|_| !subject.is_held) else { return Ok(false) };
        let owned =
            self.tx.person_links(&[person.as_str()])?.remove(person).map(|own| own.owns).unwrap_or_default();
        let after = packed.unpack()?.onto(&self.tx.known_person(person)?, &owned)?;
        Ok(after.username.as_str() != name && after.email.as_str() != name)
    }

    /// Notes what stands in the account's way, and says whether it is a person all the same.
    fn accept(
        &mut self,
        index: usize,
        account: &Account,
        [username, email]: &[Availability; 2],
    ) -> Result<bool> {
        let is_denied = |own: &Availability| matches!(own, Availability::Shared | Availability::Taken);
        let exceptions =
            Exceptions { username: is_denied(username), email: is_denied(email), kept: Vec::new() };
        let person = self.reading.subjects[index].person.clone();
        let (name, address) = (
            account.username.as_ref().map(ToString::to_string),
            account.email.as_ref().map(ToString::to_string).unwrap_or_default(),
        );
        let (fault, is_fatal) = match (name, email) {
            (None, _) if person.is_none() => (
                Some(Refusal::AttributeMissing { value: self.directory.sources(Field::Username).join(", ") }),
                true,
            ),
            (_, Availability::Taken) if person.is_none() => {
                (Some(Refusal::NotAdopted { value: address }), true)
            }
            (Some(value), _) if exceptions.username => (Some(Refusal::NameTaken { value }), person.is_none()),
            _ => (exceptions.email.then_some(Refusal::NameTaken { value: address }), false),
        };
        if let Some(fault) = fault.filter(|_| account.is_active()) {
            self.plan.report.add(Note::fault(&account.dn, person.as_ref(), fault));
        }
        if is_fatal {
            return Ok(false);
        }
        if person.is_none() {
            self.reading.subjects[index].person = Some(crate::new_federation_id()?);
            self.plan.uncreated.insert(index);
        }
        self.exceptions.extend((exceptions != Exceptions::default()).then_some((index, exceptions)));
        Ok(true)
    }
}
