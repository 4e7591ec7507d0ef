//! Switching my roles on demand on and off, and an application's record of that.

use axum::extract::Path;
use axum::response::{IntoResponse, Redirect};
use placet_domain::access::activation::Demand;
use placet_domain::access::grant::{Grant, longest_of_each};
use placet_domain::{ApplicationId, Refusal};
use placet_federation::parameters::Parameters;
use placet_templates::pages::activation::{ApplicationActivations, MyActivations, Switch};

use super::lists::PAGE;
use crate::visitor::{Posted, Query, SignedIn};
use crate::{Result, case_id};

const MINE: &str = "/activations";

/// One for each role on demand.
pub fn switchable(held: &[Grant]) -> Vec<Grant> {
    longest_of_each(held.iter().filter(|own| own.on_demand.is_some()).cloned().collect())
}

pub async fn mine(me: SignedIn, Query(query): Query) -> Result {
    render(&me, &query, None)
}

/// `typed` is the query, or a form that was refused.
fn render(me: &SignedIn, typed: &Parameters, refusal: Option<Refusal>) -> Result {
    let store = &me.app.store;
    let before = typed.get("before").map(str::parse).transpose()?;
    let (activations, older) = store.activations(&me.actor, None, before.as_ref(), PAGE)?;
    let switch = |grant: Grant| {
        let application = store.application(&grant.application.id)?;
        let needed =
            application.policy(&grant.client.id).map(|own| own.approver_assurance).unwrap_or_default();
        let is_typed = ["application", "client", "role"].map(|name| typed.text(name))
            == [grant.application.id.as_str(), grant.client.id.as_str(), grant.role.as_str()];
        Ok(Switch {
            step_up: (me.session.assurance.level < needed)
                .then(|| me.app.step_up_address(MINE, true, needed)),
            reason: if is_typed { typed.text("reason").to_owned() } else { String::new() },
            home: application.home().map(|address| address.url().to_string()),
            ..Switch::new(grant)
        })
    };
    let held = store.held_grants(&me.actor, &me.session.person.id)?;
    let switches = switchable(&held).into_iter().map(switch).collect::<Result<_>>()?;
    let page = MyActivations { switches, activations, older, refusal };
    me.show_refused(page.refusal.as_ref(), &page)
}

pub async fn switch(me: SignedIn, Posted(form): Posted) -> Result {
    let step = || -> Result<_> {
        if let Some(id) = form.get("end") {
            return Ok(me.app.store.switch_off(&me.actor, &case_id(id)?)?);
        }
        let demand = Demand {
            application: form.text("application").parse()?,
            client: Some(form.text("client").parse()?),
            role: form.text("role").parse()?,
            reason: form.text("reason").to_owned(),
            period: form.get("for").map(str::parse).transpose()?,
            level: me.session.assurance.level,
        };
        Ok(me.app.store.switch_on(&me.actor, &demand)?)
    };
    match step() {
        Ok(_) => Ok(Redirect::to(MINE).into_response()),
        Err(failure) => render(&me, &form, Some(failure.into_refusal()?)),
    }
}

pub async fn of_application(me: SignedIn, Path(id): Path<ApplicationId>, Query(query): Query) -> Result {
    let before = query.get("before").map(str::parse).transpose()?;
    let (activations, older) = me.app.store.activations(&me.actor, Some(&id), before.as_ref(), PAGE)?;
    me.show(&ApplicationActivations { tabs: super::grant::tabs(&me, &id)?, activations, older })
}

pub async fn end_for_holder(me: SignedIn, Path(id): Path<ApplicationId>, Posted(form): Posted) -> Result {
    me.app.store.switch_off(&me.actor, &case_id(form.text("end"))?)?;
    Ok(Redirect::to(&format!("/applications/{id}/activations")).into_response())
}
