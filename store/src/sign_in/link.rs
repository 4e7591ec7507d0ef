//! The one-time links that are mailed about an account.

use diesel::prelude::*;
use placet_domain::journal::process::ProcessKind;
use placet_domain::people::person::{Person, Username};
use placet_domain::permission::Action;
use placet_domain::sign_in::guards::Guards;
use placet_domain::sign_in::identity::Credentials;
use placet_domain::sign_in::link::{Link, MOST_PER_HOUR, Purpose};
use placet_domain::sign_in::session::Session;
use placet_domain::{Actor, LinkId, PersonId, Refusal, Span};
use serde_json::json;

use crate::db::query::new_id;
use crate::db::schema::mailed_links as links;
use crate::db::transaction::{Hold, Tx};
use crate::{Error, Result, Store};

impl Tx<'_> {
    pub(crate) fn mail_link(&mut self, actor: &Actor, person: &Person, purpose: &Purpose) -> Result<()> {
        let id = self.make_link(actor, person, purpose)?;
        self.wake(&ProcessKind::AccountMail.of(&id))
    }

    fn make_link(&mut self, actor: &Actor, person: &Person, purpose: &Purpose) -> Result<LinkId> {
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
            && *actor != Actor::Operator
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
        Ok(id.parse()?)
    }

    fn hand_over_link(&mut self, id: &PersonId, purpose: Purpose) -> Result<Link> {
        let person = self.active_person(id)?;
        let id = self.make_link(&Actor::Operator, &person, &purpose)?;
        Ok(Link { id, person, purpose, created_at: self.now })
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
        let is_overtaken = match purpose {
            Purpose::Invite => self.usable_credentials(&person.id)?.has_way_in(),
            Purpose::Reopen => self.credentials(&person.id)?.has_second_factor(),
            _ => false,
        };
        if is_overtaken {
            return Ok(None);
        }
        let link = Link { id: id.clone(), person, purpose, created_at: created_at.into() };
        Ok(Some(link).filter(|link| self.now < link.expires_at() && link.person.active))
    }

    pub(super) fn spend_link(&mut self, id: &LinkId) -> Result<Link> {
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

    /// Someone who has forgotten their password, or has never chosen one.
    pub fn request_reset(&self, name: &Username, next: Option<String>) -> Result<()> {
        self.request_link(name, |credentials, guards| {
            match credentials.link_to_get_in(guards, next.clone())? {
                Purpose::Invite => guards.allows_passwords().then(|| Purpose::Reset { next: next.clone() }),
                purpose => Some(purpose),
            }
        })
    }

    /// Someone who has lost their passkey. The link leads to the step that asks for a recovery code.
    pub fn request_recovery(&self, name: &Username, next: Option<String>) -> Result<()> {
        self.request_link(name, |credentials, _| {
            // A mailbox and a code would get past the directory. Its people can type the code after their password.
            (credentials.has_second_factor() && credentials.directory.is_none())
                .then(|| Purpose::Recover { next: next.clone() })
        })
    }

    fn request_link(
        &self,
        name: &Username,
        choose: impl Fn(&Credentials, Guards) -> Option<Purpose>,
    ) -> Result<()> {
        self.write(|tx| {
            let Some((id, _)) = tx.account(name.as_str())? else { return tx.mail_discreetly(None) };
            let (person, purpose) =
                (tx.known_person(&id)?, choose(&tx.usable_credentials(&id)?, tx.guards()?));
            tx.mail_discreetly(purpose.as_ref().map(|purpose| (&person, purpose)))
        })
    }

    /// Mails someone whom an administrator has added a link to choose their password or passkey.
    pub fn invite(&self, actor: &Actor, id: &PersonId) -> Result<()> {
        actor.require(Action::Administer)?;
        self.write(|tx| {
            let (person, guards) = (tx.active_person(id)?, tx.guards()?);
            if guards.allows_passwords() {
                tx.require_own_password(id)?;
            }
            // An administrator can also give a password to someone who has only a provider.
            let first_password = guards.allows_passwords().then_some(Purpose::Reset { next: None });
            let purpose = tx.usable_credentials(id)?.link_to_get_in(guards, None).or(first_password);
            tx.mail_link(actor, &person, &purpose.ok_or(Refusal::NoResetLink)?)
        })
    }

    /// Mails the second proof, at the person's own wish or as an administrator's invitation.
    pub fn invite_to_enrol(&self, actor: &Actor, id: &PersonId, next: Option<String>) -> Result<()> {
        actor.require(Action::ActFor(id))?;
        self.write(|tx| {
            let person =
                Some(tx.active_person(id)?).filter(|own| own.email.is_real()).ok_or(Refusal::NoAddress)?;
            tx.mail_link(actor, &person, &Purpose::Enrol { next: next.clone() })
        })
    }

    /// An invitation that is handed over and not mailed: to get in, or else to add a second factor.
    pub fn operators_invitation(&self, id: &PersonId) -> Result<Link> {
        self.write(|tx| {
            let own = tx.usable_credentials(id)?;
            let purpose = match (own.has_way_in(), own.has_second_factor()) {
                (true, _) => Purpose::Enrol { next: None },
                (false, true) => Purpose::Recover { next: None },
                (false, false) => Purpose::Invite,
            };
            tx.hand_over_link(id, purpose)
        })
    }

    /// The way back for someone whose second factors have been reset, also if their provider is down or their password forgotten.
    pub fn reopen_account(&self, id: &PersonId) -> Result<Link> {
        self.write(|tx| tx.hand_over_link(id, Purpose::Reopen))
    }

    /// The person's other links stay, since this proof may be for confirming a new address.
    pub fn confirm_sign_in(&self, session: &Session, id: &LinkId) -> Result<()> {
        self.write(|tx| {
            tx.require_live(session)?;
            let link = tx.link(id)?.ok_or(Refusal::LinkSpent)?;
            if !matches!(link.purpose, Purpose::Enrol { .. }) || link.person.id != session.person.id {
                return Err(Refusal::NotAllowed.into());
            }
            diesel::update(links::table.find(id.as_str()))
                .set(links::used_at.eq(tx.now.millis()))
                .execute(tx.conn)?;
            tx.mark_confirmed(&session.id)?;
            tx.audit(
                &Actor::Person(link.person),
                "session.confirmed",
                &session.person.id,
                json!({ "session": session.id }),
            )
        })
    }

    /// It signs nobody in: the recovery code is still to come.
    pub fn begin_recovery(&self, id: &LinkId) -> Result<()> {
        self.write(|tx| match tx.spend_link(id)?.purpose {
            Purpose::Recover { .. } => Ok(()),
            _ => Err(Refusal::LinkSpent.into()),
        })
    }
}
