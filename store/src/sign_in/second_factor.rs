//! TOTP secrets, recovery codes, and an administrator's reset.

use diesel::dsl::exists;
use diesel::prelude::*;
use placet_domain::assurance::Assurance;
use placet_domain::permission::Action;
use placet_domain::sign_in::link::Purpose;
use placet_domain::sign_in::means_change::Kind;
use placet_domain::sign_in::session::Session;
use placet_domain::{Actor, PersonId, Refusal, Timestamp};
use serde_json::json;

use crate::db::schema::{passkeys, recovery_codes, totp_secrets as secrets};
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
        let row =
            (secrets::person_id.eq(person.as_str()), secrets::sealed.eq(sealed), secrets::last_step.eq(step));
        diesel::insert_into(secrets::table).values(row).execute(self.conn)?;
        self.forget_failures(&throttle_key(person))
    }

    pub(super) fn set_recovery_codes(&mut self, person: &PersonId, hashes: &[String]) -> Result<()> {
        diesel::delete(recovery_codes::table.filter(recovery_codes::person_id.eq(person.as_str())))
            .execute(self.conn)?;
        for hash in hashes {
            let row = (recovery_codes::person_id.eq(person.as_str()), recovery_codes::code_hash.eq(hash));
            diesel::insert_into(recovery_codes::table).values(row).execute(self.conn)?;
        }
        Ok(())
    }

    /// They go with the last second factor that they could stand in for.
    pub(super) fn drop_idle_recovery_codes(&mut self, person: &PersonId) -> Result<()> {
        if self.credentials(person)?.has_second_factor() {
            Ok(())
        } else {
            self.set_recovery_codes(person, &[])
        }
    }
}

impl Store {
    pub fn sealed_totp(&self, person: &PersonId) -> Result<Option<String>> {
        self.read(|tx| Ok(tx.totp(person)?.and_then(|(sealed, _)| sealed)))
    }

    /// Every password sign-in asks, so it is one statement.
    pub fn has_second_factor(&self, person: &PersonId) -> Result<bool> {
        let totp = secrets::table.find(person.as_str()).filter(secrets::sealed.is_not_null());
        let passkey = passkeys::table.filter(passkeys::person_id.eq(person.as_str()));
        self.look_up(|tx| Ok(diesel::select(exists(totp).or(exists(passkey))).get_result(tx.conn)?))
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
            tx.tell_of_means(person, Kind::AuthenticatorAdded, "")?;
            tx.set_totp(person, Some(enrolment.sealed), enrolment.step)?;
            tx.set_recovery_codes(person, enrolment.recovery_hashes)?;
            if session.assurance == Assurance::password() {
                tx.raise_session(session, &Assurance::two_factors())?;
            }
            tx.audit(&actor, "totp.enrolled", person, json!({}))
        })
    }

    /// By the person, or by an administrator for someone who has lost their device, whose sign-ins then end.
    pub fn remove_totp(&self, actor: &Actor, person: &PersonId) -> Result<()> {
        actor.require(Action::ManageSignIns(person))?;
        self.write(|tx| {
            tx.lock_person(person)?;
            if tx.credentials(person)?.has_totp {
                tx.tell_of_means(person, Kind::AuthenticatorRemoved, "")?;
            }
            tx.set_totp(person, None, 0)?;
            tx.drop_idle_recovery_codes(person)?;
            if actor.person() != Some(person) {
                tx.end_sessions_of(actor, person, None)?;
            }
            tx.audit(actor, "totp.removed", person, json!({}))
        })
    }

    /// For someone who has lost their devices: the authenticator, the passkeys and the recovery codes go, and so do their sign-ins.
    pub fn reset_second_factors(&self, actor: &Actor, person: &PersonId) -> Result<()> {
        actor.require(Action::Administer)?;
        // One's own go through the account page, which asks for a recent and strong sign-in.
        if actor.person() == Some(person) {
            return Err(Refusal::NotAllowed.into());
        }
        self.write(|tx| {
            tx.lock_person(person)?;
            let own = tx.person(person)?.ok_or(Refusal::NoSuchUser)?;
            let before = tx.credentials(person)?;
            if before.has_second_factor() {
                tx.tell_of_means(person, Kind::Reset, "")?;
            }
            tx.set_totp(person, None, 0)?;
            tx.set_recovery_codes(person, &[])?;
            let passkeys = tx.delete_passkeys(person)?;
            tx.end_sessions_of(actor, person, None)?;
            if before.has_totp {
                tx.audit(actor, "totp.removed", person, json!({}))?;
            }
            // The operator hands a link over instead.
            let can_be_mailed = own.active && own.email.is_real() && *actor != Actor::Operator;
            if can_be_mailed && passkeys > 0 && !tx.usable_credentials(person)?.has_way_in() {
                tx.mail_link(actor, &own, &Purpose::Invite)?;
            }
            tx.audit(actor, "second-factors.reset", person, json!({ "passkeys": passkeys }))
        })
    }

    pub fn renew_recovery_codes(&self, session: &Session, hashes: &[String]) -> Result<()> {
        let person = &session.person.id;
        self.write(|tx| {
            tx.require_live(session)?;
            if !tx.credentials(person)?.has_second_factor() {
                return Err(Refusal::NotAllowed.into());
            }
            tx.tell_of_means(person, Kind::RecoveryCodesRenewed, "")?;
            tx.set_recovery_codes(person, hashes)?;
            tx.audit(&Actor::Person(session.person.clone()), "recovery-codes.renewed", person, json!({}))
        })
    }
}
