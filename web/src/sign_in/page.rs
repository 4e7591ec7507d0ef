//! The sign-in page, with the means that can give what is needed.

use axum::extract::Path;
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Redirect};
use placet_domain::Level;
use placet_domain::assurance::Assurance;
use placet_domain::people::person::Language;
use placet_domain::sign_in::identity::Mishap;
use placet_federation::parameters::Parameters;
use placet_templates::pages::sign_in::{Matching, SignIn};

use super::{matching, needed_level, passkey, upstream};
use crate::headers::allow_leaving;
use crate::visitor::{Cookie, Query};
use crate::{App, Result, Visitor};

pub async fn show(visitor: Visitor, Query(query): Query, headers: HeaderMap) -> Result {
    let app = visitor.app.clone();
    let is_plain = query.get("prompt").is_none() && query.get("attempt").is_none();
    if let Some(next) = app.next_page(&query).filter(|_| is_plain && visitor.session.is_some()) {
        return Ok(Redirect::to(&next).into_response());
    }
    let hint = ahead_of(&app, &query).text("login_hint").to_owned();
    if is_plain
        && visitor.session.is_none()
        && !hint.is_empty()
        && !wants_password(&query)
        && let Some(provider) = upstream::home_of(&app, &query, &hint)?
    {
        return upstream::depart(visitor, &query.with(upstream::ADDRESS, &hint), &provider, false, None)
            .await;
    }
    if is_plain
        && visitor.session.is_none()
        && Cookie::Checked.read(&app, &headers).is_none()
        && let Some(provider) = app
            .store
            .upstreams()?
            .into_iter()
            .find(|own| own.session_check && own.highest_level() >= needed_level(&query))
    {
        return Ok(Cookie::Checked.set(
            &app,
            "1",
            upstream::depart(visitor, &query, &provider.id, true, None).await?,
        ));
    }
    render(visitor, &query, StatusCode::OK, SignIn::default())
}

/// Back to the same sign-in, in another language.
pub async fn choose_language(visitor: Visitor, Path(code): Path<String>, Query(query): Query) -> Result {
    let language: Language = crate::parsed("language", &code)?;
    Ok(Cookie::Language.set(&visitor.app, language.into(), Redirect::to(&query.append_to(super::PAGE))))
}

/// Ends an attempt: audits it, says what happened and offers every means again.
pub fn fail(visitor: Visitor, query: &Parameters, means: &str, mishap: Mishap) -> Result {
    visitor.app.store.note_mishap(means, &mishap)?;
    let status = if matches!(mishap, Mishap::Unreachable | Mishap::CardUnchecked) {
        StatusCode::BAD_GATEWAY
    } else {
        StatusCode::BAD_REQUEST
    };
    let query =
        if mishap == Mishap::IdentityTaken { query.clone().without("attempt") } else { query.clone() };
    render(visitor, &query, status, SignIn { mishap: Some(mishap), ..SignIn::default() })
}

/// The query of the page that `next` leads to.
fn ahead_of(app: &App, query: &Parameters) -> Parameters {
    Parameters::parse(app.next_page(query).unwrap_or_default().split_once('?').unwrap_or_default().1)
}

/// Someone whose address leads to a provider may still have a password here.
fn wants_password(query: &Parameters) -> bool {
    query.get("with") == Some("password")
}

/// Takes the look of the page that `next` leads to, and gives the name of the application there.
pub fn look_ahead(visitor: &mut Visitor, query: &Parameters) -> Result<(Parameters, Option<String>)> {
    let ahead = ahead_of(&visitor.app, query);
    visitor.adapt_to(&ahead)?;
    let application = ahead
        .get("client_id")
        .or(ahead.get("appl"))
        .and_then(|id| visitor.app.store.application(&id.parse().ok()?).ok());
    visitor.default_to(application.as_ref().and_then(|own| own.theme.as_ref()))?;
    Ok((ahead, application.map(|own| own.name.to_string())))
}

pub fn render(mut visitor: Visitor, query: &Parameters, status: StatusCode, page: SignIn) -> Result {
    let (ahead, application) = look_ahead(&mut visitor, query)?;
    let (app, waiting) = (&visitor.app, matching::waiting(&visitor, query)?);
    let has_expired = query.get("attempt").is_some() && waiting.is_none();
    let query = if has_expired { query.clone().without("attempt") } else { query.clone() };
    let mut means = app.means()?;
    let matching = waiting.map(|identity| {
        let provider = means.iter().find(|own| own.id == identity.provider);
        Matching {
            provider: provider.map(|own| own.name.clone()).unwrap_or_default(),
            can_create: provider.is_some_and(|own| !own.existing_only),
        }
    });
    // The identity that waits brings the level; any way in proves the account.
    let needed = if matching.is_some() { Level::LOWEST } else { needed_level(&query) };
    let short = visitor.session.as_ref().filter(|session| session.assurance.level < needed);
    let own = short.map(|session| app.store.ways_in(&session.person.id)).transpose()?;
    // Without a password, the code of their authenticator follows a weaker provider.
    let by_code =
        own.as_ref().filter(|own| own.has_totp && !own.has_password && needed <= Level::TWO_FACTORS);
    means.retain(|means| {
        means.level >= needed
            || by_code.is_some_and(|own| own.identities.iter().any(|own| own.provider == means.id))
    });
    let passkeys_suffice = needed <= Level::PASSKEY && app.relying_party().is_ok();
    let codes_suffice = needed <= Level::TWO_FACTORS && app.takes_passwords();
    let lacks_passkey = own.as_ref().is_some_and(|own| own.passkeys.is_empty());
    // Adding one takes the second factor that they have, and that is already enough here.
    let can_add_passkey = passkeys_suffice
        && lacks_passkey
        && (needed > Level::TWO_FACTORS || !own.as_ref().is_some_and(|own| own.has_totp));
    let can_enrol = codes_suffice
        && short.is_some_and(|session| session.assurance == Assurance::password())
        && own.as_ref().is_some_and(|own| !own.has_second_factor());
    let lacks_password = own.as_ref().is_some_and(|own| !own.has_password);
    let takes_password = codes_suffice && !can_enrol && !lacks_password;
    let has_domains = means.iter().any(|own| own.has_domains);

    let is_first_step = page.username.is_empty() && matching.is_none() && visitor.session.is_none();
    let page = SignIn {
        asks_name_first: !takes_password || has_domains && is_first_step && !wants_password(&query),
        takes_name: takes_password || has_domains && visitor.session.is_none(),
        passkey: (passkeys_suffice && !lacks_passkey)
            .then(|| passkey::offer(&visitor))
            .transpose()?
            .flatten(),
        can_add_passkey,
        recovery: query.clone().with("lost", "passkey").append_to("/reset"),
        with_password: query.clone().with("with", "password").append_to(super::PAGE),
        without_level: (passkeys_suffice
            && visitor.session.is_none()
            && !takes_password
            && needed > Level::LOWEST)
            .then(|| query.clone().without("level").append_to(super::PAGE)),
        lacks_password: lacks_password && codes_suffice && !passkeys_suffice && by_code.is_none(),
        query: query.append_to(""),
        username: if page.username.is_empty() { ahead.text("login_hint").to_owned() } else { page.username },
        mishap: page.mishap.or(has_expired.then_some(Mishap::Expired)),
        takes_password,
        can_register: app.takes_registrations() && matching.is_none() && visitor.session.is_none(),
        samples: app.samples.clone(),
        application,
        means,
        matching,
        is_short: short.is_some(),
        can_enrol,
        ..page
    };
    visitor.render(status, &page).map(allow_leaving)
}
