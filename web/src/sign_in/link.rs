//! The pages behind mailed one-time links. Opening one changes nothing, so it survives a mail scanner.

use axum::extract::Path;
use axum::response::{IntoResponse, Redirect};
use placet_domain::access::request::entry::Entry;
use placet_domain::assurance::Assurance;
use placet_domain::catalog::application::by_name;
use placet_domain::sign_in::identity::Mishap;
use placet_domain::sign_in::link::{Link, Purpose};
use placet_domain::{Actor, Refusal};
use placet_federation::parameters::Parameters;
use placet_templates::pages::general::{Notice, Topic};
use placet_templates::pages::sign_in::{LinkPage, SignIn};

use super::code::{self, FirstFactor};
use super::password::name_hash;
use super::{PAGE, account, open_session, own_passkeys, page, proof};
use crate::headers::allow_leaving;
use crate::visitor::{GuestPosted, Query, SignedIn};
use crate::{App, Result, Visitor};

pub const WELCOME: &str = "/welcome";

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

fn journey(link: &Link) -> Parameters {
    Parameters::default().with_optional("next", link.purpose.next())
}

/// The address is a way in, through a password reset, so changing it takes as much as changing the password.
fn demand_proof(visitor: &Visitor, token: &str, link: &Link) -> Result<Option<axum::response::Response>> {
    match (&link.purpose, &visitor.session) {
        (Purpose::ConfirmEmail { .. }, Some(session)) if session.person.id == link.person.id => {
            proof::to_strengthen(&visitor.app, session, &format!("/links/{token}"))
        }
        _ => Ok(None),
    }
}

pub async fn show(visitor: Visitor, Path(token): Path<String>) -> Result {
    let link = find(&visitor.app, &token)?;
    match demand_proof(&visitor, &token, &link)? {
        Some(detour) => Ok(detour),
        None => render(visitor, &token, link, None, None),
    }
}

pub async fn submit(visitor: Visitor, Path(token): Path<String>, GuestPosted(form): GuestPosted) -> Result {
    let link = find(&visitor.app, &token)?;
    if let Some(detour) = demand_proof(&visitor, &token, &link)? {
        return Ok(detour);
    }
    if form.get("answer").is_some() {
        return match own_passkeys::open_account(&visitor, &link, &form) {
            Ok(Ok(done)) => Ok(done),
            Ok(Err(mishap)) => render(visitor, &token, link, None, Some(mishap)),
            Err(failure) => render(visitor, &token, link, Some(failure.into_refusal()?), None),
        };
    }
    match follow(&visitor, &link, &form).await {
        Ok(Some(done)) => Ok(done),
        Ok(None) => {
            let again = SignIn {
                username: link.person.username.to_string(),
                has_new_password: true,
                ..SignIn::default()
            };
            page::render(visitor.into_guest(), &journey(&link), Default::default(), again)
        }
        Err(failure) => render(visitor, &token, link, Some(failure.into_refusal()?), None),
    }
}

fn render(
    mut visitor: Visitor,
    token: &str,
    link: Link,
    refusal: Option<Refusal>,
    mishap: Option<Mishap>,
) -> Result {
    let action = format!("/links/{token}");
    let is_owner = visitor.session.as_ref().is_some_and(|session| session.person.id == link.person.id);
    match &link.purpose {
        Purpose::ConfirmEmail { .. } | Purpose::Enrol { .. } if !is_owner => {
            return Ok(visitor.app.to_sign_in(&action, true).into_response());
        }
        Purpose::Exists { .. } => return Ok(Redirect::to(&journey(&link).append_to(PAGE)).into_response()),
        Purpose::Verify { browser, .. } if *browser != visitor.browser_id() => {
            return Err(Refusal::OtherBrowser.into());
        }
        _ => {}
    }
    page::look_ahead(&mut visitor, &journey(&link))?;
    let mut page = LinkPage::new(action, &link, refusal.clone());
    page.takes_password &= visitor.app.takes_passwords();
    page.mishap = mishap;
    if link.purpose.opens_account() && !visitor.app.store.has_second_factor(&link.person.id)? {
        page.passkey = visitor.offer_new_passkey(&link.person, &[])?;
    }
    visitor.show_refused(refusal.as_ref(), &page).map(allow_leaving)
}

/// `None` where the person has yet to sign in.
async fn follow(
    visitor: &Visitor,
    link: &Link,
    form: &Parameters,
) -> Result<Option<axum::response::Response>> {
    let (app, store) = (&visitor.app, &visitor.app.store);
    match &link.purpose {
        Purpose::ConfirmEmail { .. } => {
            store.confirm_email(
                &Actor::Person(visitor.session.as_ref().ok_or(Refusal::NotAllowed)?.person.clone()),
                &link.id,
            )?;
            visitor.show(&Notice { topic: Topic::EmailChanged, refusal: None }).map(Some)
        }
        Purpose::Activate { .. } | Purpose::Register { .. } | Purpose::Reopen => {
            let hash = app.hash_new_password(form.text("password"), &link.person).await?;
            open_session(visitor, &Assurance::password(), &[], link.purpose.next(), |arrival| {
                store.activate(&link.id, Some(&hash), arrival)
            })
            .map(Some)
        }
        Purpose::Verify { identity, browser, .. } if *browser == visitor.browser_id() => open_session(
            visitor,
            &identity.assurance,
            std::slice::from_ref(&**identity),
            link.purpose.next(),
            |arrival| store.activate(&link.id, None, arrival),
        )
        .map(Some),
        Purpose::Reset { .. } | Purpose::Invite => {
            let names = [link.person.username.as_str(), link.person.email.as_str()].map(name_hash);
            store.reset_password(
                &link.id,
                &app.hash_new_password(form.text("password"), &link.person).await?,
                &names,
            )?;
            Ok(None)
        }
        Purpose::Recover { next } => {
            store.begin_recovery(&link.id)?;
            // They will want to replace the passkey that they have lost.
            let onward = Parameters::default().with("next", next.as_deref().unwrap_or(account::PAGE));
            code::ask(visitor, &onward, link.person.id.clone(), FirstFactor::MailedLink).map(Some)
        }
        Purpose::Enrol { next } => {
            store.confirm_sign_in(visitor.session.as_ref().ok_or(Refusal::NotAllowed)?, &link.id)?;
            Ok(Some(Redirect::to(next.as_deref().unwrap_or(account::PAGE)).into_response()))
        }
        Purpose::Verify { .. } | Purpose::Exists { .. } => Err(Refusal::OtherBrowser.into()),
    }
}

/// Leads someone who registered through a deep link on to the application.
pub async fn welcome(me: SignedIn, Query(query): Query) -> Result {
    let all = me.app.store.applications()?;
    let unknown = || Refusal::UnknownApplication { field: "appl", value: query.text("appl").to_owned() };
    let application = *by_name(&all, query.text("appl")).first().ok_or_else(unknown)?;
    let address =
        Entry { return_url: query.owned("returnURL"), ..Entry::default() }.return_address(application)?;
    Ok(Redirect::to(address.as_ref().or(application.urls.first()).map_or("/", |own| own.url().as_str()))
        .into_response())
}
