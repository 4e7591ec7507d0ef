//! A directory's users.

use diesel::prelude::*;
use placet_domain::people::directory::{DirectoryUser, Lookup};
use placet_domain::people::leaver::Origin;
use placet_domain::people::person::{Email, Person};
use placet_domain::{Actor, PersonId, Refusal};

use super::Search;
use crate::access::Affected;
use crate::db::schema::people;
use crate::db::transaction::{Tx, repeatable};
use crate::people::PersonRow;
use crate::{Error, Result, Store};

const SCAN: i64 = 1000;

macro_rules! listed {
    () => {
        people::table.filter(people::left_directory.eq(false)).filter(people::erased_at.is_null())
    };
}

impl Tx<'_> {
    fn directory_page(
        &mut self,
        lookup: Option<&Lookup>,
        after: &str,
        skip: i64,
        most: i64,
    ) -> Result<Vec<DirectoryUser>> {
        type Entry = (Option<String>, Option<String>, i64, (Option<i64>, Option<String>));
        let columns = (
            PersonRow::as_select(),
            (
                people::external_id,
                people::directory_entry,
                people::created_at,
                (people::modified_at, people::awaited_manager),
            ),
        );
        let all = listed!()
            .filter(people::id.gt(after))
            .order(people::id)
            .offset(skip)
            .limit(most)
            .select(columns)
            .into_boxed();
        let rows: Vec<(PersonRow, Entry)> = match lookup {
            None => all,
            Some(Lookup::Id(id)) => all.filter(people::id.eq(id)),
            Some(Lookup::ExternalId(id)) => all.filter(people::external_id.eq(id)),
            Some(Lookup::Name(name)) => all.filter(people::username.eq(name).or(people::email.eq(name))),
        }
        .load(self.conn)?;
        let (rows, rest): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
        let user = |(person, (external_id, entry, at, (modified_at, awaited))): (Person, Entry)| {
            Ok(DirectoryUser {
                person,
                external_id,
                entry: entry.as_deref().map(serde_json::from_str).transpose()?,
                awaits_manager: awaited.is_some(),
                created_at: at.into(),
                modified_at: modified_at.unwrap_or(at).into(),
            })
        };
        self.people_from(rows)?.into_iter().zip(rest).map(user).collect()
    }

    fn directory_user(&mut self, id: &PersonId) -> Result<DirectoryUser> {
        Ok(self
            .directory_page(Some(&Lookup::Id(id.to_string())), "", 0, 1)?
            .pop()
            .ok_or(Refusal::NoSuchUser)?)
    }

    fn save_directory_user(
        &mut self,
        actor: &Actor,
        before: Option<&DirectoryUser>,
        mut user: DirectoryUser,
    ) -> Result<DirectoryUser> {
        let id = user.person.id.clone();
        // A directory knows nothing of the end date, and must not bring back someone who is past it.
        user.person.active &= !user.person.has_ended(self.now);
        self.release_names(actor, &user.person)?;
        self.give_way(before, &mut user)?;
        // A manager who has not been provisioned yet must not hold up the person.
        let named = user.person.manager.take();
        let manager = named.as_ref().map(|own| self.directory_manager(own.as_str())).transpose()?.flatten();
        let awaited = named.filter(|_| manager.is_none());
        user.person.manager = manager.filter(|manager| *manager != id);
        self.change_person(actor, before.map(|own| &own.person), &user.person)?;
        if !user.person.active {
            self.note_disabling(before.map(|own| &own.person), &id, Origin::Live)?;
        }
        self.save_directory_entry(&user, awaited.as_ref().map(PersonId::as_str))?;
        for report in self.link_reports(actor, &user)? {
            self.reassign(actor, Affected::RequestsOf(&report))?;
        }
        self.reassign_after(actor, before.map(|own| (&own.person, &user.person)))?;
        self.directory_user(&id)
    }

    /// Entra ID names a manager by Placet's id, and Okta by whatever its own source has.
    fn directory_manager(&mut self, named: &str) -> Result<Option<PersonId>> {
        for lookup in [Lookup::Id(named.to_owned()), Lookup::ExternalId(named.to_owned())] {
            if let [only] = &self.directory_page(Some(&lookup), "", 0, 2)?[..] {
                return Ok(Some(only.person.id.clone()));
            }
        }
        self.identify(named)
    }

    /// A name that is another's holds up no leaver. And a directory's people can share a mailbox: it stays the
    /// first one's address, and the others have none.
    fn give_way(&mut self, before: Option<&DirectoryUser>, user: &mut DirectoryUser) -> Result<()> {
        let person = &mut user.person;
        let mut other_with =
            |name: &str| Ok::<_, Error>(self.account(name)?.map(|(id, _)| id).filter(|id| *id != person.id));
        let (has_username, has_address) =
            (other_with(person.username.as_str())?, other_with(person.email.as_str())?);
        if let Some(before) = before.filter(|_| !person.active) {
            has_username.iter().for_each(|_| person.username = before.person.username.clone());
            has_address.iter().for_each(|_| person.email = before.person.email.clone());
        } else if let Some(other) =
            has_address.filter(|_| before.is_none_or(|own| !own.person.email.is_real()))
            && self.directory_user(&other).is_ok_and(|own| own.entry.is_some())
        {
            person.email = Email::none_for(&person.id)?;
        }
        Ok(())
    }

    /// The person here who has the new user's address, if the directory may take them over.
    fn adoptable(&mut self, actor: &Actor, new: &DirectoryUser) -> Result<Option<DirectoryUser>> {
        if !self.known_application(actor.technical()?)?.scim_adopts {
            return Ok(None);
        }
        let found = self.adoptable_people(&[new.person.email.as_str()])?.into_values().next();
        found.map(|id| self.directory_user(&id)).transpose()
    }

    /// Someone whom the directory has deleted gives up their names when it gives them to another.
    fn release_names(&mut self, actor: &Actor, newcomer: &Person) -> Result<()> {
        let names = [newcomer.username.as_str(), newcomer.email.as_str()];
        let holders = people::table.filter(people::username.eq_any(names).or(people::email.eq_any(names)));
        for id in holders
            .filter(people::left_directory)
            .filter(people::active.eq(false))
            .select(people::id)
            .load::<String>(self.conn)?
        {
            self.give_up_names(actor, &id.parse()?, |_| true)?;
        }
        Ok(())
    }
}

