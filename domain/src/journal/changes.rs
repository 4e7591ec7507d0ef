//! What a setting was and what it became, in the form that an audit entry keeps for good.

use serde_json::{Map, Value, json};

use super::audit::digest;
use crate::people::person::Person;

/// All that is recorded of a person. The rest is personal data, of which an entry names the key alone.
const OF_A_PERSON: [&str; 4] = ["active", "platform_roles", "start_date", "end_date"];
/// Free text can name somebody, and documents are long. A digest still shows which of them changed.
const DIGESTED: [&str; 10] = [
    "ca_file",
    "description",
    "pending_text",
    "granted_text",
    "logo",
    "jwks",
    "metadata",
    "certificates",
    "signing_certificates",
    "encryption_certificate",
];

/// `{key: {was, now}}` for each key that differs. Of a new entry, for each that is set.
pub fn of_entry(before: Option<&Value>, after: &Value) -> Map<String, Value> {
    let is_unset =
        |value: &Value| [Value::Null, json!(false), json!([]), json!({}), json!("")].contains(value);
    let change = |(key, now): (&String, &Value)| {
        let was = before.map(|before| &before[key]);
        let differs = was.map_or(!is_unset(now) && key != "id", |was| was != now);
        differs.then(|| {
            (key.clone(), json!({ "was": was.map(|was| recorded(key, was)), "now": recorded(key, now) }))
        })
    };
    after.as_object().into_iter().flatten().filter_map(change).collect()
}

pub fn of_person(before: Option<&Person>, after: &Person) -> Map<String, Value> {
    let mut all = of_entry(before.map(|own| json!(own)).as_ref(), &json!(after));
    all.retain(|key, _| OF_A_PERSON.contains(&key.as_str()));
    all
}

fn recorded(key: &str, value: &Value) -> Value {
    let short = || format!("sha256:{}", &digest(value)[..12]);
    match value {
        Value::String(text) if !text.is_empty() && DIGESTED.contains(&key) => short().into(),
        // The path or the query of a webhook's address is often its password.
        Value::String(text) if key == "url" && !text.starts_with("ldap") => match url::Url::parse(text) {
            Ok(address) => format!("{}/… ({})", address.origin().ascii_serialization(), short()).into(),
            Err(_) => short().into(),
        },
        Value::Array(items) => items.iter().map(|item| recorded(key, item)).collect(),
        Value::Object(fields) => {
            fields.iter().map(|(key, value)| (key.clone(), recorded(key, value))).collect()
        }
        other => other.clone(),
    }
}
