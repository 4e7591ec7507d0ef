//! The sign-in form.

use axum::http::StatusCode;
use axum::response::Redirect;
use placet_domain::{PersonId, Timestamp, text};
use placet_federation::parameters::Parameters;
use placet_federation::{password, secret};
use placet_templates::pages::sign_in::SignIn;
use url::{Position, Url};

use crate::headers::allow_leaving;
use crate::visitor::{Cookie, GuestPosted, Query};
use crate::{App, Result, Visitor};

enum Outcome {
    Right(PersonId),
    Wrong,
    Paused(Timestamp),
}

pub async fn show(visitor: Visitor, Query(query): Query) -> Result {
    render(visitor, &query, StatusCode::OK, SignIn::default())
}

pub async fn submit(visitor: Visitor, Query(query): Query, GuestPosted(form): GuestPosted) -> Result {
    let (app, name) = (&visitor.app, form.text("username"));
    let name_hash = secret::hash(&text::fold(name));
    let page = SignIn { username: name.to_owned(), ..SignIn::default() };
    match app.with_hashing(|| check(app, name, &name_hash, form.text("password"))).await? {
        Outcome::Right(person) => {
            let token = secret::token()?;
            app.store.sign_in(&person, &name_hash, &secret::hash(&token), visitor.session.as_ref())?;
            Ok(Cookie::Session.set(app, &token, Redirect::to(&destination(app, &query))))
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
        (true, Some(person)) => Ok(Outcome::Right(person)),
        (_, person) => {
            app.store.count_wrong_password(name_hash, person.as_ref())?;
            Ok(Outcome::Wrong)
        }
    }
}

/// Where `next` leads if that is a page of Placet, and otherwise the start page.
fn destination(app: &App, query: &Parameters) -> String {
    let local = || {
        let home = Url::parse(&app.public_url).ok()?;
        let next = home.join(query.get("next")?).ok()?;
        let is_local = next.origin() == home.origin()
            && next.scheme() == home.scheme()
            && !next.path().starts_with("//");
        is_local.then(|| next[Position::BeforePath..].to_owned())
    };
    local().unwrap_or_else(|| "/".to_owned())
}

fn render(mut visitor: Visitor, query: &Parameters, status: StatusCode, page: SignIn) -> Result {
    let next = destination(&visitor.app, query);
    let ahead = Parameters::parse(next.split_once('?').unwrap_or_default().1);
    visitor.use_theme(&ahead)?;
    let application =
        ahead.text("client_id").parse().ok().and_then(|id| visitor.app.store.application(&id).ok());
    let page = SignIn {
        action: Parameters::default().with_optional("next", query.get("next")).append_to("/login"),
        application: application.map(|application| application.name.to_string()),
        samples: visitor.app.samples.clone(),
        ..page
    };
    visitor.render(status, &page).map(allow_leaving)
}
