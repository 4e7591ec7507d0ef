//! Signing in to Placet and out of it. Every means ends in [`conclude`].
//!
//! The query of `/login` goes along through every step: `next` (where the person was going), `level`
//! (the assurance needed), `prompt` (sign in anew) and `attempt` (an unknown identity that waits to be linked).

pub mod account;
pub mod active;
pub mod admission;
mod attempt;
pub mod authenticator;
pub mod bearer;
pub mod card;
pub mod code;
pub mod directory;
pub mod hashing;
pub mod helpdesk;
pub mod link;
pub mod matching;
mod means;
pub mod oidc;
pub mod own_passkeys;
pub mod page;
pub mod passkey;
pub mod password;
pub mod pep;
pub mod proof;
pub mod registration;
pub mod saml;
pub mod sealed;
pub mod setup;
pub mod sign_out;
pub mod upstream;

use axum::response::Redirect;
use placet_domain::assurance::Assurance;
use placet_domain::people::person::Person;
use placet_domain::sign_in::identity::{Identity, Mishap};
use placet_domain::{Level, PersonId, Refusal};
use placet_federation::parameters::Parameters;
use placet_federation::secret;
use placet_store::Arrival;

use self::code::FirstFactor;
use crate::visitor::Cookie;
use crate::{App, Failure, Result, Visitor};

pub const PAGE: &str = "/login";

impl App {
    /// Only the configuration can turn them off, so this costs no query.
    fn takes_passwords(&self) -> bool {
        self.store.configured_guards().allows_passwords()
    }

    fn require_passwords(&self) -> Result<()> {
        if self.takes_passwords() { Ok(()) } else { Err(Refusal::PasswordsOff.into()) }
    }

    async fn hash_new_password(&self, password: &str, person: &Person) -> Result<String> {
        self.require_passwords()?;
        placet_domain::sign_in::password::check_new(password, person)?;
        self.0.hashing.in_turn(|_| Ok(placet_federation::password::hash(password)?)).await
    }
}

fn needed_level(query: &Parameters) -> Level {
    Level::parse(query.text("level")).unwrap_or_default()
}

/// Has `start` begin a session for this browser, gives it the cookie and sends it to `next`.
fn open_session(
    visitor: &Visitor,
    assurance: &Assurance,
    identities: &[Identity],
    next: Option<&str>,
    start: impl FnOnce(&Arrival<'_>) -> placet_store::Result<()>,
) -> Result {
    let token = begin_session(visitor, assurance, identities, start)?;
    Ok(Cookie::Session.set(&visitor.app, &token, Redirect::to(next.unwrap_or("/"))))
}

/// Gives the token for the session's cookie.
fn begin_session(
    visitor: &Visitor,
    assurance: &Assurance,
    identities: &[Identity],
    start: impl FnOnce(&Arrival<'_>) -> placet_store::Result<()>,
) -> Result<String> {
    let token = secret::token()?;
    start(&Arrival {
        token_hash: &secret::hash(&token),
        user_agent: &visitor.user_agent,
        current: visitor.session.as_ref(),
        assurance,
        identities,
    })?;
    Ok(token)
}

enum Proof {
    /// The hash that it was checked against.
    Password(String),
    Identity(Box<Identity>),
    /// Its id.
    Passkey(String),
}

/// The person has proved who they are. An identity that waited to be matched is linked in the same transaction.
fn conclude(
    visitor: Visitor,
    query: &Parameters,
    person: &PersonId,
    mut assurance: Assurance,
    proof: Proof,
) -> Result {
    let mut waiting = matching::waiting(&visitor, query)?;
    if query.get("attempt").is_some() && waiting.is_none() {
        return page::fail(visitor, query, "matching", Mishap::Expired);
    }
    // A link is a way in for good, so a weak provider alone must not make one. A code also makes up for its level.
    if (waiting.is_some() || assurance.level < needed_level(query))
        && assurance.level < Level::TWO_FACTORS
        && visitor.app.store.has_second_factor(person)?
    {
        return code::ask(&visitor, query, person.clone(), FirstFactor::Provider);
    }
    let mut next = visitor.app.next_page(query);
    // Anyone can bring an identity of their own, so linking a strong one would raise a stolen password.
    if let Some(identity) = &waiting
        && visitor.app.is_strong(&identity.provider)?
        && visitor.app.store.guards()?.wants_second_proof(assurance.level)
        && !proof::is_given(&visitor, person)?
    {
        (waiting, next) = (None, Some(proof::page_before(next.as_deref().unwrap_or(account::PAGE))));
    }
    if let Some(stronger) = waiting.as_ref().filter(|identity| identity.assurance.level > assurance.level) {
        assurance = stronger.assurance.clone();
    }
    let used = if let Proof::Identity(identity) = &proof { Some((**identity).clone()) } else { None };
    let (app, identities) = (&visitor.app, Vec::from_iter(used.into_iter().chain(waiting)));
    match open_session(&visitor, &assurance, &identities, next.as_deref(), |arrival| match &proof {
        Proof::Password(hash) => app.store.sign_in_by_password(person, hash, arrival),
        Proof::Passkey(id) => app.store.sign_in_by_passkey(person, id, arrival),
        Proof::Identity(_) => app.store.sign_in(person, arrival),
    }) {
        Err(Failure::Refused(Refusal::Disabled)) => {
            page::fail(visitor, query, person.as_str(), Mishap::Disabled)
        }
        Err(Failure::Refused(Refusal::IdentityTaken)) => {
            page::fail(visitor, query, person.as_str(), Mishap::IdentityTaken)
        }
        opened => {
            if let Some(id) = query.get("attempt") {
                app.store.end_attempt(id)?;
            }
            opened
        }
    }
}
