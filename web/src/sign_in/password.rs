//! Signing in with a password.

use axum::http::StatusCode;

use placet_domain::assurance::Assurance;
use placet_domain::sign_in::identity::Mishap;
use placet_domain::{PersonId, Span, Timestamp, text};

use placet_federation::secret;
use placet_templates::pages::sign_in::SignIn;

use super::code::FirstFactor;
use super::{Proof, code, conclude, directory, page, upstream};
use crate::visitor::{GuestPosted, Query};
use crate::{App, Result, Visitor};

pub enum Outcome {
    /// With the hash that it was checked against.
    Right(PersonId, String),
    Wrong,
    Paused(Timestamp),
    /// A directory has more to say, or says nothing.
    Failed(Mishap),
}

pub fn name_hash(name: &str) -> String {
    secret::hash(&text::fold(name))
}

/// Pages show minutes, so round up.
pub fn shown_end(pause: Timestamp) -> Timestamp {
    pause + Span::seconds(59)
}

pub async fn submit(visitor: Visitor, Query(query): Query, GuestPosted(form): GuestPosted) -> Result {
    let (app, name) = (visitor.app.clone(), form.text("username"));
    let again = SignIn { username: name.to_owned(), ..SignIn::default() };
    if form.text("password").is_empty() {
        if let Some(provider) = upstream::home_of(&app, &query, name)? {
            return upstream::depart(
                visitor,
                &query.with(upstream::ADDRESS, name.trim()),
                &provider,
                false,
                None,
            )
            .await;
        }
        if !app.takes_passwords() {
            return page::render(
                visitor,
                &query,
                StatusCode::OK,
                SignIn { mishap: Some(Mishap::NoProvider), ..again },
            );
        }
        // The first step of a page that asks for the name alone.
        if form.all("password").next().is_none() {
            return page::render(visitor, &query, StatusCode::OK, again);
        }
    }
    app.require_passwords()?;
    match check(&app, name, form.text("password")).await? {
        Outcome::Right(person, hash) if app.store.has_second_factor(&person)? => {
            code::ask(&visitor, &query, person, FirstFactor::Password(hash))
        }
        Outcome::Right(person, hash) => {
            conclude(visitor, &query, &person, Assurance::password(), Proof::Password(hash))
        }
        Outcome::Wrong => {
            let page = SignIn { wrong: true, may_be_locked: app.store.has_directory_passwords()?, ..again };
            page::render(visitor, &query, StatusCode::OK, page)
        }
        Outcome::Failed(mishap) => {
            app.store.note_mishap("LDAP", &mishap)?;
            let status =
                if mishap == Mishap::DirectoryDown { StatusCode::BAD_GATEWAY } else { StatusCode::OK };
            page::render(visitor, &query, status, SignIn { mishap: Some(mishap), ..again })
        }
        Outcome::Paused(until) => page::render(
            visitor,
            &query,
            StatusCode::TOO_MANY_REQUESTS,
            SignIn { paused_until: Some(shown_end(until)), ..again },
        ),
    }
}

async fn check(app: &App, name: &str, given: &str) -> Result<Outcome> {
    match name.parse().ok().map(|name| app.store.directory_account(&name)).transpose()?.flatten() {
        Some(account) => directory::check(app, &account, given).await,
        None => check_own(app, name, given).await,
    }
}

/// All of it happens in one hashing turn, so parallel guesses overshoot the throttle by a core count at most.
pub async fn check_own(app: &App, name: &str, given: &str) -> Result<Outcome> {
    let name_hash = &name_hash(name);
    app.0
        .hashing
        .in_turn(|hasher| {
            if let Some(until) = app.store.password_paused_until(name_hash)? {
                return Ok(Outcome::Paused(until));
            }
            let (person, stored) =
                name.parse().ok().map(|name| app.store.password_hash(&name)).transpose()?.flatten().unzip();
            match (hasher.verify(given, stored.as_deref())?, person) {
                (true, Some(person)) if app.store.person(&person)?.active => {
                    app.store.forget_wrong_passwords(name_hash)?;
                    Ok(Outcome::Right(person, stored.unwrap_or_default()))
                }
                (_, person) => {
                    app.store.count_wrong_password(name_hash, person.as_ref())?;
                    Ok(Outcome::Wrong)
                }
            }
        })
        .await
}