impl Store {
    pub fn directory_user(&self, actor: &Actor, id: &PersonId) -> Result<DirectoryUser> {
        self.read(|tx| tx.require_directory(actor).and_then(|()| tx.directory_user(id)))
    }

    /// One page, and how many there are in all. A filter that no index answers reads every person.
    pub fn directory_users(
        &self,
        actor: &Actor,
        search: &Search<'_, DirectoryUser>,
    ) -> Result<(Vec<DirectoryUser>, usize)> {
        self.snapshot(|tx| {
            tx.require_directory(actor)?;
            if search.wanted.is_none() {
                let total: i64 = listed!().count().get_result(tx.conn)?;
                return Ok((
                    tx.directory_page(None, "", search.skip.try_into()?, search.most.try_into()?)?,
                    total.try_into()?,
                ));
            }
            let (mut found, mut after) = (Default::default(), String::new());
            loop {
                let page = tx.directory_page(search.lookup.as_ref(), &after, 0, SCAN)?;
                let Some(last) = page.last() else { return Ok(found) };
                after = last.person.id.to_string();
                page.into_iter().for_each(|user| search.consider(user, &mut found));
            }
        })
    }

    pub fn add_directory_user(&self, actor: &Actor, user: DirectoryUser) -> Result<DirectoryUser> {
        self.provision(actor, |tx| tx.save_directory_user(actor, None, user.clone()))
    }

    /// `onto` writes what the directory has sent onto someone new, or onto the person who is here already.
    pub fn add_or_adopt_directory_user(
        &self,
        actor: &Actor,
        newcomer: &DirectoryUser,
        onto: impl Fn(&DirectoryUser) -> std::result::Result<DirectoryUser, Refusal>,
    ) -> Result<DirectoryUser> {
        let new = onto(newcomer)?;
        self.provision(actor, |tx| {
            let Some(before) = tx.adoptable(actor, &new)? else {
                return tx.save_directory_user(actor, None, new.clone());
            };
            tx.lock_person(&before.person.id)?;
            let mut after = onto(&before)?;
            // A first run says nothing new: it brings back no leaver, and removes no manager that it does not know.
            after.person.active &= before.person.active;
            after.person.manager = after.person.manager.or(before.person.manager.clone());
            tx.audit(actor, "person.adopted", &before.person.id, serde_json::json!({}))?;
            tx.save_directory_user(actor, Some(&before), after)
        })
    }

    pub fn change_directory_user(
        &self,
        actor: &Actor,
        id: &PersonId,
        change: impl FnOnce(&DirectoryUser) -> std::result::Result<DirectoryUser, Refusal>,
    ) -> Result<DirectoryUser> {
        let change = repeatable(change);
        self.provision(actor, |tx| {
            tx.lock_person(id)?;
            let before = tx.directory_user(id)?;
            tx.save_directory_user(actor, Some(&before), change(&before).ok_or(Refusal::ChangedMeanwhile)??)
        })
    }

    pub fn deactivate_directory_user(&self, actor: &Actor, id: &PersonId) -> Result<()> {
        let deactivated = |before: &DirectoryUser| {
            let mut after =
                DirectoryUser { person: Person { active: false, ..before.person.clone() }, ..before.clone() };
            after.entry.iter_mut().for_each(|entry| entry["active"] = false.into());
            Ok(after)
        };
        self.change_directory_user(actor, id, deactivated).map(drop)
    }

    /// The person leaves, and the directory no longer sees them. Their records stay until they are erased.
    pub fn remove_directory_user(&self, actor: &Actor, id: &PersonId) -> Result<()> {
        self.provision(actor, |tx| {
            let before = tx.directory_user(id)?;
            let person = Person { active: false, ..before.person.clone() };
            tx.save_directory_user(
                actor,
                Some(&before),
                DirectoryUser { person, external_id: None, entry: None, ..before },
            )?;
            tx.unlist_person(actor, id)
        })
    }
}
