//! The sign-in form.

use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect};
use placet_domain::{PersonId, Timestamp, text};
use placet_federation::parameters::Parameters;
use placet_federation::{password, secret};
use placet_templates::pages::sign_in::SignIn;

use crate::headers::allow_leaving;
use crate::visitor::{Cookie, GuestPosted, Query};
use crate::{App, Result, Visitor};

enum Outcome {
    Right(PersonId),
    Wrong,
    Paused(Timestamp),
}

pub async fn show(visitor: Visitor, Query(query): Query) -> Result {
    match visitor.app.next_page(&query) {
        Some(next) if visitor.session.is_some() && query.get("prompt").is_none() => {
            Ok(Redirect::to(&next).into_response())
        }
        _ => render(visitor, &query, StatusCode::OK, SignIn::default()),
    }
}

pub async fn submit(visitor: Visitor, Query(query): Query, GuestPosted(form): GuestPosted) -> Result {
    let (app, name) = (&visitor.app, form.text("username"));
    let name_hash = secret::hash(&text::fold(name));
    let page = SignIn { username: name.to_owned(), ..SignIn::default() };
    match app.with_hashing(|| check(app, name, &name_hash, form.text("password"))).await? {
        Outcome::Right(person) => {
            let token = secret::token()?;
            app.store.sign_in(&person, &name_hash, &visitor.browser(&secret::hash(&token)))?;
            Ok(Cookie::Session.set(
                app,
                &token,
                Redirect::to(app.next_page(&query).as_deref().unwrap_or("/")),
            ))
        }
        Outcome::Wrong => render(visitor, &query, StatusCode::OK, SignIn { wrong: true, ..page }),
        Outcome::Paused(until) => {
            // The page shows minutes, so round up.
            let paused_until = Some(until + placet_domain::Span::seconds(59));
            render(visitor, &query, StatusCode::TOO_MANY_REQUESTS, SignIn { paused_until, ..page })
        }
    }
}

/// All of it happens in one hashing turn, so parallel guesses overshoot the throttle by a core count at most.
fn check(app: &App, name: &str, name_hash: &str, given: &str) -> Result<Outcome> {
    if let Some(until) = app.store.password_paused_until(name_hash)? {
        return Ok(Outcome::Paused(until));
    }
    let account = name.parse().ok().map(|name| app.store.password_hash(&name)).transpose()?.flatten();
    let (person, stored) = account.unzip();
    match (password::verify(given, stored.as_deref())?, person) {
        (true, Some(person)) if app.store.person(&person)?.active => Ok(Outcome::Right(person)),
        (_, person) => {
            app.store.count_wrong_password(name_hash, person.as_ref())?;
            Ok(Outcome::Wrong)
        }
    }
}

fn render(mut visitor: Visitor, query: &Parameters, status: StatusCode, page: SignIn) -> Result {
    let next = visitor.app.next_page(query).unwrap_or_default();
    let ahead = Parameters::parse(next.split_once('?').unwrap_or_default().1);
    visitor.adapt_to(&ahead)?;
    let application =
        ahead.text("client_id").parse().ok().and_then(|id| visitor.app.store.application(&id).ok());
    let page = SignIn {
        action: Parameters::default().with_optional("next", query.get("next")).append_to("/login"),
        application: application.map(|application| application.name.to_string()),
        samples: visitor.app.samples.clone(),
        username: if page.username.is_empty() { ahead.text("login_hint").to_owned() } else { page.username },
        ..page
    };
    visitor.render(status, &page).map(allow_leaving)
}
