//! Finds the fields that a refused form is wrong in. It decides nothing: the catalog has refused already.

use std::collections::BTreeMap;

use placet_domain::address::{Endpoint, WebAddress};
use placet_domain::catalog::application::Application;
use placet_domain::catalog::directory::Server;
use placet_domain::catalog::policy::Policy;
use placet_domain::catalog::rules::Fault;
use placet_domain::catalog::theme::Color;
use placet_domain::people::person::Email;
use placet_domain::text::Name;
use placet_domain::{ApplicationId, Refusal, RoleName, Span, Timestamp};
use placet_federation::saml::metadata;
use placet_templates::pages::console::{FieldView, FormPage};
use serde_json::{Value, json};

use crate::Result;
use crate::visitor::SignedIn;

pub fn rule(name: &str, value: &str) -> Value {
    json!({ "code": format!("rule-{name}"), "value": value })
}

/// One line of a field, by what its key takes.
fn check(me: &SignedIn, field: &FieldView, line: &str) -> Result<Option<Refusal>> {
    let ends_with = |ends: &[&str]| ends.iter().any(|end| field.key.ends_with(end));
    Ok(match (field.picks, field.shape) {
        (Some("people"), _) => (!me.app.store.is_known(&me.actor, line)?)
            .then(|| Refusal::NobodyNamed { value: line.to_owned() }),
        (Some("roles" | "listed"), _) => line.parse::<RoleName>().err(),
        (_, Some("span")) => line.parse::<Span>().err(),
        (_, Some("date")) => Timestamp::parse_end(line, me.app.zone).err(),
        (_, Some("colour")) => line.parse::<Color>().err(),
        _ if field.label == "ldap-url" => line.parse::<Server>().err(),
        _ if field.key == "id" => line.parse::<ApplicationId>().err(),
        _ if field.key == "email" => line.parse::<Email>().err(),
        _ if ["name", "category"].contains(&field.key) => line.parse::<Name>().err(),
        _ if ends_with(&["_uri", "_uris", "acs_urls", "issuer", "sso_url"]) => line.parse::<Endpoint>().err(),
        _ if ends_with(&["url", "urls"]) => WebAddress::parse(line).err(),
        _ => None,
    })
}

/// What is wrong with a field by itself.
pub fn of_field(me: &SignedIn, field: &FieldView) -> Result<Option<Value>> {
    if field.value.is_empty() {
        return Ok(["id", "name", "email", "client", "grants", "url", "people"]
            .contains(&field.name.as_str())
            .then(|| rule("required", "")));
    }
    if field.shape == Some("metadata") {
        let as_provider = metadata::complete_upstream(&mut Default::default(), &field.value);
        let is_unreadable =
            as_provider.is_err() && metadata::complete(&mut Default::default(), &field.value).is_err();
        return Ok(is_unreadable.then(|| rule("metadata", "")));
    }
    for line in field.value.lines().map(str::trim).filter(|line| !line.is_empty()) {
        if let Some(refusal) = check(me, field, line)? {
            return Ok(Some(json!(refusal)));
        }
    }
    Ok(None)
}

pub fn of_application(entry: Value) -> Vec<Fault> {
    let mut application = serde_json::from_value::<Application>(entry).ok();
    // Metadata would have filled in what is missing.
    application.iter_mut().for_each(|own| own.saml = own.saml.take().filter(|saml| saml.metadata.is_none()));
    application.map(|own| own.faults()).unwrap_or_default()
}

pub fn of_policy(entry: Value, application: &Application) -> Vec<Fault> {
    serde_json::from_value::<Policy>(entry).map(|own| own.faults(application)).unwrap_or_default()
}

/// Shows the form again with each fault at its field. A refusal that belongs to none stands on top.
pub fn show(me: &SignedIn, mut page: FormPage, refusal: Refusal, broken: Vec<Fault>) -> Result {
    let broken = BTreeMap::from_iter(broken.iter().map(|own| (own.key.as_str(), rule(own.rule, &own.value))));
    let refused = json!(refusal);
    let is_stale = refusal == Refusal::ChangedMeanwhile;
    for section in page.sections.iter_mut().filter(|_| !is_stale) {
        for field in &mut section.fields {
            let blamed = match &refusal {
                Refusal::BadValue { field: key, value }
                    if *key == field.key && field.value.contains(value) =>
                {
                    Some(rule("unusable", value))
                }
                Refusal::EntryExists { value }
                    if field.control == "line" && field.key.ends_with("id") && field.value == *value =>
                {
                    Some(refused.clone())
                }
                Refusal::NameTaken { value } if field.value.to_lowercase() == *value => Some(refused.clone()),
                _ => None,
            };
            field.fault =
                of_field(me, field)?.or(blamed).or_else(|| broken.get(field.name.as_str()).cloned());
            section.is_open |= field.fault.is_some();
            page.has_faults |= field.fault.is_some();
        }
    }
    let on_top = Some(refusal.clone()).filter(|_| !page.has_faults);
    me.show_refused(Some(&refusal), &FormPage { refusal: on_top, ..page })
}
