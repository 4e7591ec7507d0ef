//! Which changes to a person start a review of their roles.

use axum::response::{IntoResponse, Redirect};
use placet_federation::parameters::Parameters;
use placet_templates::pages::console::FormPage;
use serde_json::json;

use super::fields::MOVERS;
use super::form::Form;
use super::{Admin, faults};
use crate::Result;
use crate::visitor::{Posted, Query, SignedIn};

const PAGE: &str = "/admin/movers";

fn form(me: &SignedIn) -> Result<Form> {
    Form::new(me, MOVERS.to_vec(), json!(me.app.store.mover_settings(&me.actor)?))
}

fn page(me: &SignedIn, typed: Option<&Parameters>) -> Result<FormPage> {
    let form = form(me)?;
    let typed = typed.unwrap_or(&form.untouched);
    Ok(FormPage {
        kind: "movers",
        action: PAGE.to_owned(),
        version: typed.text("version").to_owned(),
        sections: form.view(typed, &Default::default(), false),
        can_change: true,
        ..FormPage::default()
    })
}

pub async fn show(Admin(me): Admin, Query(query): Query) -> Result {
    me.show(&FormPage { is_saved: query.get("saved").is_some(), ..page(&me, None)? })
}

pub async fn save(Admin(me): Admin, Posted(typed): Posted) -> Result {
    match form(&me)?
        .read(&typed, false)
        .and_then(|entry| me.app.apply_entry(&me.actor, json!({ "movers": entry })))
    {
        Ok(_) => Ok(Redirect::to(&format!("{PAGE}?saved=1")).into_response()),
        Err(failure) => faults::show(&me, page(&me, Some(&typed))?, failure.into_refusal()?, Vec::new()),
    }
}
