//! The account page: a person's passkeys, password, authenticator and linked identities.

use axum::response::{IntoResponse, Redirect};
use placet_domain::sign_in::identity::Mishap;
use placet_domain::{Level, PersonId, Refusal};
use placet_federation::parameters::Parameters;
use placet_templates::pages::account::{Account, Done, RecoveryCodes};

use super::attempt::Answer;
use super::authenticator::new_recovery_codes;
use super::password::{self, Outcome};
use super::{proof, upstream};
use crate::headers::allow_leaving;
use crate::visitor::{Posted, Query, SignedIn};
use crate::{Result, Visitor};

pub const PAGE: &str = "/account";

pub async fn show(me: SignedIn, Query(query): Query) -> Result {
    let done = (query.get("added") == Some("passkey")).then_some(Done::PasskeyAdded);
    render(&me, Account { done, ..Account::default() })
}

fn render(me: &SignedIn, page: Account) -> Result {
    let person = &me.session.person;
    let page =
        Account { takes_passwords: me.app.takes_passwords(), unfit: me.app.relying_party().err(), ..page };
    let page = page.about(person, me.app.store.ways_in(&person.id)?, me.app.means()?);
    me.show_refused(page.refusal.as_ref(), &page).map(allow_leaving)
}

pub async fn export(me: SignedIn) -> Result {
    let document = me.app.store.export_person(&me.actor, &me.session.person.id)?;
    Ok(crate::download::file("my-data.json", "application/json", format!("{document:#}\n")))
}

pub async fn act(me: SignedIn, Posted(form): Posted) -> Result {
    let provider = form.get("link").map(str::parse).transpose()?;
    let detour = match &provider {
        Some(provider) if me.app.is_strong(provider)? => proof::to_strengthen(&me.app, &me.session, PAGE)?,
        _ => proof::to_change(&me.app, &me.session, PAGE)?,
    };
    if let Some(detour) = detour {
        return Ok(detour);
    }
    if let Some(provider) = provider {
        let person = me.session.person.id.clone();
        return upstream::depart(me.into_visitor(), &Parameters::default(), &provider, false, Some(person))
            .await;
    }
    if form.get("renew_codes").is_some() {
        let (codes, hashes) = new_recovery_codes()?;
        me.app.store.renew_recovery_codes(&me.session, &hashes)?;
        return me.show(&RecoveryCodes { codes, next: PAGE.to_owned() });
    }
    match change(&me, &form).await {
        Ok(done) => render(&me, Account { done: Some(done), ..Account::default() }),
        Err(failure) => render(&me, Account { refusal: Some(failure.into_refusal()?), ..Account::default() }),
    }
}

async fn change(me: &SignedIn, form: &Parameters) -> Result<Done> {
    let (app, person) = (&me.app, &me.session.person);
    if let Some(subject_hash) = form.get("unlink") {
        app.store.unlink_identity(person, subject_hash, &app.usable_providers()?)?;
        return Ok(Done::Unlinked);
    }
    if form.get("remove_totp").is_some() {
        return Ok(app.store.remove_totp(&me.actor, &person.id).map(|()| Done::TotpRemoved)?);
    }
    if let Some(id) = form.get("remove_passkey") {
        return Ok(app
            .store
            .remove_passkey(&me.session, id, &app.usable_providers()?)
            .map(|()| Done::PasskeyRemoved)?);
    }
    if let Some(id) = form.get("rename_passkey") {
        return Ok(app
            .store
            .rename_passkey(&me.session, id, form.text("name"))
            .map(|()| Done::PasskeyRenamed)?);
    }
    if form.get("remove_password").is_some() {
        // It is changed only by someone who knows it, and removing it first must be no way round that.
        me.session.assurance.level.require(Level::TWO_FACTORS)?;
        return Ok(app
            .store
            .remove_password(&me.session, &app.usable_providers()?)
            .map(|()| Done::PasswordRemoved)?);
    }
    app.require_passwords()?;
    let has_password = app.store.password_hash(&person.username)?.is_some();
    if has_password
        && !matches!(
            password::check_own(app, person.username.as_str(), form.text("current")).await?,
            Outcome::Right(..)
        )
    {
        return Err(Refusal::WrongPassword.into());
    }
    app.store.change_password(&me.session, &app.hash_new_password(form.text("password"), person).await?)?;
    Ok(Done::PasswordChanged)
}

/// Back from a provider that the person went to from this page.
pub(super) fn add_identity(visitor: Visitor, person: &PersonId, provider: &str, answer: Answer) -> Result {
    let me = visitor
        .signed_in(PAGE)
        .ok()
        .filter(|me| me.session.person.id == *person)
        .ok_or(Refusal::SignInEnded)?;
    let mishap = match answer.map(|identity| me.app.store.link_identity(&me.session.person, &identity)) {
        Ok(Ok(())) => return render(&me, Account { done: Some(Done::Linked), ..Account::default() }),
        Ok(Err(placet_store::Error::Refused(_))) => Mishap::IdentityTaken,
        Ok(Err(failed)) => return Err(failed.into()),
        Err(mishap) => mishap,
    };
    me.app.store.note_mishap(provider, &mishap)?;
    render(&me, Account { mishap: Some(mishap), ..Account::default() })
}

pub async fn choose_language(me: SignedIn, Posted(form): Posted) -> Result {
    let chosen = form.text("language");
    let language = crate::parsed("language", chosen)?;
    me.app.store.change_profile(
        &me.actor,
        placet_store::ProfileChange { name: None, language: Some(language), email: None },
    )?;
    Ok(Redirect::to(PAGE).into_response())
}
