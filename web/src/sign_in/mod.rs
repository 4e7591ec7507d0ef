//! Signing in to Placet and out of it. Every means ends in [`conclude`].
//!
//! The query of `/login` goes along through every step: `next` (where the person was going), `level`
//! (the assurance needed), `prompt` (sign in anew) and `attempt` (an unknown identity that waits to be linked).

pub mod account;
pub mod active;
pub mod admission;
mod attempt;
pub mod bearer;
pub mod card;
pub mod code;
pub mod hashing;
pub mod helpdesk;
pub mod link;
pub mod matching;
mod means;
pub mod oidc;
pub mod page;
pub mod password;
pub mod pep;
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

use crate::visitor::Cookie;
use crate::{App, Failure, Result, Visitor};

pub const PAGE: &str = "/login";

impl App {
    async fn hash_new_password(&self, password: &str, person: &Person) -> Result<String> {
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
    let token = secret::token()?;
    start(&Arrival {
        token_hash: &secret::hash(&token),
        user_agent: &visitor.user_agent,
        current: visitor.session.as_ref(),
        assurance,
        identities,
    })?;
    Ok(Cookie::Session.set(&visitor.app, &token, Redirect::to(next.unwrap_or("/"))))
}

enum Proof {
    /// The hash that it was checked against.
    Password(String),
    Identity(Box<Identity>),
}

/// The person has proved who they are. An identity that waited to be matched is linked in the same transaction.
fn conclude(
    visitor: Visitor,
    query: &Parameters,
    person: &PersonId,
    mut assurance: Assurance,
    proof: Proof,
) -> Result {
    let waiting = matching::waiting(&visitor, query)?;
    if query.get("attempt").is_some() && waiting.is_none() {
        return page::fail(visitor, query, "matching", Mishap::Expired);
    }
    // A link is a way in for good, so a weak provider alone must not make one.
    if waiting.is_some()
        && assurance.level < Level::TWO_FACTORS
        && visitor.app.store.sealed_totp(person)?.is_some()
    {
        return code::ask(&visitor, query, person.clone(), None);
    }
    if let Some(stronger) = waiting.as_ref().filter(|identity| identity.assurance.level > assurance.level) {
        assurance = stronger.assurance.clone();
    }
    let (verified, used) = match proof {
        Proof::Password(hash) => (Some(hash), None),
        Proof::Identity(identity) => (None, Some(*identity)),
    };
    let (app, identities) = (&visitor.app, Vec::from_iter(used.into_iter().chain(waiting)));
    match open_session(&visitor, &assurance, &identities, app.next_page(query).as_deref(), |arrival| {
        match &verified {
            Some(hash) => app.store.sign_in_by_password(person, hash, arrival),
            None => app.store.sign_in(person, arrival),
        }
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
