//! A person's own profile, and the one-time links that are mailed about it.

use diesel::prelude::*;
use placet_domain::link::{Link, MOST_PER_HOUR, Purpose};
use placet_domain::person::{Email, Language, Person};
use placet_domain::process::ProcessKind;
use placet_domain::text::Name;
use placet_domain::{Actor, LinkId, PersonId, Refusal, Span};
use serde_json::json;

use crate::schema::mailed_links as links;
use crate::transaction::Tx;
use crate::{Browser, Result, Store, new_id};

#[derive(Debug)]
pub struct ProfileChange {
    pub name: Option<Name>,
    pub language: Option<Language>,
    /// It only gets a mail: the address changes when the person confirms.
    pub email: Option<Email>,
}

impl Tx<'_> {
    pub fn mail_link(&mut self, actor: &Actor, person: &PersonId, purpose: &Purpose) -> Result<()> {
        let recent = links::table
            .filter(links::person_id.eq(person.as_str()))
            .filter(links::created_at.gt((self.now + Span::hours(-1)).millis()));
        if recent.count().get_result::<i64>(self.conn)? >= MOST_PER_HOUR {
            return Err(Refusal::TooManyMails.into());
        }
        let id = new_id();
        let row = (
            links::id.eq(&id),
            links::person_id.eq(person.as_str()),
            links::purpose.eq(serde_json::to_string(purpose)?),
            links::created_at.eq(self.now.millis()),
        );
        diesel::insert_into(links::table).values(row).execute(self.conn)?;
        self.audit(actor, "link.made", person, json!({ "link": id, "purpose": json!(purpose)["kind"] }))?;
        self.wake(&ProcessKind::AccountMail.of(&id))
    }

    /// `None` once it has been used or has expired.
    pub fn link(&mut self, id: &LinkId) -> Result<Option<Link>> {
        let unused = links::table.find(id.as_str()).filter(links::used_at.is_null());
        let row: Option<(String, String, i64)> = unused
            .select((links::person_id, links::purpose, links::created_at))
            .first(self.conn)
            .optional()?;
        let Some((person, purpose, created_at)) = row else { return Ok(None) };
        let link = Link {
            id: id.clone(),
            person: self.known_person(&person.parse()?)?,
            purpose: serde_json::from_str(&purpose)?,
            created_at: created_at.into(),
        };
        Ok(Some(link).filter(|link| self.now < link.expires_at() && link.person.active))
    }

    /// Spends it, and with it the person's other links: they went to an address or an account as it was before.
    fn spend_link(&mut self, id: &LinkId) -> Result<Link> {
        let person = self.link(id)?.ok_or(Refusal::LinkSpent)?.person.id;
        self.lock_person(&person)?;
        let link = self.link(id)?.ok_or(Refusal::LinkSpent)?;
        let unused =
            links::table.filter(links::person_id.eq(person.as_str())).filter(links::used_at.is_null());
        diesel::update(unused).set(links::used_at.eq(self.now.millis())).execute(self.conn)?;
        Ok(link)
    }
}

impl Store {
    pub fn link(&self, id: &LinkId) -> Result<Option<Link>> {
        self.read(|tx| tx.link(id))
    }

    pub fn change_profile(&self, actor: &Actor, change: ProfileChange) -> Result<()> {
        let id = actor.person().ok_or(Refusal::UserTokenNeeded)?;
        self.write(|tx| {
            tx.lock_person(id)?;
            let before = tx.known_person(id)?;
            let after = Person {
                name: change.name.unwrap_or(before.name.clone()),
                language: change.language.or(before.language),
                ..before.clone()
            };
            if after != before {
                tx.save_person(&after)?;
                tx.audit(actor, "profile.changed", id, json!({}))?;
            }
            change
                .email
                .filter(|email| *email != before.email)
                .map_or(Ok(()), |email| tx.mail_link(actor, id, &Purpose::ConfirmEmail { email }))
        })
    }

    /// It takes the person's own sign-in as well as the link, so an application cannot take over an account.
    pub fn confirm_email(&self, actor: &Actor, id: &LinkId) -> Result<()> {
        self.write(|tx| {
            tx.lock_installation()?;
            let Link { mut person, purpose, .. } = tx.spend_link(id)?;
            let (Purpose::ConfirmEmail { email }, true) =
                (purpose, matches!(actor, Actor::Person(own) if own.id == person.id))
            else {
                return Err(Refusal::NotAllowed.into());
            };
            if person.username.as_str() == person.email.as_str() {
                person.username = email.as_str().parse()?;
            }
            tx.save_person(&Person { email, ..person.clone() })?;
            tx.audit(actor, "email.changed", &person.id, json!({}))
        })
    }

    /// Sets the first password and signs the person in.
    pub fn activate(&self, id: &LinkId, password_hash: &str, browser: &Browser<'_>) -> Result<()> {
        self.write(|tx| {
            let Link { person, purpose, .. } = tx.spend_link(id)?;
            if !matches!(purpose, Purpose::Activate { .. })
                || !tx.set_first_password(&person.id, password_hash)?
            {
                return Err(Refusal::LinkSpent.into());
            }
            tx.audit(&Actor::Person(person.clone()), "account.activated", &person.id, json!({}))?;
            tx.start_session(&person.id, browser)
        })
    }
}
