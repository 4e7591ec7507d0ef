//! Asking for a bundle, and the page on which its parts are followed as one.

use std::collections::BTreeMap;

use axum::extract::Path;
use axum::response::{IntoResponse, Redirect};
use placet_domain::access::bundle::{BundleRequest, Order};
use placet_domain::access::request::{Case, State};
use placet_domain::permission::Action;
use placet_domain::refusal::Kind;
use placet_domain::{Actor, BundleId, BundleRequestId, Named, PersonId, Refusal};
use placet_federation::parameters::Parameters;
use placet_templates::pages::bundle::{BundleForm, BundlePage, PartState};

use crate::visitor::{Posted, Query, SignedIn};
use crate::{App, Result, case_id};

fn beneficiary(me: &SignedIn, query: &Parameters) -> Result<PersonId> {
    Ok(query.get("for").map_or(Ok(me.session.person.id.clone()), str::parse)?)
}

fn render(
    me: &SignedIn,
    id: &BundleId,
    query: &Parameters,
    typed: &Parameters,
    refusal: Option<Refusal>,
) -> Result {
    let offer = me.app.store.bundle_offer(&me.actor, id, &beneficiary(me, query)?)?;
    let page = BundleForm {
        action: query.only("for").append_to(&format!("/bundles/{id}")),
        is_own: offer.person.id == me.session.person.id,
        refusal,
        ..BundleForm::new(offer, |name| typed.text(name).to_owned())
    };
    me.show_refused(page.refusal.as_ref(), &page)
}

pub async fn form(me: SignedIn, Path(id): Path<String>, Query(query): Query) -> Result {
    render(&me, &case_id(&id)?, &query, &Parameters::default(), None)
}

/// Once the parts that need no approval have been granted, or the engine has had its time for that.
pub async fn outcome(app: &App, actor: &Actor, id: &BundleRequestId) -> Result<BundleRequest> {
    let parts = app.store.bundle_request(actor, id)?.parts;
    let settled = parts.iter().filter(|own| own.request.state == State::Approved);
    futures::future::try_join_all(settled.map(|own| app.outcome(actor, &own.request.id))).await?;
    Ok(app.store.bundle_request(actor, id)?)
}

pub async fn submit(
    me: SignedIn,
    Path(id): Path<String>,
    Query(query): Query,
    Posted(form): Posted,
) -> Result {
    let mut answers = BTreeMap::<_, BTreeMap<_, _>>::new();
    for (name, text) in form.pairs() {
        if let Some((application, question)) =
            name.strip_prefix("answer.").and_then(|rest| rest.split_once('/'))
        {
            answers.entry(application.to_owned()).or_default().insert(question.to_owned(), text.clone());
        }
    }
    let justification = form.text("justification").to_owned();
    let order = Order { bundle: case_id(&id)?, person: beneficiary(&me, &query)?, justification, answers };
    match me.app.store.request_bundle(&me.actor, &order) {
        Ok((request, _)) => {
            outcome(&me.app, &me.actor, &request).await?;
            Ok(Redirect::to(&format!("/bundle-requests/{request}")).into_response())
        }
        Err(error) => {
            render(&me, &order.bundle, &query, &form, Some(crate::Failure::from(error).into_refusal()?))
        }
    }
}

pub async fn show(me: SignedIn, Path(id): Path<String>) -> Result {
    let (store, viewer) = (&me.app.store, &me.session.person.id);
    let BundleRequest { id, bundle, parts, left_out } = store.bundle_request(&me.actor, &case_id(&id)?)?;
    let state = |case: &Case| {
        let (mut part, application) =
            (PartState::new(case, store.now()), store.application(&case.request.application.id)?);
        part.summary.is_high_risk =
            case.request.terms.roles.iter().any(|role| application.is_high_risk(role));
        part.can_decide = me.actor.may(Action::Decide(case)) && case.awaits(viewer);
        part.can_withdraw = me.actor.may(Action::ActAsRequester(case)) && case.require_pending().is_ok();
        Ok(part)
    };
    me.show(&BundlePage::new(
        Named { id, name: bundle.name },
        parts.iter().map(state).collect::<Result<_>>()?,
        left_out,
    ))
}

/// All that is still pending.
pub async fn withdraw(me: SignedIn, Path(id): Path<String>, _: Posted) -> Result {
    let request = me.app.store.bundle_request(&me.actor, &case_id(&id)?)?;
    for part in request
        .parts
        .iter()
        .filter(|own| me.actor.may(Action::ActAsRequester(own)) && own.require_pending().is_ok())
    {
        match me.app.store.withdraw(&me.actor, &part.request.id) {
            // An approver was quicker.
            Err(placet_store::Error::Refused(refusal)) if refusal.kind() == Kind::Conflict => {}
            withdrawn => withdrawn?,
        }
    }
    Ok(Redirect::to(&format!("/bundle-requests/{}", request.id)).into_response())
}
