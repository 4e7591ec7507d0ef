//! Accounts: their making, their profile and password, and the one-time links that are mailed about them.

use diesel::prelude::*;
use placet_domain::journal::process::ProcessKind;
use placet_domain::people::person::{Email, Language, Person, Username};
use placet_domain::sign_in::link::{Link, MOST_PER_HOUR, Purpose};
use placet_domain::sign_in::session::Session;
use placet_domain::text::Name;
use placet_domain::{Actor, LinkId, PersonId, Refusal, SessionId, Span};
use serde_json::json;

use crate::db::query::new_id;
use crate::db::schema::mailed_links as links;
use crate::db::transaction::{Hold, Tx};
use crate::{Arrival, Error, Result, Store};

#[derive(Debug)]
pub struct ProfileChange {
    pub name: Option<Name>,
    pub language: Option<Language>,
    /// It only gets a mail: the address changes when the person confirms.
    pub email: Option<Email>,
}

impl Tx<'_> {
    pub(crate) fn mail_link(&mut self, actor: &Actor, person: &Person, purpose: &Purpose) -> Result<()> {
        let address =
            if let Purpose::ConfirmEmail { email } = purpose { email } else { &person.email }.as_str();
        self.hold(address, Hold::Alone)?;
        let own = links::table.filter(links::person_id.eq(person.id.as_str()).or(links::address.eq(address)));
        // By kind, or a stranger's registrations would use up the owner's password resets.
        let kind = format!("%\"kind\":{}%", json!(purpose)["kind"]);
        if own
            .filter(links::purpose.like(kind))
            .filter(links::created_at.gt((self.now - Span::hours(1)).millis()))
            .count()
            .get_result::<i64>(self.conn)?
            >= MOST_PER_HOUR
        {
            return Err(Refusal::TooManyMails.into());
        }
        let id = new_id();
        let row = (
            links::id.eq(&id),
            links::person_id.eq(person.id.as_str()),
            links::address.eq(address),
            links::purpose.eq(serde_json::to_string(purpose)?),
            links::created_at.eq(self.now.millis()),
        );
        diesel::insert_into(links::table).values(row).execute(self.conn)?;
        self.audit(actor, "link.made", &person.id, json!({ "link": id, "purpose": json!(purpose)["kind"] }))?;
        self.wake(&ProcessKind::AccountMail.of(&id))
    }

    /// For a stranger's request. It writes whether or not there is anything to mail, so that neither the
    /// answer nor its time tells.
    fn mail_discreetly(&mut self, to: Option<(&Person, &Purpose)>) -> Result<()> {
        match to.map(|(person, purpose)| self.mail_link(&Actor::System, person, purpose)) {
            None | Some(Err(Error::Refused(_))) => {
                self.audit(&Actor::System, "link.not-made", &"unknown", json!({}))
            }
            Some(made) => made,
        }
    }

    fn has_no_way_in(&mut self, person: &PersonId) -> Result<bool> {
        self.credentials(person).map(|own| !own.has_password && own.identities.is_empty())
    }

    /// `None` once it has been used or has expired.
    fn link(&mut self, id: &LinkId) -> Result<Option<Link>> {
        let unused = links::table.find(id.as_str()).filter(links::used_at.is_null());
        let row: Option<(String, String, i64)> = unused
            .select((links::person_id, links::purpose, links::created_at))
            .first(self.conn)
            .optional()?;
        let Some((person, purpose, created_at)) = row else { return Ok(None) };
        let purpose: Purpose = serde_json::from_str(&purpose)?;
        let person = match purpose.newcomer() {
            Some(newcomer) => newcomer.clone(),
            None => self.known_person(&person.parse()?)?,
        };
        if purpose == Purpose::Invite && !self.has_no_way_in(&person.id)? {
            return Ok(None);
        }
        let link = Link { id: id.clone(), person, purpose, created_at: created_at.into() };
        Ok(Some(link).filter(|link| self.now < link.expires_at() && link.person.active))
    }

    fn spend_link(&mut self, id: &LinkId) -> Result<Link> {
        self.lock_installation()?;
        let link = self.link(id)?.ok_or(Refusal::LinkSpent)?;
        self.void_links(&link.person).map(|()| link)
    }

    /// They went to an address or an account as it was before.
    pub(crate) fn void_links(&mut self, person: &Person) -> Result<()> {
        let own = links::table
            .filter(links::person_id.eq(person.id.as_str()).or(links::address.eq(person.email.as_str())));
        Ok(diesel::update(own.filter(links::used_at.is_null()))
            .set(links::used_at.eq(self.now.millis()))
            .execute(self.conn)
            .map(drop)?)
    }

    /// Whoever knew the old one is signed out.
    fn replace_password(&mut self, person: &Person, hash: &str, except: Option<&SessionId>) -> Result<()> {
        let actor = Actor::Person(person.clone());
        self.end_sessions_of(&actor, &person.id, except)?;
        self.set_password(&person.id, hash)?;
        self.audit(&actor, "password.changed", &person.id, json!({}))
    }

    fn create_account(&mut self, person: &Person) -> Result<()> {
        self.lock_installation()?;
        self.save_person(person)?;
        self.audit(&Actor::Person(person.clone()), "person.registered", &person.id, json!({}))
    }
}

