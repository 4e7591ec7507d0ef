//! The second step of a password sign-in: a TOTP code, or a recovery code.

use axum::http::StatusCode;
use placet_domain::PersonId;
use placet_domain::assurance::Assurance;
use placet_domain::sign_in::identity::Mishap;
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

/// `verified` is the hash that the password was checked against, if that was the first factor.
pub fn ask(visitor: &Visitor, query: &Parameters, person: PersonId, verified: Option<String>) -> Result {
    let by_password = verified.is_some();
    let password_hash = verified.map_or_else(|| password_hash(&visitor.app, &person), Ok)?;
    let stage = Stage::Code { password_hash, person, by_password };
    let page =
        Parameters::default().with("attempt", &Attempt::begin(visitor, query, stage)?.id).append_to(PAGE);
    Ok(visitor.with_guest_cookie(axum::response::Redirect::to(&page)))
}

pub async fn show(visitor: Visitor, Query(query): Query) -> Result {
    step(visitor, &query, None)
}

pub async fn submit(visitor: Visitor, Query(query): Query, GuestPosted(form): GuestPosted) -> Result {
    step(visitor, &query, Some(form.text("code").trim()))
}

fn find(visitor: &Visitor, query: &Parameters) -> Result<Option<(Attempt, PersonId, Totp, Proof)>> {
    let Some(attempt) = Attempt::find(visitor, query.text("attempt"))? else { return Ok(None) };
    let Stage::Code { person, password_hash: earlier, .. } = &attempt.stage else { return Ok(None) };
    let (person, app, proof) = (person.clone(), &visitor.app, Proof::Password(earlier.clone()));
    if *earlier != password_hash(app, &person)? {
        return Ok(None);
    }
    Ok(app
        .store
        .sealed_totp(&person)?
        .map(|sealed| Totp::open(&app.keys.master, &sealed))
        .transpose()?
        .map(|totp| (attempt, person, totp, proof)))
}

fn step(mut visitor: Visitor, query: &Parameters, code: Option<&str>) -> Result {
    let Some((attempt, person, totp, proof)) = find(&visitor, query)? else {
        return page::fail(visitor, &Parameters::default(), "totp", Mishap::Expired);
    };
    let (app, journey) = (visitor.app.clone(), attempt.query());
    let check = code
        .map(|code| app.store.use_code(&person, totp.step_of(code, app.store.now()), &recovery_hash(code)))
        .transpose()?;
    let paused_until = match check {
        Some(CodeCheck::Right) if app.store.end_attempt(&attempt.id)? => {
            let assurance = match attempt.stage {
                Stage::Code { by_password: true, .. } => Assurance::two_factors(),
                _ => Assurance::new(placet_domain::Level::TWO_FACTORS, &["fed", "otp", "mfa"]),
            };
            return conclude(visitor, &journey, &person, assurance, proof);
        }
        Some(CodeCheck::Paused(until)) => Some(shown_end(until)),
        _ => None,
    };
    page::look_ahead(&mut visitor, &journey)?;
    let form = CodeForm {
        action: query.append_to(PAGE),
        query: journey.append_to(""),
        wrong: check == Some(CodeCheck::Wrong),
        paused_until,
        sample_code: app.sample_code(&totp),
    };
    visitor
        .render(if paused_until.is_some() { StatusCode::TOO_MANY_REQUESTS } else { StatusCode::OK }, &form)
        .map(allow_leaving)
}
