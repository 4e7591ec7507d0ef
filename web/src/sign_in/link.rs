//! The pages behind mailed one-time links. Opening one changes nothing, so it survives a mail scanner.

use axum::extract::Path;

use axum::response::{IntoResponse, Redirect};
use placet_domain::link::{Link, Purpose};
use placet_domain::{Actor, Refusal};
use placet_federation::parameters::Parameters;
use placet_federation::secret;
use placet_templates::pages::general::{Notice, Topic};
use placet_templates::pages::sign_in::LinkPage;

use crate::visitor::{Cookie, GuestPosted};
use crate::{App, Result, Visitor};

fn find(app: &App, token: &str) -> Result<Link> {
    Ok(app
        .keys
        .master
        .link_id(token)
        .map(|id| app.store.link(&id))
        .transpose()?
        .flatten()
        .ok_or(Refusal::LinkSpent)?)
}

pub async fn show(visitor: Visitor, Path(token): Path<String>) -> Result {
    render(&visitor, &token, find(&visitor.app, &token)?, None)
}

pub async fn submit(visitor: Visitor, Path(token): Path<String>, GuestPosted(form): GuestPosted) -> Result {
    let link = find(&visitor.app, &token)?;
    match follow(&visitor, &link, &form).await {
        Err(failure) => render(&visitor, &token, link, Some(failure.into_refusal()?)),
        done => done,
    }
}

fn render(visitor: &Visitor, token: &str, link: Link, refusal: Option<Refusal>) -> Result {
    let action = format!("/links/{token}");
    let is_owner = visitor.session.as_ref().is_some_and(|session| session.person.id == link.person.id);
    if matches!(link.purpose, Purpose::ConfirmEmail { .. }) && !is_owner {
        return Ok(visitor.app.to_sign_in(&action, true).into_response());
    }
    visitor.show_refused(
        refusal.clone().as_ref(),
        &LinkPage { action, purpose: link.purpose, username: link.person.username, refusal },
    )
}

async fn follow(visitor: &Visitor, link: &Link, form: &Parameters) -> Result {
    let app = &visitor.app;
    match &link.purpose {
        Purpose::ConfirmEmail { .. } => {
            let person = visitor.session.as_ref().ok_or(Refusal::NotAllowed)?.person.clone();
            app.store.confirm_email(&Actor::Person(person), &link.id)?;
            visitor.show(&Notice { topic: Topic::EmailChanged, refusal: None })
        }
        Purpose::Activate { .. } => {
            let (password_hash, session) =
                (app.hash_new_password(form.text("password")).await?, secret::token()?);
            app.store.activate(&link.id, &password_hash, &visitor.browser(&secret::hash(&session)))?;
            Ok(Cookie::Session.set(app, &session, Redirect::to("/")))
        }
    }
}