impl Store {
    pub fn link(&self, id: &LinkId) -> Result<Option<Link>> {
        self.read(|tx| tx.link(id))
    }

    /// Mails the newcomer in `purpose` their link, or the owner of that address word that they have an account.
    pub fn register(&self, purpose: &Purpose) -> Result<()> {
        let newcomer = purpose.newcomer().ok_or(Refusal::NotAllowed)?;
        self.write(|tx| match tx.account(newcomer.email.as_str())? {
            None => tx.mail_discreetly(Some((newcomer, purpose))),
            Some((owner, _)) => {
                let owner = tx.known_person(&owner)?;
                tx.mail_discreetly(Some((
                    &owner,
                    &Purpose::Exists { next: purpose.next().map(str::to_owned) },
                )))
            }
        })
    }

    /// Someone who signs in through others alone gets no link: their mailbox would become a weaker way in.
    pub fn request_reset(&self, name: &Username, next: Option<String>) -> Result<()> {
        self.write(|tx| {
            let person = match tx.account(name.as_str())? {
                Some((id, password)) if password.is_some() || tx.linked_identities(&id)?.is_empty() => {
                    tx.person(&id)?
                }
                _ => None,
            };
            tx.mail_discreetly(person.as_ref().zip(Some(&Purpose::Reset { next: next.clone() })))
        })
    }

    /// Mails someone whom an administrator has added a link to choose their password.
    pub fn invite(&self, actor: &Actor, id: &PersonId) -> Result<()> {
        actor.require(placet_domain::permission::Action::Administer)?;
        self.write(|tx| {
            let person = tx.active_person(id)?;
            // A link into an account that is in use must not lie in a mailbox for a week.
            let is_new = tx.has_no_way_in(id)?;
            tx.mail_link(
                actor,
                &person,
                &if is_new { Purpose::Invite } else { Purpose::Reset { next: None } },
            )
        })
    }

    /// It signs nobody in, so a second factor is still asked for.
    pub fn reset_password(&self, id: &LinkId, hash: &str, name_hashes: &[String]) -> Result<()> {
        self.write(|tx| {
            let Link { person, purpose: Purpose::Reset { .. } | Purpose::Invite, .. } = tx.spend_link(id)?
            else {
                return Err(Refusal::LinkSpent.into());
            };
            name_hashes.iter().try_for_each(|name| tx.forget_failures(name))?;
            tx.replace_password(&person, hash, None)
        })
    }

    pub fn change_password(&self, session: &Session, hash: &str) -> Result<()> {
        self.write(|tx| {
            tx.require_live(session)?;
            tx.replace_password(&session.person, hash, Some(&session.id))
                .and_then(|()| tx.void_links(&session.person))
        })
    }

    /// Follows a link that activates or creates an account, and signs the person in.
    pub fn activate(&self, id: &LinkId, password_hash: Option<&str>, arrival: &Arrival<'_>) -> Result<()> {
        self.write(|tx| {
            let Link { person, purpose, .. } = tx.spend_link(id)?;
            if let Some(newcomer) = purpose.newcomer() {
                tx.create_account(newcomer)?;
            }
            match (purpose, password_hash) {
                (Purpose::Verify { .. }, None) => {}
                (Purpose::Activate { .. } | Purpose::Register { .. }, Some(hash))
                    if tx.set_first_password(&person.id, hash)? => {}
                _ => return Err(Refusal::LinkSpent.into()),
            }
            tx.audit(&Actor::Person(person.clone()), "account.activated", &person.id, json!({}))?;
            tx.start_session(&person.id, arrival)
        })
    }

    /// For an identity whose provider has checked the address. Account, link and sign-in are made together.
    pub fn create_account(&self, person: &Person, arrival: &Arrival<'_>) -> Result<()> {
        self.write(|tx| tx.create_account(person).and_then(|()| tx.start_session(&person.id, arrival)))
    }

    pub fn change_profile(&self, actor: &Actor, change: ProfileChange) -> Result<()> {
        let id: &PersonId = actor.person().ok_or(Refusal::UserTokenNeeded)?;
        self.write(|tx| {
            tx.lock_person(id)?;
            let before = tx.known_person(id)?;
            let after = Person {
                name: change.name.clone().unwrap_or(before.name.clone()),
                language: change.language.or(before.language),
                ..before.clone()
            };
            if after != before {
                tx.save_person(&after)?;
                tx.audit(actor, "profile.changed", id, json!({}))?;
            }
            change
                .email
                .clone()
                .filter(|email| *email != before.email)
                .map_or(Ok(()), |email| tx.mail_link(actor, &after, &Purpose::ConfirmEmail { email }))
        })
    }

    /// It takes the person's own sign-in as well as the link, so an application cannot take over an account.
    pub fn confirm_email(&self, actor: &Actor, id: &LinkId) -> Result<()> {
        self.write(|tx| {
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
}
