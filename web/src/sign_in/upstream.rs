//! Sending the browser to another identity provider, and taking it back.

use axum::Json;
use axum::body::Bytes;
use axum::extract::{Path, State};
use axum::http::header;
use axum::response::{IntoResponse, Redirect};
use placet_domain::catalog::upstream::EID;
use placet_domain::catalog::upstream::Upstream;
use placet_domain::sign_in::identity::Mishap;
use placet_domain::{PersonId, Refusal, UpstreamId};
use placet_federation::parameters::Parameters;
use placet_federation::secret;
use placet_federation::upstream::Wish;
use placet_federation::upstream::oidc::RelyingParty;
use placet_federation::upstream::saml::{Response, ServiceProvider};

use super::attempt::{Answer, Attempt, Errand, Stage, carried, carrying};
use super::{account, card, matching, needed_level, page};
use crate::visitor::{GuestPosted, Query};
use crate::{App, Failure, Result, Visitor};

pub const RETURN: &str = "/login/return";
/// In the query of the sign-in: the name or address that was typed before the way in was chosen.
pub const ADDRESS: &str = "username";

enum Party<'a> {
    Oidc(RelyingParty<'a>),
    Saml(ServiceProvider<'a>),
}

fn party<'a>(app: &'a App, (upstream, sealed_secret): &'a (Upstream, Option<String>)) -> Result<Party<'a>> {
    let (issuer, master) = (app.issuer()?, &app.keys.master);
    let client_secret =
        sealed_secret.as_ref().map(|sealed| master.open_client_secret(&upstream.id, sealed)).transpose()?;
    match (&upstream.oidc, &upstream.saml) {
        (Some(settings), _) => Ok(Party::Oidc(RelyingParty {
            upstream,
            settings,
            client_secret,
            issuer,
            master,
            http: &app.http,
        })),
        (_, Some(settings)) => Ok(Party::Saml(ServiceProvider { upstream, settings, issuer, master })),
        _ => Err(Failure::MISSING),
    }
}

pub async fn jwks(State(app): State<App>) -> Result {
    Ok(Json(app.issuer()?.keys.upstream_jwks()).into_response())
}

pub async fn metadata(State(app): State<App>, Path(id): Path<UpstreamId>) -> Result {
    let stored = app.store.upstream(&id)?.ok_or(Failure::MISSING)?;
    let Party::Saml(provider) = party(&app, &stored)? else { return Err(Failure::MISSING) };
    Ok(([(header::CONTENT_TYPE, "application/samlmetadata+xml")], provider.metadata()).into_response())
}

/// The buttons of the sign-in page.
pub async fn choose(visitor: Visitor, Query(query): Query, GuestPosted(form): GuestPosted) -> Result {
    depart(visitor, &query, &form.text("provider").parse()?, false, None).await
}

/// The provider that this address leads straight to, if it can give the level that is needed.
pub fn home_of(app: &App, query: &Parameters, address: &str) -> Result<Option<UpstreamId>> {
    let mut all = app.store.upstreams()?.into_iter();
    Ok(all
        .find(|own| own.serves(address.trim()) && own.highest_level() >= needed_level(query))
        .map(|own| own.id))
}

pub async fn depart(
    visitor: Visitor,
    query: &Parameters,
    provider: &UpstreamId,
    passive: bool,
    for_account: Option<PersonId>,
) -> Result {
    let (app, secret) = (visitor.app.clone(), secret::token()?);
    if app.means()?.iter().all(|means| means.id != *provider) {
        return Err(Refusal::BadValue { field: "provider", value: provider.to_string() }.into());
    }
    let fresh = query.get("prompt").is_some() || for_account.is_some();
    let errand =
        Errand { provider: provider.clone(), secret: secret.clone(), passive, for_account, answer: None };
    let attempt = Attempt::begin(&visitor, query, Stage::Elsewhere(errand))?;
    if provider.as_str() == EID {
        return card::ask(visitor, query, &attempt.id);
    }
    let (stored, wish) = (
        app.store.upstream(provider)?.ok_or(Failure::MISSING)?,
        Wish { attempt: &attempt.id, level: needed_level(query), passive, fresh },
    );
    let address = match party(&app, &stored)? {
        Party::Oidc(party) => party.begin_for(&wish, &secret, query.get(ADDRESS)).await,
        Party::Saml(party) => party.begin(&wish),
    };
    match address {
        Ok(address) => Ok(visitor.with_guest_cookie(Redirect::to(&address))),
        Err(mishap) => arrive(visitor, attempt, Err(mishap)),
    }
}

/// An OIDC provider's answer.
pub async fn callback(visitor: Visitor, Path(id): Path<UpstreamId>, Query(query): Query) -> Result {
    let app = visitor.app.clone();
    let stored = app.store.upstream(&id)?.ok_or(Failure::MISSING)?;
    let attempt = Attempt::find(&visitor, query.text("state"))?;
    let (Some(attempt), Party::Oidc(party)) = (attempt, party(&app, &stored)?) else {
        return expired(visitor, id.as_str());
    };
    let answer = match &attempt.stage {
        Stage::Elsewhere(errand) if errand.provider == id => party.finish(&query, &errand.secret).await,
        _ => return expired(visitor, id.as_str()),
    };
    arrive(visitor, attempt, answer)
}

/// A SAML provider's answer. A POST from another site has no cookies, so the GET that follows does the rest.
pub async fn consume(State(app): State<App>, Path(id): Path<UpstreamId>, body: Bytes) -> Result {
    let stored = app.store.upstream(&id)?.ok_or(Failure::MISSING)?;
    let Party::Saml(party) = party(&app, &stored)? else { return Err(Failure::MISSING) };
    let (attempt, answer) = match Response::read(&Parameters::parse(body)) {
        Ok(response) => (response.attempt.clone(), party.finish(&response)),
        Err(mishap) => (String::new(), Err(mishap)),
    };
    if answer == Err(Mishap::Invalid) && party.settings.metadata_url.is_some() {
        app.store.refresh_metadata_soon(&id)?;
    }
    Ok(Redirect::to(&carrying(&app, &attempt, &answer)?.append_to(RETURN)).into_response())
}

/// Ends an errand with the answer that the browser carries, or that the card's listener has left.
pub async fn come_back(visitor: Visitor, Query(query): Query) -> Result {
    let carried = carried(&visitor.app, &query);
    let Some(attempt) = Attempt::find(&visitor, query.text("attempt"))? else {
        let mishap = carried
            .and_then(Answer::err)
            .filter(|mishap| *mishap == Mishap::Invalid)
            .unwrap_or(Mishap::Expired);
        return page::fail(visitor, &Parameters::default(), "upstream", mishap);
    };
    let left = if let Stage::Elsewhere(errand) = &attempt.stage { errand.answer.clone() } else { None };
    arrive(visitor, attempt, carried.or(left).unwrap_or(Err(Mishap::CardNotRead)))
}

fn expired(visitor: Visitor, means: &str) -> Result {
    page::fail(visitor, &Parameters::default(), means, Mishap::Expired)
}

fn arrive(visitor: Visitor, attempt: Attempt, answer: Answer) -> Result {
    let query = attempt.query();
    let (Stage::Elsewhere(errand), true) = (attempt.stage, visitor.app.store.end_attempt(&attempt.id)?)
    else {
        return expired(visitor, "upstream");
    };
    let answer = answer.and_then(|identity| {
        if identity.provider == errand.provider { Ok(identity) } else { Err(Mishap::Invalid) }
    });
    match (answer, errand.for_account) {
        (answer, Some(person)) => account::add_identity(visitor, &person, errand.provider.as_str(), answer),
        (Ok(identity), None) => matching::recognise(visitor, &query, identity),
        // Nobody asked for this check, so nobody hears that it failed.
        (Err(_), None) if errand.passive => Ok(Redirect::to(&query.append_to(super::PAGE)).into_response()),
        (Err(mishap), None) => page::fail(visitor, &query, errand.provider.as_str(), mishap),
    }
}
