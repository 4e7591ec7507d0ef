//! A catalog as a document that holds no secret and nothing that goes without saying.

use serde_json::{Value, json};

use super::Catalog;
use crate::catalog::application::Application;
use crate::catalog::policy::{Policy, Stage};
use crate::catalog::saml::SamlSettings;

impl Catalog {
    /// It has no null, so it can be written as TOML.
    pub fn document(&self) -> serde_json::Result<Value> {
        let mut document = json!(self);
        let usual_policy = json!(serde_json::from_value::<Policy>(json!({ "client": "x" }))?);
        let usual_stage = json!(serde_json::from_value::<Stage>(json!({}))?);
        for (entry, application) in each(&mut document, "applications").zip(&self.applications) {
            leave_out(&mut entry["saml"], &json!(SamlSettings::default()));
            for policy in each(entry, "policies") {
                each(policy, "stages").for_each(|stage| leave_out(stage, &usual_stage));
                leave_out(policy, &usual_policy);
            }
            leave_out(entry, &json!(Application::bare(&application.id, &application.name)?));
        }
        each(&mut document, "clients")
            .for_each(|client| leave_out(client, &json!({ "join": super::Join::default() })));
        for key in ["rules", "bundles"] {
            each(&mut document, key).for_each(|entry| leave_out(entry, &json!({ "disabled": false })));
        }
        let usual_directory = json!({ "sign_in": false, "tells_lockout": false, "adopts": false, "disabled": false, "mapping": {}, "attributes": {} });
        each(&mut document, "directories").for_each(|entry| leave_out(entry, &usual_directory));
        Ok(without_nothing(document))
    }
}

fn each<'a>(entry: &'a mut Value, key: &str) -> impl Iterator<Item = &'a mut Value> {
    entry[key].as_array_mut().into_iter().flatten()
}

fn leave_out(entry: &mut Value, usual: &Value) {
    let Some(fields) = entry.as_object_mut() else { return };
    fields.retain(|key, value| matches!(key.as_str(), "id" | "name" | "client") || *value != usual[key]);
    fields.iter_mut().for_each(|(key, value)| leave_out(value, &usual[key]));
}

fn without_nothing(value: Value) -> Value {
    match value {
        Value::Array(items) => items.into_iter().map(without_nothing).collect(),
        Value::Object(fields) => fields
            .into_iter()
            .filter(|(_, own)| !own.is_null())
            .map(|(key, own)| (key, without_nothing(own)))
            .collect(),
        plain => plain,
    }
}
