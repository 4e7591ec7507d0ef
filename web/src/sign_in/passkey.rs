//! Signing in with a passkey, and the challenges that every use of one begins with.
//!
//! A challenge travels sealed in its page, so that showing the sign-in page writes nothing. It belongs to one browser
//! and one purpose, and is spent by the first good answer.

use placet_domain::assurance::Assurance;
use placet_domain::sign_in::identity::Mishap;
use placet_domain::sign_in::passkey::{Shown, Unfit};
use placet_domain::{PersonId, Span, Timestamp};
use placet_federation::parameters::Parameters;
use placet_federation::passkey::{Assertion, Challenge, RelyingParty};
use placet_federation::secret;
use placet_templates::pages::sign_in::Ceremony;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use url::{Host, Url};

use super::{Proof, conclude, page};
use crate::visitor::{GuestPosted, Query};
use crate::{App, Result, Visitor};

pub const PAGE: &str = "/login/passkey";
/// A sign-in page is often left open for a while.
const LIFETIME: Span = Span::hours(1);

/// What the browser's answer came to. The outer result is for Placet's own failures.
pub type Checked<T> = Result<std::result::Result<T, Mishap>>;

#[derive(Serialize, Deserialize)]
struct Pending {
    id: String,
    state: Value,
    expires_at: Timestamp,
}

impl App {
    pub(super) fn relying_party(&self) -> std::result::Result<RelyingParty, Unfit> {
        RelyingParty::new(&self.demo_origin().unwrap_or_else(|| self.public_url.clone()))
    }

    /// The demo keeps its IP address, and makes a detour to the name under which it is reached too.
    fn demo_origin(&self) -> Option<String> {
        let url = Url::parse(&self.public_url).ok().filter(|_| !self.samples.is_empty())?;
        let is_localhost = url.host()? == Host::<&str>::Ipv4(std::net::Ipv4Addr::LOCALHOST)
            || url.host()? == Host::<&str>::Ipv6(std::net::Ipv6Addr::LOCALHOST);
        is_localhost.then(|| format!("http://localhost:{}", url.port().unwrap_or(80)))
    }
}

impl Visitor {
    /// `None` where there can be no passkeys. The response must carry the guest cookie.
    pub(super) fn begin_ceremony(
        &self,
        purpose: &str,
        begin: impl FnOnce(&RelyingParty) -> placet_federation::Result<Challenge>,
    ) -> Result<Option<Ceremony>> {
        let Ok(party) = self.app.relying_party() else { return Ok(None) };
        let Challenge { options, state } = begin(&party)?;
        let pending = Pending { id: secret::token()?, state, expires_at: self.app.store.now() + LIFETIME };
        Ok(Some(Ceremony {
            options,
            challenge: self.app.seal(&self.sealed_for(purpose), &pending)?,
            elsewhere: self.app.demo_origin().map(|origin| format!("{origin}/demo/passkey")),
        }))
    }

    fn sealed_for(&self, purpose: &str) -> String {
        format!("passkey {} {purpose}", self.browser_id())
    }

    /// `check` gets the challenge's state and the answer.
    pub(super) fn finish_ceremony<T>(
        &self,
        purpose: &str,
        form: &Parameters,
        check: impl FnOnce(&RelyingParty, Value, &str) -> Checked<T>,
    ) -> Checked<T> {
        let (app, now) = (&self.app, self.app.store.now());
        let pending = app.unseal::<Pending>(&self.sealed_for(purpose), form.text("challenge"));
        let (Ok(party), Some(pending)) = (app.relying_party(), pending.filter(|own| now < own.expires_at))
        else {
            return Ok(Err(Mishap::Expired));
        };
        Ok(match check(&party, pending.state, form.text("answer"))? {
            Ok(_) if !app.store.use_once(&format!("passkey {}", pending.id), pending.expires_at)? => {
                Err(Mishap::Expired)
            }
            checked => checked,
        })
    }

    /// Whose passkey the form shows. With `only`, nobody else's counts.
    pub(super) fn check_passkey(
        &self,
        purpose: &str,
        form: &Parameters,
        only: Option<&PersonId>,
    ) -> Checked<(PersonId, Shown)> {
        let store = &self.app.store;
        let checked = self.finish_ceremony(purpose, form, |party, state, answer| {
            let Ok(assertion) = Assertion::read(answer) else { return Ok(Err(Mishap::PasskeyRefused)) };
            let found = store
                .passkey(&assertion.passkey_id())?
                .filter(|(owner, _)| only.is_none_or(|own| own == owner));
            let Some((owner, stored)) = found else { return Ok(Err(Mishap::PasskeyUnknown)) };
            let verified = party.verify(state, &assertion, &stored, &owner);
            if verified == Err(Mishap::PasskeyCopied) {
                store.note_copied_passkey(&owner, &stored)?;
            }
            Ok(verified.map(|shown| (owner, stored, shown)))
        })?;
        Ok(match checked {
            Ok((owner, stored, shown)) if store.use_passkey(&stored, &shown)? => Ok((owner, shown)),
            Ok(_) => Err(Mishap::Expired),
            Err(mishap) => Err(mishap),
        })
    }
}

/// For the sign-in page: any passkey, and no name.
pub fn offer(visitor: &Visitor) -> Result<Option<Ceremony>> {
    visitor.begin_ceremony(PAGE, |party| party.begin_sign_in(&[]))
}

pub async fn submit(visitor: Visitor, Query(query): Query, GuestPosted(form): GuestPosted) -> Result {
    match visitor.check_passkey(PAGE, &form, None)? {
        Ok((person, shown)) => {
            conclude(visitor, &query, &person, Assurance::passkey(&shown, &[]), Proof::Passkey(shown.id))
        }
        Err(mishap) => page::fail(visitor, &query, "passkey", mishap),
    }
}
