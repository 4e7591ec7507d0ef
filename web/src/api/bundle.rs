//! `/api/v1/bundles`. They are saved as part of the catalog, and their parts are decided as any other request is.

use std::collections::BTreeMap;

use axum::Json;
use axum::extract::{Path, State};
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use placet_domain::access::bundle::{self, Order};
use placet_domain::access::rule::RuleGrant;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::access_request_bodies::AccessRequest;
use super::{Body, parse_optional, texts};
use crate::access::request::bundle::outcome;
use crate::sign_in::bearer::Governor;
use crate::{App, Result, case_id};

#[derive(Serialize, ToSchema)]
pub struct Bundle {
    id: String,
    name: String,
    description: Option<String>,
    client: String,
    grants: Vec<ApplicationRoles>,
}

impl From<bundle::Bundle> for Bundle {
    fn from(own: bundle::Bundle) -> Self {
        Self {
            id: own.id.to_string(),
            name: own.name.to_string(),
            client: own.client.to_string(),
            grants: own.grants.iter().map(Into::into).collect(),
            description: own.description,
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct ApplicationRoles {
    application: String,
    roles: Vec<String>,
}

impl From<&RuleGrant> for ApplicationRoles {
    fn from(own: &RuleGrant) -> Self {
        Self { application: own.application.to_string(), roles: texts(&own.roles) }
    }
}

/// Next is always null.
#[derive(Serialize, ToSchema)]
pub struct BundleList {
    items: Vec<Bundle>,
    next: Option<String>,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewBundleRequest {
    /// A federation id. Left out, the caller.
    user: Option<String>,
    #[schema(max_length = 2000)]
    justification: Option<String>,
    /// To the policies' questions: by application, and then by the question's id.
    answers: Option<BTreeMap<String, BTreeMap<String, String>>>,
}

#[derive(Serialize, ToSchema)]
pub struct BundleRequest {
    id: String,
    bundle: String,
    /// Those that the caller may see.
    requests: Vec<AccessRequest>,
    /// By application, why its part was not asked for, such as already-held, not-eligible or roles-conflict.
    left_out: BTreeMap<String, String>,
}

impl From<bundle::BundleRequest> for BundleRequest {
    fn from(own: bundle::BundleRequest) -> Self {
        let cause = |part: &bundle::LeftOut| part.refusal["code"].as_str().unwrap_or_default().to_owned();
        Self {
            id: own.id.to_string(),
            bundle: own.bundle.id.to_string(),
            requests: own.parts.into_iter().map(|case| case.request.into()).collect(),
            left_out: own.left_out.iter().map(|part| (part.application.to_string(), cause(part))).collect(),
        }
    }
}

/// List the bundles that can be requested.
///
/// Takes a governance token.
#[utoipa::path(
    get, path = "/api/v1/bundles", operation_id = "listBundles",
    responses((status = 200, body = BundleList, description = "By id."))
)]
pub async fn list(State(app): State<App>, _: Governor) -> Result<Json<BundleList>> {
    Ok(Json(BundleList { items: app.store.bundles()?.into_iter().map(Into::into).collect(), next: None }))
}

/// Request a bundle.
///
/// Takes a governance token of the person, of their manager, or of someone who is a BVA of each application. Each
/// part is a request under its own policy. One that the person holds or cannot get is left out.
#[utoipa::path(
    post, path = "/api/v1/bundles/{id}/requests", operation_id = "requestBundle", params(("id" = String, Path)),
    request_body = NewBundleRequest,
    responses(
        (status = 201, body = BundleRequest, description = "Created."),
        (status = 200, body = BundleRequest, description = "The same request is open already."),
        (status = 409, description = "The person holds all of it already, or no part is free of conflicts."),
    )
)]
pub async fn create(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Path(id): Path<String>,
    Body(body): Body<NewBundleRequest>,
) -> Result {
    let order = Order {
        bundle: case_id(&id)?,
        person: parse_optional(body.user)?.unwrap_or(actor.in_person()?.id),
        justification: body.justification.unwrap_or_default(),
        answers: body.answers.unwrap_or_default(),
    };
    let (id, is_new) = app.store.request_bundle(&actor, &order)?;
    let status = if is_new { StatusCode::CREATED } else { StatusCode::OK };
    let location = [(header::LOCATION, format!("/api/v1/bundle-requests/{id}"))];
    Ok((status, location, Json(BundleRequest::from(outcome(&app, &actor, &id).await?))).into_response())
}

/// Read the request for a bundle.
///
/// Takes a governance token of someone who may see one of its parts.
#[utoipa::path(
    get, path = "/api/v1/bundle-requests/{id}", operation_id = "readBundleRequest", params(("id" = String, Path)),
    responses((status = 200, body = BundleRequest, description = "As it stands."))
)]
pub async fn read(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Path(id): Path<String>,
) -> Result<Json<BundleRequest>> {
    Ok(Json(app.store.bundle_request(&actor, &case_id(&id)?)?.into()))
}
