//! TOTP secrets and recovery codes.

use diesel::prelude::*;
use placet_domain::assurance::Assurance;
use placet_domain::permission::Action;
use placet_domain::sign_in::session::Session;
use placet_domain::{Actor, Level, PersonId, Timestamp};
use serde_json::json;

use crate::db::schema::{recovery_codes, sessions, totp_secrets as secrets};
use crate::db::transaction::Tx;
use crate::{Result, Store};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CodeCheck {
    Right,
    Wrong,
    Paused(Timestamp),
}

/// A secret whose first code has just been checked.
pub struct Enrolment<'a> {
    pub sealed: &'a str,
    pub step: i64,
    pub recovery_hashes: &'a [String],
}

fn throttle_key(person: &PersonId) -> String {
    format!("totp {person}")
}

impl Tx<'_> {
    /// The sealed secret and the last step used, if the person has ever had a secret.
    pub(crate) fn totp(&mut self, person: &PersonId) -> Result<Option<(Option<String>, i64)>> {
        Ok(secrets::table
            .find(person.as_str())
            .select((secrets::sealed, secrets::last_step))
            .first(self.conn)
            .optional()?)
    }

    pub(crate) fn set_totp(&mut self, person: &PersonId, sealed: Option<&str>, step: i64) -> Result<()> {
        diesel::delete(secrets::table.find(person.as_str())).execute(self.conn)?;
        diesel::delete(recovery_codes::table.filter(recovery_codes::person_id.eq(person.as_str())))
            .execute(self.conn)?;
        let row =
            (secrets::person_id.eq(person.as_str()), secrets::sealed.eq(sealed), secrets::last_step.eq(step));
        diesel::insert_into(secrets::table).values(row).execute(self.conn)?;
        self.forget_failures(&throttle_key(person))
    }
}

impl Store {
    pub fn sealed_totp(&self, person: &PersonId) -> Result<Option<String>> {
        self.read(|tx| Ok(tx.totp(person)?.and_then(|(sealed, _)| sealed)))
    }

    /// `step` is the time step whose code was given, if any; `recovery_hash` is the same input taken as a
    /// recovery code. Under the person's lock, each works once, and guesses cannot outrun the throttle.
    pub fn use_code(&self, person: &PersonId, step: Option<i64>, recovery_hash: &str) -> Result<CodeCheck> {
        self.write(|tx| {
            tx.lock_person(person)?;
            let (key, actor) = (throttle_key(person), Actor::System);
            if let Some(until) = tx.paused_until(&key)? {
                return Ok(CodeCheck::Paused(until));
            }
            let step = step.unwrap_or(0);
            let unused = secrets::table.find(person.as_str()).filter(secrets::last_step.lt(step));
            if diesel::update(unused).set(secrets::last_step.eq(step)).execute(tx.conn)? == 0 {
                if diesel::delete(recovery_codes::table.find((person.as_str(), recovery_hash)))
                    .execute(tx.conn)?
                    == 0
                {
                    tx.count_failure(&key)?;
                    return tx.audit(&actor, "code.refused", person, json!({})).map(|()| CodeCheck::Wrong);
                }
                tx.audit(&actor, "recovery-code.used", person, json!({}))?;
            }
            tx.forget_failures(&key).map(|()| CodeCheck::Right)
        })
    }

    /// A password sign-in has thereby shown its second factor. Other sign-ins, which have not, end.
    pub fn enrol_totp(&self, session: &Session, enrolment: &Enrolment<'_>) -> Result<()> {
        let (person, actor) = (&session.person.id, Actor::Person(session.person.clone()));
        self.write(|tx| {
            tx.require_live(session)?;
            tx.end_sessions_of(&actor, person, Some(&session.id))?;
            tx.set_totp(person, Some(enrolment.sealed), enrolment.step)?;
            for hash in enrolment.recovery_hashes {
                let row = (recovery_codes::person_id.eq(person.as_str()), recovery_codes::code_hash.eq(hash));
                diesel::insert_into(recovery_codes::table).values(row).execute(tx.conn)?;
            }
            if session.assurance == Assurance::password() {
                let fields = (
                    sessions::level.eq(Level::TWO_FACTORS.number()),
                    sessions::methods.eq(Assurance::two_factors().methods.join(" ")),
                );
                diesel::update(sessions::table.find(session.id.as_str())).set(fields).execute(tx.conn)?;
            }
            tx.audit(&actor, "totp.enrolled", person, json!({}))
        })
    }

    /// By the person, or by an administrator for someone who has lost their device, whose sign-ins then end.
    pub fn remove_totp(&self, actor: &Actor, person: &PersonId) -> Result<()> {
        actor.require(Action::ManageSignIns(person))?;
        self.write(|tx| {
            tx.lock_person(person)?;
            tx.set_totp(person, None, 0)?;
            if actor.person() != Some(person) {
                tx.end_sessions_of(actor, person, None)?;
            }
            tx.audit(actor, "totp.removed", person, json!({}))
        })
    }
}
