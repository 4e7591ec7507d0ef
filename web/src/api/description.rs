//! The OpenAPI document, generated from the handlers, and the page that renders it.

use axum::Json;
use placet_templates::pages::api::ApiReference;
use serde_json::{Value, json};
use utoipa::OpenApi;

use super::access_request;
use super::problem::Problem;
use crate::{Result, Visitor};

#[derive(OpenApi)]
#[openapi(
    info(
        title = "Placet",
        version = "1",
        description = "Send a bearer token: a technical one from the client-credentials grant, or a user token from the code flow."
    ),
    paths(
        access_request::create,
        access_request::list,
        access_request::read,
        access_request::decide,
        access_request::withdraw,
        access_request::revoke,
    ),
    components(schemas(Problem))
)]
struct Api;

/// Adds to the generated document what all operations share: the token, and errors as problem documents.
pub fn openapi() -> Value {
    let mut document = json!(Api::openapi());
    document["components"]["securitySchemes"] =
        json!({ "token": { "type": "http", "scheme": "bearer", "bearerFormat": "JWT" } });
    document["security"] = json!([{ "token": [] }]);
    let paths = document["paths"].as_object_mut().into_iter().flat_map(|paths| paths.values_mut());
    for operation in paths.filter_map(Value::as_object_mut).flat_map(|methods| methods.values_mut()) {
        let responses = &mut operation["responses"];
        responses["400"] =
            json!({ "description": "The request is malformed, or a value in it cannot be used." });
        responses["401"] = json!({ "description": "The token is missing or not valid." });
        for (status, response) in responses.as_object_mut().into_iter().flatten() {
            if status.starts_with('4') {
                response["content"] = json!({ "application/problem+json": { "schema": { "$ref": "#/components/schemas/Problem" } } });
            }
        }
    }
    document
}

pub(crate) async fn document() -> Json<Value> {
    Json(openapi())
}

pub(crate) async fn page(visitor: Visitor) -> Result {
    visitor.show(&ApiReference::new(&openapi()))
}
