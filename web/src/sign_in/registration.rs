//! New accounts and forgotten passwords. No answer here depends on whether an account exists.

use axum::http::StatusCode;
use placet_domain::Refusal;
use placet_domain::people::person::{Email, Person, Username};
use placet_domain::sign_in::identity::{Identity, Mishap};
use placet_domain::sign_in::link::Purpose;
use placet_federation::parameters::Parameters;
use placet_templates::pages::general::{Notice, Topic};
use placet_templates::pages::sign_in::{Registration, ResetForm};

use super::{matching, open_session, page};
use crate::headers::allow_leaving;
use crate::visitor::{GuestPosted, Query};
use crate::{App, Failure, Result, Visitor};

impl App {
    /// An account of one's own making needs a password or a passkey.
    pub(super) fn takes_registrations(&self) -> bool {
        self.registration && (self.takes_passwords() || self.relying_party().is_ok())
    }
}

fn is_for_recovery(visitor: &Visitor, query: &Parameters) -> bool {
    query.get("lost") == Some("passkey") || !visitor.app.takes_passwords()
}

/// A deep link names the application, and Placet's start page for it is where the newcomer ends up.
fn with_way_back(query: Parameters) -> Parameters {
    match (query.get("next"), query.get("appl")) {
        (None, Some(_)) => Parameters::default().with("next", &query.append_to(super::link::WELCOME)),
        _ => query,
    }
}

pub async fn show(visitor: Visitor, Query(query): Query) -> Result {
    step(visitor, &with_way_back(query), None)
}

pub async fn submit(visitor: Visitor, Query(query): Query, GuestPosted(form): GuestPosted) -> Result {
    step(visitor, &query, Some(&form))
}

fn step(mut visitor: Visitor, query: &Parameters, form: Option<&Parameters>) -> Result {
    let waiting = matching::waiting(&visitor, query)?;
    let is_open = match &waiting {
        Some(identity) => {
            visitor.app.means()?.iter().any(|means| means.id == identity.provider && !means.existing_only)
        }
        None if query.get("attempt").is_some() => {
            return page::fail(visitor, query, "matching", Mishap::Expired);
        }
        None => visitor.app.takes_registrations(),
    };
    if !is_open {
        return Err(Refusal::RegistrationClosed.into());
    }
    let (_, application) = page::look_ahead(&mut visitor, query)?;
    let refusal = match form.map(|form| register(&visitor, query, form, waiting.clone())) {
        Some(Err(failure)) => Some(failure.into_refusal()?),
        Some(done) => return done,
        None => None,
    };
    let known = |pick: fn(&Identity) -> String| waiting.as_ref().map(pick).unwrap_or_default();
    let page = Registration {
        name: form.map_or_else(|| known(|own| own.name.clone()), |form| form.text("name").to_owned()),
        email: form.map_or_else(
            || known(|own| own.email.iter().map(Email::as_str).collect()),
            |form| form.text("email").to_owned(),
        ),
        query: query.append_to(""),
        application,
        refusal: refusal.clone(),
    };
    visitor.show_refused(refusal.as_ref(), &page).map(allow_leaving)
}

fn register(visitor: &Visitor, query: &Parameters, form: &Parameters, waiting: Option<Identity>) -> Result {
    let (app, email): (_, Email) = (&visitor.app, form.text("email").parse()?);
    let person = Person::new(
        placet_store::new_federation_id()?,
        Username::for_new_account(None, &email)?,
        email,
        form.text("name").parse()?,
    );
    let (person, next) = (Box::new(Person { language: visitor.language(), ..person }), app.next_page(query));
    let Some(identity) = waiting else {
        app.store.register(&Purpose::Register { person, next })?;
        return mailed(visitor);
    };
    if identity.email_is_verified && identity.email.as_ref() == Some(&person.email) {
        match open_session(
            visitor,
            &identity.assurance,
            std::slice::from_ref(&identity),
            next.as_deref(),
            |arrival| app.store.create_account(&person, arrival),
        ) {
            // The address has an account, whose owner hears of it by mail like anyone else's.
            Err(Failure::Refused(Refusal::NameTaken { .. })) => {}
            created => return created,
        }
    }
    app.store.register(&Purpose::Verify {
        person,
        identity: Box::new(identity),
        browser: visitor.browser_id(),
        next,
    })?;
    mailed(visitor)
}

fn mailed(visitor: &Visitor) -> Result {
    visitor.render(StatusCode::OK, &Notice { topic: Topic::Mailed, refusal: None })
}

pub async fn show_reset(mut visitor: Visitor, Query(query): Query) -> Result {
    page::look_ahead(&mut visitor, &query)?;
    visitor.show(&ResetForm {
        has_directory: visitor.app.store.has_directory_passwords()?,
        is_for_recovery: is_for_recovery(&visitor, &query),
        query: query.append_to(""),
    })
}

pub async fn request_reset(
    mut visitor: Visitor,
    Query(query): Query,
    GuestPosted(form): GuestPosted,
) -> Result {
    page::look_ahead(&mut visitor, &query)?;
    let (store, name, next) =
        (&visitor.app.store, form.text("username").parse()?, visitor.app.next_page(&query));
    if is_for_recovery(&visitor, &query) {
        store.request_recovery(&name, next)
    } else {
        store.request_reset(&name, next)
    }?;
    mailed(&visitor)
}
