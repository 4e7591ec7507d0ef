//! Adding a passkey, to an account that is signed in or to one that a mailed link opens.

use axum::response::{IntoResponse, Redirect};
use placet_domain::assurance::Assurance;
use placet_domain::people::person::Person;
use placet_domain::sign_in::link::Link;
use placet_domain::sign_in::passkey::{Passkey, Shown};
use placet_domain::sign_in::session::device;
use placet_federation::parameters::Parameters;
use placet_store::NewPasskey;
use placet_templates::pages::account::{AddPasskey, RecoveryCodes};
use placet_templates::pages::sign_in::Ceremony;

use super::authenticator::new_recovery_codes;
use super::passkey::Checked;
use super::{account, begin_session, proof};
use crate::headers::allow_leaving;
use crate::visitor::{Cookie, Posted, Query, SignedIn};
use crate::{Failure, Result, Visitor};

pub const PAGE: &str = "/account/passkeys";

impl Visitor {
    pub(super) fn offer_new_passkey(
        &self,
        person: &Person,
        existing: &[Passkey],
    ) -> Result<Option<Ceremony>> {
        self.begin_ceremony(&format!("new {}", person.id), |party| party.begin_registration(person, existing))
    }

    fn new_passkey(&self, person: &Person, form: &Parameters) -> Checked<Shown> {
        let made = self.finish_ceremony(&format!("new {}", person.id), form, |party, state, answer| {
            Ok(party.register(state, answer))
        })?;
        made.as_ref().err().map_or(Ok(()), |mishap| self.app.store.note_mishap("passkey", mishap))?;
        Ok(made)
    }

    /// As typed, or else that of the browser.
    fn passkey_name(&self, form: &Parameters) -> String {
        let names = [form.text("name").trim().to_owned(), device(&self.user_agent)];
        names.into_iter().find(|own| !own.is_empty()).unwrap_or_else(|| "Passkey".to_owned())
    }
}

pub async fn show(me: SignedIn, Query(query): Query) -> Result {
    match proof::to_strengthen(&me.app, &me.session, &query.append_to(PAGE))? {
        Some(detour) => Ok(detour),
        None => render(
            &me,
            &query,
            AddPasskey { name: me.passkey_name(&Parameters::default()), ..AddPasskey::default() },
        ),
    }
}

fn render(me: &SignedIn, query: &Parameters, page: AddPasskey) -> Result {
    let person = &me.session.person;
    // The account page says why there can be none.
    let Some(passkey) = me.offer_new_passkey(person, &me.app.store.ways_in(&person.id)?.passkeys)? else {
        return Ok(Redirect::to(account::PAGE).into_response());
    };
    let page = AddPasskey { action: query.append_to(PAGE), passkey, ..page };
    me.show_refused(page.refusal.as_ref(), &page).map(allow_leaving)
}

pub async fn add(me: SignedIn, Query(query): Query, Posted(form): Posted) -> Result {
    if let Some(detour) = proof::to_strengthen(&me.app, &me.session, &query.append_to(PAGE))? {
        return Ok(detour);
    }
    let again = AddPasskey { name: me.passkey_name(&form), ..AddPasskey::default() };
    let shown = match me.new_passkey(&me.session.person, &form)? {
        Ok(shown) => shown,
        Err(mishap) => return render(&me, &query, AddPasskey { mishap: Some(mishap), ..again }),
    };
    let (codes, recovery_hashes) = &new_recovery_codes()?;
    let next = me.app.next_page(&query).unwrap_or_else(|| format!("{}?added=passkey", account::PAGE));
    match me
        .app
        .store
        .add_passkey(&me.session, &NewPasskey { shown: &shown, name: &again.name, recovery_hashes })
    {
        Ok(true) => me.show(&RecoveryCodes { codes: codes.clone(), next }),
        Ok(false) => Ok(Redirect::to(&next).into_response()),
        Err(error) => {
            render(&me, &query, AddPasskey { refusal: Some(Failure::from(error).into_refusal()?), ..again })
        }
    }
}

/// Signs the person in, and shows their recovery codes.
pub(super) fn open_account(
    visitor: &Visitor,
    link: &Link,
    form: &Parameters,
) -> Checked<axum::response::Response> {
    let shown = match visitor.new_passkey(&link.person, form)? {
        Ok(shown) => shown,
        Err(mishap) => return Ok(Err(mishap)),
    };
    let (codes, recovery_hashes) = new_recovery_codes()?;
    let new =
        NewPasskey { shown: &shown, name: &visitor.passkey_name(form), recovery_hashes: &recovery_hashes };
    let token = begin_session(visitor, &Assurance::passkey(&shown, &[]), &[], |arrival| {
        visitor.app.store.activate_with_passkey(&link.id, &new, arrival)
    })?;
    let page = visitor.show(&RecoveryCodes { codes, next: link.purpose.next().unwrap_or("/").to_owned() })?;
    Ok(Ok(Cookie::Session.set(&visitor.app, &token, page)))
}
