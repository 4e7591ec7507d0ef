//! The second step of a sign-in: a passkey, a TOTP code, or a recovery code.

use axum::http::StatusCode;
use placet_domain::assurance::Assurance;
use placet_domain::sign_in::identity::{Credentials, Mishap};
use placet_domain::{Level, PersonId};
use placet_federation::parameters::Parameters;
use placet_federation::totp::{Totp, recovery_hash};
use placet_store::CodeCheck;
use placet_templates::pages::sign_in::CodeForm;

use super::attempt::{Attempt, Stage};
use super::password::shown_end;
use super::{Proof, conclude, page};
use crate::headers::allow_leaving;
use crate::visitor::{GuestPosted, Query};
use crate::{App, Result, Visitor};

pub const PAGE: &str = "/login/code";

pub enum FirstFactor {
    /// With the hash that it was checked against.
    Password(String),
    Provider,
    MailedLink,
}

/// An attempt that waits for its second factor.
struct Halfway {
    attempt: Attempt,
    person: PersonId,
    /// The `amr` so far.
    earlier: &'static [&'static str],
    password_hash: String,
    credentials: Credentials,
    totp: Option<Totp>,
}

impl App {
    /// The demo stands in for the authenticator.
    pub(super) fn sample_code(&self, totp: &Totp) -> Option<String> {
        (!self.samples.is_empty()).then(|| totp.code_at(self.store.now()))
    }
}

fn password_hash(app: &App, person: &PersonId) -> Result<String> {
    let stored = app.store.password_hash(&app.store.person(person)?.username)?;
    Ok(stored.unzip().1.unwrap_or_default())
}

pub fn ask(visitor: &Visitor, query: &Parameters, person: PersonId, first: FirstFactor) -> Result {
    let (by_password, by_link) =
        (matches!(first, FirstFactor::Password(_)), matches!(first, FirstFactor::MailedLink));
    let password_hash =
        if let FirstFactor::Password(hash) = first { hash } else { password_hash(&visitor.app, &person)? };
    let stage = Stage::Code { password_hash, person, by_password, by_link };
    let page =
        Parameters::default().with("attempt", &Attempt::begin(visitor, query, stage)?.id).append_to(PAGE);
    Ok(visitor.with_guest_cookie(axum::response::Redirect::to(&page)))
}

pub async fn show(visitor: Visitor, Query(query): Query) -> Result {
    match Halfway::find(&visitor, &query)? {
        Some(halfway) => halfway.render(visitor, &query, CodeForm::default()),
        None => expired(visitor),
    }
}

pub async fn submit(visitor: Visitor, Query(query): Query, GuestPosted(form): GuestPosted) -> Result {
    let Some(halfway) = Halfway::find(&visitor, &query)? else { return expired(visitor) };
    let store = &visitor.app.store;
    let (assurance, proof) = if form.get("answer").is_some() {
        match visitor.check_passkey(&halfway.attempt.id, &form, Some(&halfway.person))? {
            Ok((_, shown)) => (Assurance::passkey(&shown, halfway.earlier), Proof::Passkey(shown.id)),
            Err(mishap) => {
                store.note_mishap("passkey", &mishap)?;
                return halfway.render(
                    visitor,
                    &query,
                    CodeForm { mishap: Some(mishap), ..CodeForm::default() },
                );
            }
        }
    } else {
        let code = form.text("code").trim();
        let step = halfway.totp.as_ref().and_then(|own| own.step_of(code, store.now()));
        let check = store.use_code(&halfway.person, step, &recovery_hash(code))?;
        if check != CodeCheck::Right {
            let paused_until =
                if let CodeCheck::Paused(until) = check { Some(shown_end(until)) } else { None };
            return halfway.render(
                visitor,
                &query,
                CodeForm { wrong: paused_until.is_none(), paused_until, ..CodeForm::default() },
            );
        }
        let methods = [halfway.earlier, &["otp", "mfa"]].concat();
        (Assurance::new(Level::TWO_FACTORS, &methods), Proof::Password(halfway.password_hash))
    };
    if !store.end_attempt(&halfway.attempt.id)? {
        return expired(visitor);
    }
    conclude(visitor, &halfway.attempt.query(), &halfway.person, assurance, proof)
}

fn expired(visitor: Visitor) -> Result {
    page::fail(visitor, &Parameters::default(), "totp", Mishap::Expired)
}

impl Halfway {
    fn find(visitor: &Visitor, query: &Parameters) -> Result<Option<Self>> {
        let Some(attempt) = Attempt::find(visitor, query.text("attempt"))? else { return Ok(None) };
        let Stage::Code { person, password_hash: before, by_password, by_link } = &attempt.stage else {
            return Ok(None);
        };
        let (app, credentials) = (&visitor.app, visitor.app.store.ways_in(person)?);
        if *before != password_hash(app, person)? || !credentials.has_second_factor() {
            return Ok(None);
        }
        Ok(Some(Self {
            person: person.clone(),
            earlier: match (by_password, by_link) {
                (true, _) => &["pwd"],
                (_, true) => &[],
                _ => &["fed"],
            },
            password_hash: before.clone(),
            totp: app
                .store
                .sealed_totp(person)?
                .map(|sealed| Totp::open(&app.keys.master, &sealed))
                .transpose()?,
            credentials,
            attempt,
        }))
    }

    fn render(&self, mut visitor: Visitor, query: &Parameters, form: CodeForm) -> Result {
        let (journey, passkeys) = (self.attempt.query(), &self.credentials.passkeys);
        page::look_ahead(&mut visitor, &journey)?;
        let passkey = (!passkeys.is_empty())
            .then(|| visitor.begin_ceremony(&self.attempt.id, |party| party.begin_sign_in(passkeys)));
        let form = CodeForm {
            action: query.append_to(PAGE),
            query: journey.append_to(""),
            passkey: passkey.transpose()?.flatten(),
            is_for_recovery: self.totp.is_none(),
            sample_code: self.totp.as_ref().and_then(|own| visitor.app.sample_code(own)),
            ..form
        };
        let status = if form.paused_until.is_some() { StatusCode::TOO_MANY_REQUESTS } else { StatusCode::OK };
        visitor.render(status, &form).map(allow_leaving)
    }
}
