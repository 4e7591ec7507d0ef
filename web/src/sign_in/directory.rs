//! Having a directory check a password. Placet passes it on, and keeps nothing of it.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::time::Duration;

use placet_domain::PersonId;
use placet_domain::people::link::Standing;
use placet_domain::sign_in::identity::Mishap;
use placet_federation::ldap::{Connection, Verdict};
use placet_store::DirectoryAccount;
use tokio::time::{Instant, timeout_at};

use super::password::Outcome;
use crate::{App, Result};

const TIMEOUT: Duration = Duration::from_secs(5);

/// One check at a time for each person. Each counts as wrong until it is over, so several would pause them.
#[derive(Default)]
pub struct Checks(Mutex<HashMap<PersonId, Weak<tokio::sync::Mutex<()>>>>);

impl Checks {
    fn of(&self, person: &PersonId) -> Arc<tokio::sync::Mutex<()>> {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        all.retain(|_, own| own.strong_count() > 0);
        let own = all.get(person).and_then(Weak::upgrade).unwrap_or_default();
        all.insert(person.clone(), Arc::downgrade(&own));
        own
    }
}

pub async fn check(app: &App, account: &DirectoryAccount, given: &str) -> Result<Outcome> {
    let DirectoryAccount { person, link, directory, .. } = account;
    if given.is_empty() || link.standing == Standing::Vanished {
        return Ok(Outcome::Wrong);
    }
    let down = |cause: &dyn std::fmt::Display| {
        tracing::warn!(directory = %directory.id, %cause, "a directory could not check a password");
        Ok(Outcome::Failed(Mishap::DirectoryDown))
    };
    let (store, deadline, lock) = (&app.store, Instant::now() + TIMEOUT, app.0.directory_checks.of(person));
    let own_password =
        app.keys.master.open_bind_password(&directory.id, account.sealed_password.as_deref())?;
    let find = async {
        let alone = lock.lock().await;
        let mut server = Connection::open(directory, &own_password).await?;
        server.find(link, store.now()).await.map(|found| (alone, server, found))
    };
    let (_alone, mut server, (dn, entry)) = match timeout_at(deadline, find).await {
        Ok(Ok((alone, server, Some(found)))) => (alone, server, found),
        Ok(Ok((.., None))) => return Ok(Outcome::Wrong),
        Ok(Err(cause)) => return down(&cause),
        Err(late) => return down(&late),
    };
    if let Some(until) = store.begin_guess(account)? {
        return Ok(Outcome::Paused(until));
    }
    let mishap = match timeout_at(deadline.max(Instant::now() + TIMEOUT / 2), server.bind(&dn, given)).await {
        Ok(Ok(Verdict::Right)) => {
            store.accept_guess(person)?;
            // OpenLDAP lets an account bind whatever its `shadowExpire` says.
            let is_in_use = entry.account.is_active() && store.person(person)?.active;
            return Ok(if is_in_use {
                Outcome::Right(person.clone(), String::new())
            } else {
                Outcome::Failed(Mishap::Disabled)
            });
        }
        Ok(Ok(verdict @ (Verdict::Wrong | Verdict::Locked))) => {
            let is_locked = verdict == Verdict::Locked;
            store.refuse_guess(person, is_locked)?;
            return Ok(if is_locked && directory.tells_lockout {
                Outcome::Failed(Mishap::AccountLocked)
            } else {
                Outcome::Wrong
            });
        }
        Ok(Ok(Verdict::Expired)) => Mishap::PasswordExpired,
        Ok(Ok(Verdict::Disabled)) => Mishap::Disabled,
        Ok(Ok(Verdict::Restricted)) => Mishap::AccountRestricted,
        Ok(Err(cause)) => return down(&cause),
        Err(late) => return down(&late),
    };
    store.take_back_guess(person)?;
    Ok(Outcome::Failed(mishap))
}
