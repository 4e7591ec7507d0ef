//! The REST API's reference, read off its OpenAPI document.

use serde::Serialize;
use serde_json::Value;

#[derive(Debug, Serialize)]
pub struct ApiReference {
    description: String,
    operations: Vec<Operation>,
    /// The first part of each path after the version.
    groups: std::collections::BTreeSet<String>,
    schemas: Vec<Schema>,
}

#[derive(Debug, Serialize)]
struct Operation {
    group: String,
    method: String,
    path: String,
    summary: String,
    description: String,
    parameters: Vec<Field>,
    body: Option<Field>,
    responses: Vec<Field>,
}

#[derive(Debug, Serialize)]
struct Schema {
    name: String,
    description: String,
    values: Value,
    fields: Vec<Field>,
}

#[derive(Debug, Serialize)]
struct Field {
    name: String,
    kind: String,
    /// The schema that `kind` mentions, to link to.
    schema: Option<String>,
    required: bool,
    description: String,
}

fn text(value: &Value) -> String {
    value.as_str().unwrap_or_default().to_owned()
}

fn entries(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
    value.as_object().into_iter().flatten()
}

fn items(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

/// A schema in a few words, and the named schema that it refers to.
fn kind(schema: &Value) -> (String, Option<String>) {
    if let Some(name) = schema["$ref"].as_str().and_then(|path| path.rsplit('/').next()) {
        return (name.to_owned(), Some(name.to_owned()));
    }
    if schema["items"].is_object() {
        let (item, name) = kind(&schema["items"]);
        return (format!("{item}[]"), name);
    }
    let (mut words, names): (Vec<String>, Vec<Option<String>>) = items(&schema["oneOf"]).map(kind).unzip();
    words.extend(items(&schema["type"]).chain([&schema["type"]]).map(text).filter(|word| !word.is_empty()));
    (words.join(" | "), names.into_iter().flatten().next())
}

impl Field {
    fn new(name: &str, schema: &Value, required: bool, described: &Value) -> Self {
        let (kind, name_of_schema) = kind(schema);
        let description = [described]
            .into_iter()
            .chain(items(&schema["oneOf"]))
            .map(|part| text(&part["description"]))
            .collect();
        Self { name: name.to_owned(), kind, schema: name_of_schema, required, description }
    }

    /// A request's or a response's body.
    fn carried(name: &str, message: &Value) -> Self {
        let schema = entries(&message["content"]).next().map_or(&Value::Null, |(_, media)| &media["schema"]);
        Self::new(name, schema, false, message)
    }
}

impl ApiReference {
    pub fn new(document: &Value) -> Self {
        let operations = entries(&document["paths"]).flat_map(|(path, methods)| {
            entries(methods).map(move |(method, operation)| Operation {
                method: method.to_uppercase(),
                path: path.clone(),
                group: path.split('/').nth(3).unwrap_or("api").to_owned(),
                summary: text(&operation["summary"]),
                description: text(&operation["description"]),
                parameters: items(&operation["parameters"])
                    .map(|given| {
                        Field::new(&text(&given["name"]), &given["schema"], given["required"] == true, given)
                    })
                    .collect(),
                body: operation.get("requestBody").map(|body| Field::carried("", body)),
                responses: entries(&operation["responses"])
                    .map(|(status, answer)| Field::carried(status, answer))
                    .collect(),
            })
        });
        let schemas = entries(&document["components"]["schemas"]).map(|(name, schema)| Schema {
            name: name.clone(),
            description: text(&schema["description"]),
            values: schema["enum"].clone(),
            fields: entries(&schema["properties"])
                .map(|(field, own)| {
                    Field::new(field, own, items(&schema["required"]).any(|name| name == field), own)
                })
                .collect(),
        });
        let operations = Vec::from_iter(operations);
        Self {
            groups: operations.iter().map(|own| own.group.clone()).collect(),
            description: text(&document["info"]["description"]),
            operations,
            schemas: schemas.collect(),
        }
    }
}

super::templates!(ApiReference => "api");
