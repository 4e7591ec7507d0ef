//! The short way to add an application: its name, how it signs in, its roles and who approves.

use std::collections::BTreeMap;

use axum::response::{IntoResponse, Redirect};
use placet_domain::{Refusal, Roles, text};
use placet_federation::parameters::Parameters;
use placet_templates::pages::console::{Connect, FieldView, Unlisted};
use serde_json::{Value, json};

use super::fields::CONNECT;
use super::form::{Form, sources};
use super::{Admin, faults};
use crate::Result;
use crate::visitor::{Posted, SignedIn};

/// Each way to sign in, and the field that it needs.
const PROTOCOLS: [(&str, &str); 3] =
    [("oidc", "oidc.redirect_uris"), ("saml", "saml.metadata"), ("proxy", "urls")];

pub async fn show(Admin(me): Admin) -> Result {
    me.show(&page(&me, &Parameters::default())?)
}

fn page(me: &SignedIn, typed: &Parameters) -> Result<Connect> {
    let sections = Form::new(me, CONNECT.to_vec(), json!({}))?.view(typed, &Default::default(), true);
    let fields = sections.into_iter().flat_map(|section| section.fields);
    Ok(Connect {
        fields: BTreeMap::from_iter(fields.map(|field| (field.label.clone(), field))),
        protocol: typed.get("protocol").unwrap_or("oidc").to_owned(),
        approval: typed.get("approval").unwrap_or("people").to_owned(),
        clients: me.app.store.clients()?,
        client: typed.text("client").to_owned(),
        sources: sources(me, &Default::default(), &Roles::new())?,
        ..Connect::default()
    })
}

fn lines(typed: &Parameters, name: &str) -> Vec<String> {
    typed.text(name).lines().map(str::trim).filter(|line| !line.is_empty()).map(str::to_owned).collect()
}

/// From its name, and free.
fn new_id(me: &SignedIn, name: &str) -> Result<String> {
    let plain = text::without_accents(name);
    let words =
        Vec::from_iter(plain.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()));
    let stem =
        if words.is_empty() { "application".to_owned() } else { words.join("-").chars().take(50).collect() };
    let taken = me.app.store.applications_ever()?;
    let mut ids = (1..).map(|number| if number == 1 { stem.clone() } else { format!("{stem}-{number}") });
    Ok(ids.find(|id| taken.iter().all(|own| !own.id.as_str().eq_ignore_ascii_case(id))).unwrap_or_default())
}

fn entry(id: &str, page: &Connect, typed: &Parameters) -> Value {
    let (roles, home) = (lines(typed, "roles"), lines(typed, "home_url"));
    let mut policy = match page.approval.as_str() {
        "none" => json!({ "auto_roles": roles }),
        "manager" => json!({ "stages": [{ "manager": true }] }),
        _ => json!({ "stages": [{ "approvers": lines(typed, "approvers") }] }),
    };
    policy["client"] = json!(page.client);
    let mut entry = json!({
        "id": id, "name": typed.text("name"), "description": typed.text("description").trim(), "home_url": home.first(),
        "return_urls": home, "roles": roles, "policies": [policy],
    });
    match page.protocol.as_str() {
        "saml" => entry["saml"] = json!({ "metadata": typed.text("saml.metadata") }),
        // A proxy lets everyone through who lacks no role, so the first is needed to enter.
        "proxy" => {
            (entry["urls"], entry["coarse_role"]) = (json!(lines(typed, "urls")), json!(roles.first()))
        }
        _ => entry["oidc"] = json!({ "redirect_uris": lines(typed, "oidc.redirect_uris") }),
    }
    entry
}

fn fault(me: &SignedIn, page: &Connect, field: &FieldView) -> Result<Option<Value>> {
    let of_protocol =
        PROTOCOLS.iter().find(|(_, key)| *key == field.key).map(|(own, _)| *own == page.protocol);
    let is_chosen = of_protocol.or((field.key == "approvers").then(|| page.approval == "people"));
    let is_namesake = |own: &placet_domain::catalog::application::Application| {
        text::fold(own.name.as_str()) == text::fold(&field.value)
    };
    Ok(match is_chosen {
        Some(false) => None,
        _ if field.value.is_empty() && (is_chosen.is_some() || field.key == "roles") => {
            Some(faults::rule("required", ""))
        }
        _ if field.key == "name" && me.app.store.applications()?.iter().any(is_namesake) => {
            Some(json!(Refusal::EntryExists { value: field.value.clone() }))
        }
        _ => faults::of_field(me, field)?,
    })
}

pub async fn add(Admin(me): Admin, Posted(typed): Posted) -> Result {
    let mut page = page(&me, &typed)?;
    let found = page.fields.values().map(|field| fault(&me, &page, field)).collect::<Result<Vec<_>>>()?;
    page.has_faults = found.iter().any(Option::is_some);
    page.fields.values_mut().zip(found).for_each(|(field, fault)| field.fault = fault);
    if page.has_faults {
        return me.render(axum::http::StatusCode::BAD_REQUEST, &page);
    }
    // Suggestions are shown once for each set of names. Sending the same again keeps them.
    let roles = placet_domain::role::parse_all(lines(&typed, "roles"))?;
    page.advised = placet_domain::role::join(&roles, ",");
    page.unlisted = Unlisted::among(&roles, &*me.app.store.master_list()?);
    if !page.unlisted.is_empty() && typed.text("advised") != page.advised {
        return me.show(&page);
    }
    let id = new_id(&me, typed.text("name"))?;
    match me.app.apply_entry(&me.actor, json!({ "applications": [entry(&id, &page, &typed)] })) {
        Ok(_) => Ok(Redirect::to(&format!("/applications/{id}?added=1")).into_response()),
        Err(failure) => {
            page.refusal = Some(failure.into_refusal()?);
            me.show_refused(page.refusal.as_ref(), &page)
        }
    }
}
