//! Setting up an authenticator app.

use axum::response::{IntoResponse, Redirect};
use placet_federation::parameters::Parameters;
use placet_federation::totp::{self, Totp};
use placet_store::Enrolment;
use placet_templates::pages::account::{Enrol, RecoveryCodes};

use super::{account, proof};
use crate::visitor::{Posted, Query, SignedIn};
use crate::{Failure, Result};

pub const PAGE: &str = "/account/totp";

/// The codes, and their hashes.
pub(super) fn new_recovery_codes() -> Result<(Vec<String>, Vec<String>)> {
    let codes = totp::recovery_codes()?;
    let hashes = codes.iter().map(|code| totp::recovery_hash(code)).collect();
    Ok((codes, hashes))
}

/// A code follows a password, so someone without one sets that first.
fn demand_password_and_proof(me: &SignedIn, query: &Parameters) -> Result<Option<axum::response::Response>> {
    if me.app.store.ways_in(&me.session.person.id)?.has_password {
        proof::to_strengthen(&me.app, &me.session, &query.append_to(PAGE))
    } else {
        Ok(Some(Redirect::to(account::PAGE).into_response()))
    }
}

pub async fn show(me: SignedIn, Query(query): Query) -> Result {
    demand_password_and_proof(&me, &query)?.map_or_else(|| offer(&me, &query, &Totp::generate()?, false), Ok)
}

/// Nothing is stored until a code has shown that the authenticator has the secret.
fn offer(me: &SignedIn, query: &Parameters, totp: &Totp, wrong: bool) -> Result {
    let address = totp.address("Placet", me.session.person.username.as_str());
    let pending = me.app.seal(me.session.id.as_str(), &totp.key())?;
    let page = Enrol::new(query.append_to(PAGE), address, totp.key(), pending).map_err(Failure::internal)?;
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
    let (codes, recovery_hashes) = new_recovery_codes()?;
    app.store.enrol_totp(
        &me.session,
        &Enrolment { sealed: &totp.seal(&app.keys.master)?, step, recovery_hashes: &recovery_hashes },
    )?;
    me.show(&RecoveryCodes { codes, next: app.next_page(&query).unwrap_or_else(|| account::PAGE.to_owned()) })
}
