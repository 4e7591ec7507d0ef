//! What each of an application's roles means, and its risk.

use axum::extract::Path;
use axum::response::{IntoResponse, Redirect};
use placet_domain::ApplicationId;
use placet_federation::parameters::Parameters;
use placet_templates::pages::console::FormPage;
use serde_json::{Value, json};

use super::Admin;
use super::fields::{ROLE, Section};
use super::form::Form;
use super::kinds::Kind;
use crate::Result;
use crate::visitor::{Posted, Query, SignedIn};

/// The application's entry, and a form with each of its roles as a table.
fn form(me: &SignedIn, id: &ApplicationId) -> Result<(Value, Form)> {
    let entry = Kind::Applications.require(me, id.as_str())?;
    let as_table = |role: &Value| if role.is_string() { json!({ "name": role }) } else { role.clone() };
    let roles = Vec::from_iter(entry["roles"].as_array().into_iter().flatten().map(as_table));
    let sections = (0..roles.len()).map(|index| Section { index: Some(index), ..ROLE }).collect();
    Ok((entry, Form::new(me, sections, json!({ ROLE.id: roles }))?))
}

fn address(id: &ApplicationId) -> String {
    format!("/applications/{id}/roles")
}

pub async fn show(me: SignedIn, Path(id): Path<ApplicationId>, Query(query): Query) -> Result {
    me.show(&FormPage { is_saved: query.get("saved").is_some(), ..page(&me, &id, None)? })
}

fn page(me: &SignedIn, id: &ApplicationId, typed: Option<&Parameters>) -> Result<FormPage> {
    let (_, form) = form(me, id)?;
    let typed = typed.unwrap_or(&form.untouched);
    Ok(FormPage {
        kind: "roles",
        id: Some(id.to_string()),
        action: address(id),
        version: typed.text("version").to_owned(),
        sections: form.view(typed, &Default::default(), false),
        can_change: me.session.person.is_admin(),
        tabs: Some(crate::access::grant::tabs(me, id)?),
        ..FormPage::default()
    })
}

pub async fn save(Admin(me): Admin, Path(id): Path<ApplicationId>, Posted(typed): Posted) -> Result {
    let store = || {
        let (mut entry, form) = form(&me, &id)?;
        entry["roles"] = form.read(&typed, false)?[ROLE.id].take();
        me.app.apply_entry(&me.actor, json!({ "applications": [entry] }))
    };
    match store() {
        Ok(_) => Ok(Redirect::to(&format!("{}?saved=1", address(&id))).into_response()),
        Err(failure) => {
            let page = FormPage { refusal: Some(failure.into_refusal()?), ..page(&me, &id, Some(&typed))? };
            me.show_refused(page.refusal.as_ref(), &page)
        }
    }
}
