//! `/api/v1/activations`: switching roles on demand on and off.

use axum::Json;
use axum::extract::{Path, State};
use axum::http::StatusCode;
use chrono::{DateTime, Utc};
use placet_domain::access::activation::{self, Demand};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::{Body, Params, page_size, parse_optional};
use crate::sign_in::bearer::Governor;
use crate::{App, Result, case_id};

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewActivation {
    application: String,
    /// Can be left out where the person holds the role in one client only.
    client: Option<String>,
    role: String,
    #[schema(min_length = 1, max_length = 2000)]
    reason: String,
    /// A duration such as 30m. Left out, as long as the policy allows.
    #[serde(rename = "for")]
    period: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub struct Activation {
    id: String,
    user: String,
    application: String,
    client: String,
    role: String,
    reason: String,
    /// The assurance level of the sign-in.
    level: i32,
    valid_from: DateTime<Utc>,
    /// When it has ended, or will.
    valid_until: DateTime<Utc>,
    running: bool,
}

impl From<activation::Activation> for Activation {
    fn from(own: activation::Activation) -> Self {
        Self {
            id: own.id.to_string(),
            user: own.person.id.to_string(),
            application: own.application.id.to_string(),
            client: own.client.id.to_string(),
            role: own.role.to_string(),
            reason: own.reason,
            level: own.level.number(),
            valid_from: own.started_at.utc(),
            valid_until: own.valid_until.utc(),
            running: own.is_running,
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct ActivationList {
    items: Vec<Activation>,
    /// The cursor of the next page, or null on the last.
    next: Option<String>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(deny_unknown_fields)]
pub struct ActivationQuery {
    /// Everyone's in this application, for its approvers and for auditors. Left out, one's own.
    application: Option<String>,
    /// The next of the page before.
    cursor: Option<String>,
    #[param(minimum = 1, maximum = 200, default = 50)]
    limit: Option<usize>,
}

/// Switch on a role on demand.
///
/// Takes a governance token of its holder, of the level that the policy asks of approvers. The next token or
/// sign-in carries the role. An activation of the same role that is running is replaced.
#[utoipa::path(
    post, path = "/api/v1/activations", operation_id = "createActivation", request_body = NewActivation,
    responses(
        (status = 201, body = Activation, description = "It is on."),
        (status = 403, description = "The person does not hold the role on demand, is no longer eligible, or has signed in too weakly."),
    )
)]
pub async fn create(
    State(app): State<App>,
    Governor { actor, assurance }: Governor,
    Body(body): Body<NewActivation>,
) -> Result<(StatusCode, Json<Activation>)> {
    let demand = Demand {
        application: body.application.parse()?,
        client: parse_optional(body.client)?,
        role: body.role.parse()?,
        reason: body.reason,
        period: parse_optional(body.period)?,
        level: assurance.level,
    };
    Ok((StatusCode::CREATED, Json(app.store.switch_on(&actor, &demand)?.into())))
}

/// List activations.
///
/// Takes a governance token. Newest first.
#[utoipa::path(
    get, path = "/api/v1/activations", operation_id = "listActivations", params(ActivationQuery),
    responses((status = 200, body = ActivationList, description = "One page."))
)]
pub async fn list(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Params(query): Params<ActivationQuery>,
) -> Result<Json<ActivationList>> {
    let (application, before) = (parse_optional(query.application)?, parse_optional(query.cursor)?);
    let (items, next) =
        app.store.activations(&actor, application.as_ref(), before.as_ref(), page_size(query.limit)?)?;
    Ok(Json(ActivationList {
        items: items.into_iter().map(Into::into).collect(),
        next: next.map(|id| id.to_string()),
    }))
}

/// End an activation early.
///
/// Takes a governance token of the holder, their manager or an approver. Sign-ins that carry the role end.
#[utoipa::path(
    delete, path = "/api/v1/activations/{id}", operation_id = "endActivation", params(("id" = String, Path)),
    responses((status = 200, body = Activation, description = "It is over."))
)]
pub async fn end(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Path(id): Path<String>,
) -> Result<Json<Activation>> {
    Ok(Json(app.store.switch_off(&actor, &case_id(&id)?)?.into()))
}
