//! Counts the passwords that go to a directory, to stay short of its lockout.

use placet_domain::sign_in::session::{Failures, Lockout};
use placet_domain::{Actor, PersonId, Timestamp};
use serde_json::json;

use crate::db::transaction::Hold;
use crate::{DirectoryAccount, Result, Store};

/// By person, since they have several names.
pub(super) fn key_of(person: &PersonId) -> String {
    format!("directory:{person}")
}

fn pause(failures: Failures, lockout: Option<Lockout>, now: Timestamp) -> Option<Timestamp> {
    failures.paused_until(now).max(lockout.and_then(|own| own.paused_until(failures, now)))
}

impl Store {
    pub fn guesses_paused_until(&self, account: &DirectoryAccount) -> Result<Option<Timestamp>> {
        self.read(|tx| {
            Ok(tx.failures(&key_of(&account.person))?.and_then(|own| pause(own, account.lockout, tx.now)))
        })
    }

    /// Counts a password as wrong before the directory sees it, so that guesses side by side cannot pass the limit.
    /// Gives the end of the pause instead, if there is one.
    pub fn begin_guess(&self, account: &DirectoryAccount) -> Result<Option<Timestamp>> {
        let (key, lockout) = (key_of(&account.person), account.lockout);
        self.write(|tx| {
            tx.hold(&key, Hold::Alone)?;
            match tx.failures(&key)? {
                Some(own) if let Some(until) = pause(own, lockout, tx.now) => return Ok(Some(until)),
                // The directory has forgotten them by now.
                Some(own) if lockout.is_some_and(|limit| limit.is_near(own)) => tx.forget_failures(&key)?,
                _ => {}
            }
            tx.count_failure(&key).map(|()| None)
        })
    }

    /// A password from before the directory goes, or it would work again once that is disabled.
    pub fn accept_guess(&self, person: &PersonId) -> Result<()> {
        self.write(|tx| tx.forget_failures(&key_of(person)).and_then(|()| tx.set_password(person, None)))
    }

    /// For a password that was right, and still did not get them in. The directory forgets no earlier ones then.
    pub fn take_back_guess(&self, person: &PersonId) -> Result<()> {
        self.write(|tx| tx.take_back_failure(&key_of(person)))
    }

    pub fn refuse_guess(&self, person: &PersonId, is_locked: bool) -> Result<()> {
        let action = if is_locked { "password.locked" } else { "password.refused" };
        self.write(|tx| tx.audit(&Actor::System, action, person, json!({})))
    }
}
