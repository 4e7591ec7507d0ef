//! What a directory reads to learn what this server can do.

use serde_json::{Value, json};

use super::schema::{Attribute, ENTERPRISE, ENTERPRISE_ATTRIBUTES, Kind};
use super::{GROUP, MOST_RESULTS, Resource, USER};

const CORE: &str = "urn:ietf:params:scim:schemas:core:2.0";

pub fn service_provider_config(base: &str) -> Value {
    let scheme = |kind, name, description| json!({ "type": kind, "name": name, "description": description });
    json!({
        "schemas": [format!("{CORE}:ServiceProviderConfig")],
        "patch": { "supported": true },
        "bulk": { "supported": false, "maxOperations": 0, "maxPayloadSize": 0 },
        "filter": { "supported": true, "maxResults": MOST_RESULTS },
        "changePassword": { "supported": false },
        "sort": { "supported": false },
        "etag": { "supported": false },
        "authenticationSchemes": [
            scheme("oauthbearertoken", "Bearer token", "A token from the client-credentials grant, or the application's id and secret joined by ~"),
            scheme("httpbasic", "HTTP Basic", "The application's id and secret"),
        ],
        "meta": { "resourceType": "ServiceProviderConfig", "location": format!("{base}/ServiceProviderConfig") },
    })
}

pub fn resource_types(base: &str) -> Vec<Value> {
    let describe = |resource: &Resource, extensions: Value| {
        json!({
            "schemas": [format!("{CORE}:ResourceType")],
            "id": resource.name,
            "name": resource.name,
            "endpoint": format!("/{}s", resource.name),
            "schema": resource.schema,
            "schemaExtensions": extensions,
            "meta": { "resourceType": "ResourceType", "location": format!("{base}/ResourceTypes/{}", resource.name) },
        })
    };
    vec![describe(&USER, json!([{ "schema": ENTERPRISE, "required": false }])), describe(&GROUP, json!([]))]
}

pub fn schemas(base: &str) -> Vec<Value> {
    let all = [
        (USER.schema, USER.name, USER.attributes),
        (ENTERPRISE, "EnterpriseUser", ENTERPRISE_ATTRIBUTES),
        (GROUP.schema, GROUP.name, GROUP.attributes),
    ];
    let describe = |(id, name, attributes): (&str, &str, &[Attribute])| {
        let own = attributes.iter().filter(|own| !matches!(own.name, "externalId" | ENTERPRISE));
        json!({
            "schemas": [format!("{CORE}:Schema")],
            "id": id,
            "name": name,
            "description": if id == USER.schema { "User Account" } else { name },
            "attributes": Vec::from_iter(own.map(attribute)),
            "meta": { "resourceType": "Schema", "location": format!("{base}/Schemas/{id}") },
        })
    };
    all.map(describe).into()
}

fn attribute(own: &Attribute) -> Value {
    let (kind, is_required) = match own.kind {
        Kind::Text => ("string", false),
        Kind::Required => ("string", true),
        Kind::Boolean => ("boolean", false),
        Kind::Reference => ("reference", false),
        Kind::Complex(_) | Kind::Many(_) => ("complex", false),
    };
    super::without_empty(json!({
        "name": own.name,
        "type": kind,
        "multiValued": matches!(own.kind, Kind::Many(_)),
        "required": is_required,
        "caseExact": false,
        "mutability": "readWrite",
        "returned": "default",
        "uniqueness": if is_required { "server" } else { "none" },
        "referenceTypes": (kind == "reference").then_some(["User"]),
        "subAttributes": Vec::from_iter(own.inner().iter().map(attribute)),
    }))
}
