//! Accounts: their making, their profile and their password.

use placet_domain::people::person::{Email, Language, Person};
use placet_domain::sign_in::link::{Link, Purpose};
use placet_domain::sign_in::means_change::Kind;
use placet_domain::sign_in::session::Session;
use placet_domain::text::Name;
use placet_domain::{Actor, LinkId, PersonId, Refusal, SessionId, UpstreamId};
use serde_json::json;

use crate::db::transaction::Tx;
use crate::{Arrival, NewPasskey, Result, Store};

#[derive(Debug)]
pub struct ProfileChange {
    pub name: Option<Name>,
    pub language: Option<Language>,
    /// It only gets a mail: the address changes when the person confirms.
    pub email: Option<Email>,
}

impl Tx<'_> {
    /// Whoever knew the old one is signed out.
    fn replace_password(&mut self, person: &Person, hash: &str, except: Option<&SessionId>) -> Result<()> {
        self.require_own_password(&person.id)?;
        let actor = Actor::Person(person.clone());
        self.end_sessions_of(&actor, &person.id, except)?;
        self.tell_of_means(&person.id, Kind::PasswordSet, "")?;
        self.set_password(&person.id, Some(hash))?;
        self.audit(&actor, "password.changed", &person.id, json!({}))
    }

    fn create_account(&mut self, person: &Person) -> Result<()> {
        self.lock_installation()?;
        self.save_person(person)?;
        self.audit(&Actor::Person(person.clone()), "person.registered", &person.id, json!({}))
    }
}

impl Store {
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

    /// `usable` is as for [`Self::unlink_identity`].
    pub fn remove_password(&self, session: &Session, usable: &[UpstreamId]) -> Result<()> {
        let (person, actor) = (&session.person.id, Actor::Person(session.person.clone()));
        self.write(|tx| {
            tx.require_live(session)?;
            tx.require_own_password(person)?;
            tx.tell_of_means(person, Kind::PasswordRemoved, "")?;
            tx.set_password(person, None)?;
            tx.require_way_in(person, usable)?;
            tx.void_links(&session.person)?;
            tx.end_sessions_of(&actor, person, Some(&session.id))?;
            tx.audit(&actor, "password.removed", person, json!({}))
        })
    }

    /// Follows a link that opens an account with a passkey in place of a password, and signs the person in.
    pub fn activate_with_passkey(
        &self,
        id: &LinkId,
        new: &NewPasskey<'_>,
        arrival: &Arrival<'_>,
    ) -> Result<()> {
        self.open_account(id, arrival, |tx, person, purpose| {
            // A mailbox alone must not get past a second factor.
            let own = tx.usable_credentials(&person.id)?;
            let has_other_way = own.has_password && (purpose != Purpose::Reopen || own.directory.is_some());
            if !purpose.opens_account() || has_other_way || own.has_second_factor() {
                return Err(Refusal::LinkSpent.into());
            }
            tx.insert_passkey(person, new).map(drop)
        })
    }

    /// Follows a link that activates or creates an account, and signs the person in.
    pub fn activate(&self, id: &LinkId, password_hash: Option<&str>, arrival: &Arrival<'_>) -> Result<()> {
        self.open_account(id, arrival, |tx, person, purpose| match (purpose, password_hash) {
            (Purpose::Verify { .. }, None) => Ok(()),
            (Purpose::Activate { .. } | Purpose::Register { .. }, Some(hash))
                if tx.set_first_password(&person.id, hash)? =>
            {
                Ok(())
            }
            (Purpose::Reopen, Some(hash)) => tx.replace_password(person, hash, None),
            _ => Err(Refusal::LinkSpent.into()),
        })
    }

    fn open_account(
        &self,
        id: &LinkId,
        arrival: &Arrival<'_>,
        give_way_in: impl Fn(&mut Tx<'_>, &Person, Purpose) -> Result<()>,
    ) -> Result<()> {
        self.write(|tx| {
            let Link { person, purpose, .. } = tx.spend_link(id)?;
            if let Some(newcomer) = purpose.newcomer() {
                tx.create_account(newcomer)?;
            }
            give_way_in(tx, &person, purpose)?;
            tx.audit(&Actor::Person(person.clone()), "account.activated", &person.id, json!({}))?;
            tx.start_confirmed_session(&person.id, arrival)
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
            let Some(email) = change.email.clone().filter(|email| *email != before.email) else {
                return Ok(());
            };
            tx.owner_refuses(&Person { email: email.clone(), ..after.clone() })?.map_or(Ok(()), Err)?;
            tx.mail_link(actor, &after, &Purpose::ConfirmEmail { email })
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
            tx.tell_of_means(&person.id, Kind::AddressChanged, email.as_str())?;
            tx.save_person(&Person { email, ..person.clone() })?;
            tx.audit(actor, "email.changed", &person.id, json!({}))
        })
    }
}
