//! A directory's users.

use diesel::prelude::*;
use placet_domain::people::directory::{DirectoryUser, Lookup};
use placet_domain::people::leaver::Origin;
use placet_domain::people::person::{Email, Person};
use placet_domain::{Actor, PersonId, Refusal};

use super::Search;
use crate::access::Affected;
use crate::db::schema::people;
use crate::db::transaction::Tx;
use crate::people::PersonRow;
use crate::{Result, Store};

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
        type Entry = (Option<String>, Option<String>, i64);
        let columns =
            (PersonRow::as_select(), (people::external_id, people::directory_entry, people::created_at));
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
            Some(Lookup::Name(name)) => all.filter(people::username.eq(name)),
        }
        .load(self.conn)?;
        let (rows, rest): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
        let user = |(person, (external_id, entry, at)): (Person, Entry)| {
            Ok(DirectoryUser {
                person,
                external_id,
                entry: entry.as_deref().map(serde_json::from_str).transpose()?,
                created_at: at.into(),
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
        self.release_names(actor, &user.person)?;
        // A manager who has not been provisioned yet must not hold up the person.
        let manager =
            user.person.manager.as_ref().map(|own| self.identify(own.as_str())).transpose()?.flatten();
        user.person.manager = manager.filter(|manager| *manager != id);
        self.change_person(actor, before.map(|own| &own.person), &user.person)?;
        if !user.person.active {
            self.note_disabling(before.map(|own| &own.person), &id, Origin::Live)?;
        }
        self.save_directory_entry(&user)?;
        match before
            .map(|own| (own.person.active, user.person.active, own.person.manager != user.person.manager))
        {
            Some((false, true, _)) => self.reassign(actor, Affected::All)?,
            Some((true, false, _)) => self.reassign(actor, Affected::Awaiting(&id))?,
            Some((.., true)) => self.reassign(actor, Affected::RequestsOf(&id))?,
            _ => {}
        }
        self.directory_user(&id)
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
            let former = self.known_person(&id.parse()?)?;
            let email = Email::none_for(&crate::new_federation_id()?)?;
            self.change_person(
                actor,
                Some(&former),
                &Person { username: email.as_str().parse()?, email, ..former.clone() },
            )?;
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
        self.provision(actor, |tx| tx.save_directory_user(actor, None, user))
    }

    pub fn change_directory_user(
        &self,
        actor: &Actor,
        id: &PersonId,
        change: impl FnOnce(&DirectoryUser) -> std::result::Result<DirectoryUser, Refusal>,
    ) -> Result<DirectoryUser> {
        self.provision(actor, |tx| {
            tx.lock_person(id)?;
            let before = tx.directory_user(id)?;
            tx.save_directory_user(actor, Some(&before), change(&before)?)
        })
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
