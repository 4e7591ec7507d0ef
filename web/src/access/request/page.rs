//! `/requests/{id}`: where a request stands, and the forms that move it on.

use axum::extract::Path;

use axum::response::{IntoResponse, Redirect};
use placet_domain::access::request::Case;
use placet_domain::access::request::decision::{Ballot, EndChoice};
use placet_domain::permission::Action;
use placet_domain::{Actor, Refusal, RequestId, Timestamp, role};
use placet_federation::parameters::Parameters;
use placet_templates::pages::access_request::{BallotForm, RequestPage, RoleBox};

use crate::access::inbox::filters;
use crate::case_id;
use crate::failure::status_of;
use crate::visitor::{Posted, Query, SignedIn};
use crate::{App, Result};

/// `?decision=` comes from a mailed link. It only readies the form.
pub async fn show(mut me: SignedIn, Path(id): Path<String>, Query(query): Query) -> Result {
    let case = me.app.store.case(&me.actor, &case_id(&id)?)?;
    me.default_to(case.request.theme.as_ref())?;
    if let Some(needed) = me.app.store.level_to_decide(&case, &me.session.person.id)?
        && me.session.assurance.level < needed
        && needed <= me.app.highest_level()?
    {
        return Ok(me
            .app
            .to_step_up(&query.append_to(&format!("/requests/{id}")), true, needed)
            .into_response());
    }
    let mut page = RequestPage { filters: filters(&query).encode(), ..page(&me, &case)? };
    if let Some(choice) = query.get("decision") {
        page.too_late = case.require_pending().and_then(|()| me.actor.require(Action::Decide(&case))).err();
        if let Some(ballot) = &mut page.ballot {
            ballot.ready = choice.parse().ok();
        }
    }
    me.show(&page)
}

pub async fn decide(
    me: SignedIn,
    Path(id): Path<String>,
    Query(query): Query,
    Posted(form): Posted,
) -> Result {
    let id = case_id(&id)?;
    let case = me.app.store.case(&me.actor, &id)?;
    let outcome = ballot(&me, &case, &form).and_then(|ballot| {
        Ok(me.app.store.decide_by(&me.actor, &id, &ballot, &me.session.assurance.methods)?)
    });
    let form = form.pairs().iter().chain(filters(&query).pairs()).cloned().collect();
    conclude(&me, &id, &form, outcome).await
}

pub async fn withdraw(me: SignedIn, Path(id): Path<String>, Posted(form): Posted) -> Result {
    let id = case_id(&id)?;
    conclude(&me, &id, &form, me.app.store.withdraw(&me.actor, &id).map_err(Into::into)).await
}

pub async fn revoke(me: SignedIn, Path(id): Path<String>, Posted(form): Posted) -> Result {
    let id = case_id(&id)?;
    conclude(&me, &id, &form, me.app.store.revoke(&me.actor, &id, form.text("reason")).map_err(Into::into))
        .await
}

pub async fn note(me: SignedIn, Path(id): Path<String>, Posted(form): Posted) -> Result {
    let id = case_id(&id)?;
    let outcome = add_note(&me.app, &me.actor, &id, [form.text("kind"), form.text("text"), form.text("to")]);
    conclude(&me, &id, &form, outcome).await
}

/// An approver's question, the requester's answer, a nudge or a hand-over, from a form or from the API.
pub fn add_note(app: &App, actor: &Actor, id: &RequestId, [kind, text, to]: [&str; 3]) -> Result<()> {
    Ok(match kind {
        "question" => app.store.ask_requester(actor, id, text),
        "answer" => app.store.answer(actor, id, text),
        "nudge" => app.store.nudge(actor, id),
        "handover" => app.store.hand_over(actor, id, to, text),
        other => Err(Refusal::BadValue { field: "kind", value: other.to_owned() }.into()),
    }?)
}

fn ballot(me: &SignedIn, case: &Case, form: &Parameters) -> Result<Ballot> {
    let choice = form.text("decision");
    let end = match form.all("valid_until").next() {
        None => EndChoice::Unchanged,
        // The field shows only the day of the end, so an untouched one must not move its hour.
        Some(day) if day == end_date(me, case) => EndChoice::Unchanged,
        Some("") => EndChoice::NoEnd,
        Some(day) => EndChoice::Until(Timestamp::parse_end(day, me.app.zone)?),
    };
    Ok(Ballot {
        verdict: crate::parsed("decision", choice)?,
        roles: Some(role::parse_all(form.all("role"))?),
        end,
        level: me.session.assurance.level,
        comment: form.text("comment").to_owned(),
    })
}

fn end_date(me: &SignedIn, case: &Case) -> String {
    case.request.terms.valid_until.map(|end| end.date(me.app.zone).to_string()).unwrap_or_default()
}

/// Goes back to the page; after a refusal, shows it with the reason and with what was typed.
async fn conclude(me: &SignedIn, id: &RequestId, form: &Parameters, outcome: Result<()>) -> Result {
    let refusal = outcome.err().map(|failure| failure.into_refusal()).transpose()?;
    let case = me.app.outcome(&me.actor, id).await?;
    let Some(refusal) = refusal else {
        return Ok(Redirect::to(&filters(form).append_to(&format!("/requests/{id}"))).into_response());
    };

    let mut page = RequestPage { draft: form.text("text").to_owned(), ..page(me, &case)? };
    if let Some(ballot) = page.ballot.as_mut().filter(|_| form.get("decision").is_some()) {
        ballot.ready = form.text("decision").parse().ok();
        ballot.comment = form.text("comment").to_owned();
        form.all("valid_until").for_each(|day| day.clone_into(&mut ballot.valid_until));
        for role in &mut ballot.roles {
            role.checked = form.all("role").any(|name| name == role.name.as_str());
        }
    }
    me.render(status_of(&refusal), &RequestPage { refusal: Some(refusal), ..page })
}

fn page(me: &SignedIn, case: &Case) -> Result<RequestPage> {
    let (store, request, viewer) = (&me.app.store, &case.request, &me.session.person.id);
    let ballot = if me.actor.may(Action::Decide(case)) && case.awaits(viewer) {
        let application = store.application(&request.application.id)?;
        let grantable = case.grantable(&request.without_newly_sensitive(&application));
        let roles = RoleBox::described(grantable, &request.terms.roles, &application, &*store.master_list()?);
        let on_behalf_of = case.seat_of(viewer).filter(|seat| seat.id != *viewer).cloned();
        Some(BallotForm {
            ready: None,
            on_behalf_of,
            roles,
            valid_until: end_date(me, case),
            comment: String::new(),
        })
    } else {
        None
    };
    let held = store.held_by_requester(&me.actor, case)?;
    let mut page = RequestPage::new(case, store.person(&request.person.id)?, held, store.now());
    page.request.bundle = store.bundles_of(&[&request.id])?.remove(&request.id);
    Ok(RequestPage {
        ballot,
        background: store.background(&me.actor, case)?,
        is_own: request.person.id == *viewer,
        can_hand_over: me.actor.may(Action::Administer)
            && !me.actor.may(Action::ActAsRequester(case))
            && case.require_pending().is_ok(),
        can_withdraw: me.actor.may(Action::ActAsRequester(case)) && case.require_pending().is_ok(),
        can_revoke: me.actor.may(Action::Revoke(case)) && request.is_revocable(),
        ..page
    })
}
