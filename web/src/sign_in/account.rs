//! The account page: a person's password, authenticator and linked identities.

use axum::response::{IntoResponse, Redirect};
use placet_domain::assurance::Assurance;
use placet_domain::sign_in::identity::Mishap;
use placet_domain::sign_in::session::Session;
use placet_domain::{Level, PersonId, Refusal, Span};
use placet_federation::parameters::Parameters;
use placet_federation::totp::{self, Totp};
use placet_store::Enrolment;
use placet_templates::pages::account::{Account, Done, Enrol, RecoveryCodes};

use super::attempt::Answer;
use super::password::{self, Outcome};
use super::upstream;
use crate::headers::allow_leaving;
use crate::visitor::{Posted, Query, SignedIn};
use crate::{App, Failure, Result, Visitor};

pub const PAGE: &str = "/account";
pub const ENROL: &str = "/account/totp";
/// How old a sign-in may be to change the ways in.
const RECENT: Span = Span::minutes(15);

/// Whether setting up an authenticator would raise this sign-in to two factors.
pub fn can_enrol(visitor: &Visitor) -> Result<bool> {
    let Some(session) = visitor.session.as_ref().filter(|own| own.assurance == Assurance::password()) else {
        return Ok(false);
    };
    Ok(visitor.app.store.sealed_totp(&session.person.id)?.is_none())
}

/// The way to a new sign-in, unless this one is recent, and as strong as the authenticator if there is one.
pub(super) fn demand_proof(
    app: &App,
    session: &Session,
    back_to: &str,
) -> Result<Option<axum::response::Response>> {
    let needed =
        if app.store.sealed_totp(&session.person.id)?.is_some() { Level::TWO_FACTORS } else { Level::LOWEST };
    let suffices = session.assurance.level >= needed && app.store.now() < session.authenticated_at + RECENT;
    Ok((!suffices).then(|| app.to_step_up(back_to, true, needed).into_response()))
}

pub async fn show(me: SignedIn) -> Result {
    render(&me, Account::default())
}

fn render(me: &SignedIn, page: Account) -> Result {
    let person = &me.session.person;
    let page = page.about(person, me.app.store.credentials(&me.actor, &person.id)?, me.app.means()?);
    me.show_refused(page.refusal.as_ref(), &page).map(allow_leaving)
}

pub async fn export(me: SignedIn) -> Result {
    let document = me.app.store.export_person(&me.actor, &me.session.person.id)?;
    Ok(crate::download::file("my-data.json", "application/json", format!("{document:#}\n")))
}

pub async fn act(me: SignedIn, Posted(form): Posted) -> Result {
    if let Some(detour) = demand_proof(&me.app, &me.session, PAGE)? {
        return Ok(detour);
    }
    if let Some(provider) = form.get("link") {
        let person = me.session.person.id.clone();
        return upstream::depart(
            me.into_visitor(),
            &Parameters::default(),
            &provider.parse()?,
            false,
            Some(person),
        )
        .await;
    }
    match change(&me, &form).await {
        Ok(done) => render(&me, Account { done: Some(done), ..Account::default() }),
        Err(failure) => render(&me, Account { refusal: Some(failure.into_refusal()?), ..Account::default() }),
    }
}

async fn change(me: &SignedIn, form: &Parameters) -> Result<Done> {
    let (app, person) = (&me.app, &me.session.person);
    if let Some(subject_hash) = form.get("unlink") {
        app.store.unlink_identity(
            person,
            subject_hash,
            &app.means()?.into_iter().map(|means| means.id).collect::<Vec<_>>(),
        )?;
        return Ok(Done::Unlinked);
    }
    if form.get("remove_totp").is_some() {
        return Ok(app.store.remove_totp(&me.actor, &person.id).map(|()| Done::TotpRemoved)?);
    }
    let has_password = app.store.password_hash(&person.username)?.is_some();
    if has_password
        && !matches!(
            password::check(app, person.username.as_str(), form.text("current")).await?,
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

/// A code follows a password, so someone without one sets that first.
fn demand_password_and_proof(me: &SignedIn, query: &Parameters) -> Result<Option<axum::response::Response>> {
    match me.app.store.password_hash(&me.session.person.username)? {
        Some(_) => demand_proof(&me.app, &me.session, &query.append_to(ENROL)),
        None => Ok(Some(Redirect::to(PAGE).into_response())),
    }
}

pub async fn show_enrolment(me: SignedIn, Query(query): Query) -> Result {
    demand_password_and_proof(&me, &query)?.map_or_else(|| offer(&me, &query, &Totp::generate()?, false), Ok)
}

/// Nothing is stored until a code has shown that the authenticator has the secret.
fn offer(me: &SignedIn, query: &Parameters, totp: &Totp, wrong: bool) -> Result {
    let address = totp.address("Placet", me.session.person.username.as_str());
    let pending = me.app.seal(me.session.id.as_str(), &totp.key())?;
    let page = Enrol::new(query.append_to(ENROL), address, totp.key(), pending).map_err(Failure::internal)?;
    me.show(&Enrol { wrong, sample_code: me.app.sample_code(totp), ..page })
}

pub async fn enrol(me: SignedIn, Query(query): Query, Posted(form): Posted) -> Result {
    if let Some(detour) = demand_password_and_proof(&me, &query)? {
        return Ok(detour);
    }
    let app = &me.app;
    let totp = app
        .unseal::<String>(me.session.id.as_str(), form.text("pending"))
        .and_then(|key| Totp::parse(&key))
        .ok_or(Failure::StaleForm)?;
    let Some(step) = totp.step_of(form.text("code").trim(), app.store.now()) else {
        return offer(&me, &query, &totp, true);
    };
    let codes = totp::recovery_codes()?;
    let recovery_hashes: Vec<String> = codes.iter().map(|code| totp::recovery_hash(code)).collect();
    app.store.enrol_totp(
        &me.session,
        &Enrolment { sealed: &totp.seal(&app.keys.master)?, step, recovery_hashes: &recovery_hashes },
    )?;
    me.show(&RecoveryCodes { codes, next: app.next_page(&query).unwrap_or_else(|| PAGE.to_owned()) })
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
