//! SCIM 2.0 (RFC 7643 and 7644), with the liberties that Entra ID and Okta take.

pub mod discovery;
pub mod filter;
pub mod group;
mod patch;
mod schema;
pub mod user;

use placet_domain::Refusal;
use serde_json::{Value, json};

pub use self::patch::patch;
pub use self::schema::{GROUP, Resource, USER};

pub const MOST_RESULTS: usize = 1000;

/// `kind` is the `scimType`.
pub fn fault(kind: &'static str, fault: impl ToString) -> Refusal {
    Refusal::BadScim { kind, fault: fault.to_string() }
}

/// SCIM's names are the same in any letter case.
pub fn member<'a>(object: &'a Value, name: &str) -> &'a Value {
    let found = object.as_object().into_iter().flatten().find(|(own, _)| own.eq_ignore_ascii_case(name));
    found.map_or(&Value::Null, |(_, value)| value)
}

pub fn list(resources: Vec<Value>, total: usize, start_index: usize) -> Value {
    json!({
        "schemas": ["urn:ietf:params:scim:api:messages:2.0:ListResponse"],
        "totalResults": total,
        "startIndex": start_index,
        "itemsPerPage": resources.len(),
        "Resources": resources,
    })
}

/// Applies the parameters `attributes` and `excludedAttributes`.
pub fn project(kind: &Resource, mut resource: Value, wanted: &str, excluded: &str) -> Value {
    let paths = |names: &str| {
        Vec::from_iter(names.split(',').filter_map(|name| kind.path(name.split('[').next()?.trim())))
    };
    let always = ["schemas", "id"].map(|name| (name, resource[name].clone()));
    if !wanted.trim().is_empty() {
        keep(&mut resource, &paths(wanted), 0, true);
    }
    keep(&mut resource, &paths(excluded), 0, false);
    always.into_iter().for_each(|(name, value)| resource[name] = value);
    without_empty(resource)
}

fn keep(value: &mut Value, paths: &[Vec<&str>], depth: usize, those_named: bool) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| keep(item, paths, depth, those_named)),
        Value::Object(fields) => fields.retain(|name, inner| {
            let below =
                Vec::from_iter(paths.iter().filter(|path| path.get(depth) == Some(&name.as_str())).cloned());
            if below.is_empty() || below.iter().any(|path| path.len() == depth + 1) {
                return below.is_empty() != those_named;
            }
            keep(inner, &below, depth + 1, those_named);
            true
        }),
        _ => {}
    }
}

/// Null, an empty list and an empty object all mean "unassigned".
fn without_empty(value: Value) -> Value {
    let rest = match value {
        Value::Array(items) => items.into_iter().map(without_empty).filter(|own| !own.is_null()).collect(),
        Value::Object(fields) => fields
            .into_iter()
            .map(|(name, own)| (name, without_empty(own)))
            .filter(|(_, own)| !own.is_null())
            .collect(),
        plain => plain,
    };
    if rest == json!([]) || rest == json!({}) { Value::Null } else { rest }
}
