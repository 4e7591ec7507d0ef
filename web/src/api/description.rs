//! The OpenAPI document, generated from the handlers, and the page that renders it.

use axum::Json;
use placet_templates::pages::api::ApiReference;
use serde_json::{Value, json};
use utoipa::OpenApi;

use super::problem::Problem;
use super::{
    absence, access_request, activation, bundle, campaign, catalog, change_request, directory, means, mover,
    note, people, rename, rule, sml, suggestion,
};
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
        note::list,
        note::create,
        absence::list,
        absence::create,
        absence::end,
        campaign::list,
        campaign::create,
        campaign::read,
        campaign::items,
        campaign::decide,
        people::read_ail,
        people::change_ail,
        people::replace_ail,
        people::read_me,
        people::change_me,
        people::read_user,
        people::list_users,
        people::create_user,
        means::read,
        means::reset,
        rule::list,
        activation::create,
        activation::list,
        activation::end,
        mover::list,
        bundle::list,
        bundle::create,
        bundle::read,
        suggestion::list,
        directory::list,
        directory::start,
        directory::runs,
        directory::run,
        sml::names,
        sml::flags,
        sml::start_review,
        change_request::create,
        change_request::list,
        change_request::read,
        change_request::vote,
        change_request::comment,
        change_request::withdraw,
        rename::create,
        rename::list,
        rename::read,
        rename::step,
        catalog::read,
        catalog::apply,
    ),
    components(schemas(Problem))
)]
struct Api;

const SHARED_ERRORS: [(&str, &str); 4] = [
    ("400", "The request is malformed, or a value in it cannot be used."),
    ("401", "The token is missing or not valid."),
    ("403", "The token may not do this."),
    ("404", "There is nothing of this name that the token may see."),
];

/// Adds to the generated document what all operations share: the token, and errors as problem documents.
pub fn openapi() -> Value {
    let mut document = json!(Api::openapi());
    document["components"]["securitySchemes"] =
        json!({ "token": { "type": "http", "scheme": "bearer", "bearerFormat": "JWT" } });
    document["security"] = json!([{ "token": [] }]);
    let paths = document["paths"].as_object_mut().into_iter().flat_map(|paths| paths.values_mut());
    for operation in paths.filter_map(Value::as_object_mut).flat_map(|methods| methods.values_mut()) {
        if operation.get("requestBody").is_some() {
            operation["responses"]["413"] = json!({ "description": "The body is larger than 256 KiB." });
            operation["responses"]["415"] =
                json!({ "description": "The body is not declared as application/json." });
        }
        let responses = &mut operation["responses"];
        for (status, description) in
            SHARED_ERRORS.into_iter().filter(|(status, _)| responses[status].is_null()).collect::<Vec<_>>()
        {
            responses[status] = json!({ "description": description });
        }
        if let Some(responses) = responses.as_object_mut() {
            responses.sort_keys();
        }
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
