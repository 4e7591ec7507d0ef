//! An application's policy for one client.

use std::collections::BTreeSet;

use axum::extract::Path;
use axum::response::{IntoResponse, Redirect};
use placet_domain::catalog::Catalog;
use placet_domain::catalog::policy::Policy;
use placet_domain::people::condition::Caution;
use placet_domain::{ApplicationId, ClientId};
use placet_federation::parameters::Parameters;
use placet_templates::pages::console::FormPage;
use serde_json::{Value, json};

use super::fields::{POLICY, QUESTION, STAGE, Section};
use super::form::{Form, sources};
use super::kinds::Kind;
use super::{Admin, entries, faults};
use crate::visitor::{Posted, SignedIn};
use crate::{Failure, Result};

type Place = (ApplicationId, ClientId);

/// The application's entry, and the policy's form, which has room for further stages and questions.
fn form(me: &SignedIn, (application, client): &Place) -> Result<(Value, Form)> {
    let entry = Kind::Applications.require(me, application.as_str())?;
    let stored =
        entry["policies"].as_array().into_iter().flatten().find(|own| own["client"] == client.as_str());
    let blank =
        json!(serde_json::from_value::<Policy>(json!({ "client": client })).map_err(Failure::internal)?);
    let policy = stored.cloned().unwrap_or(blank);
    let repeated = |section: Section, spare: usize| {
        (0..policy[section.id].as_array().map_or(0, Vec::len) + spare)
            .map(move |index| Section { index: Some(index), ..section })
    };
    let sections = POLICY[..1]
        .iter()
        .copied()
        .chain(repeated(STAGE, 2))
        .chain(repeated(QUESTION, 1))
        .chain(POLICY[1..].iter().copied());
    Ok((entry, Form::new(me, sections.collect(), policy)?))
}

/// How people could make themselves eligible.
pub(super) fn cautions<'a>(
    policies: impl IntoIterator<Item = &'a Policy>,
    settings: &Catalog,
) -> Vec<Caution> {
    let (conditions, closed) =
        (policies.into_iter().flat_map(|own| &own.eligible), settings.closed_clients());
    Vec::from_iter(BTreeSet::from_iter(conditions.flat_map(|own| own.cautions(&closed))))
}

pub async fn show(me: SignedIn, Path(place): Path<Place>) -> Result {
    me.show(&page(&me, &place, None)?)
}

fn page(me: &SignedIn, place: &Place, typed: Option<&Parameters>) -> Result<FormPage> {
    let ((_, form), (application, client)) = (form(me, place)?, place);
    let typed = typed.unwrap_or(&form.untouched);
    let (settings, current) = (me.app.store.choices()?, me.app.store.application(application)?);
    Ok(FormPage {
        sources: sources(me, &settings, &current.roles)?,
        cautions: cautions(current.policy(client), &settings),
        kind: "policy",
        id: current.policy(client).map(|_| client.to_string()),
        name: me.app.store.client(client)?.name,
        action: format!("/applications/{application}/policies/{client}"),
        version: typed.text("version").to_owned(),
        sections: form.view(typed, &settings, false),
        can_change: me.session.person.is_admin(),
        tabs: Some(crate::access::grant::tabs(me, application)?),
        ..FormPage::default()
    })
}

pub async fn save(Admin(me): Admin, Path(place): Path<Place>, Posted(typed): Posted) -> Result {
    let store = || {
        let (mut entry, form) = form(&me, &place)?;
        let policy = typed.get("remove").is_none().then(|| form.read(&typed, false)).transpose()?;
        let others = entry["policies"]
            .as_array()
            .into_iter()
            .flatten()
            .filter(|own| own["client"] != place.1.as_str());
        entry["policies"] = others.cloned().chain(policy).collect();
        me.app.apply_entry(&me.actor, json!({ "applications": [entry] }))
    };
    match store() {
        Ok(_) => {
            Ok(Redirect::to(&format!("{}&saved=1", entries::address(Kind::Applications, place.0.as_str())))
                .into_response())
        }
        Err(failure) => {
            let application = me.app.store.application(&place.0)?;
            let entry = form(&me, &place)?.1.read(&typed, false);
            let broken = entry.map(|own| faults::of_policy(own, &application)).unwrap_or_default();
            faults::show(&me, page(&me, &place, Some(&typed))?, failure.into_refusal()?, broken)
        }
    }
}
