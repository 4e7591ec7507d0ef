//! `/api/v1/renames`.

use axum::Json;
use axum::extract::{Path, State};
use axum::http::StatusCode;
use chrono::{DateTime, Utc};
use placet_domain::Timestamp;
use placet_domain::role_names::rename;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Body, parse_optional, word};
use crate::role_names::rename::read_step;
use crate::sign_in::bearer::{Caller, Governor};
use crate::{App, Result, case_id};

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewRename {
    /// The flagged value.
    old: String,
    /// A name from the master list.
    new: String,
    /// Left out, every application that uses the value is asked.
    application: Option<String>,
    /// An RFC 3339 time, which the owners can take or change.
    cutover_at: Option<String>,
    note: Option<String>,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewStep {
    /// agree, counter, stop (cancel or roll back) or finish (close the rollback window).
    step: String,
    /// An RFC 3339 time. The owners give it when they agree or counter.
    cutover_at: Option<String>,
    /// The name that a counter-proposal offers.
    name: Option<String>,
    note: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub struct Rename {
    id: String,
    application: String,
    old: String,
    new: String,
    /// proposed, countered, with-bva, agreed, rewritten, done, rolling-back, rolled-back, cancelled or expired.
    status: String,
    cutover_at: Option<DateTime<Utc>>,
    /// When the old name is retired, and a rollback is no longer possible.
    retires_at: Option<DateTime<Utc>>,
}

/// Next is always null.
#[derive(Serialize, ToSchema)]
pub struct RenameList {
    items: Vec<Rename>,
    next: Option<String>,
}

impl From<rename::Rename> for Rename {
    fn from(own: rename::Rename) -> Self {
        Self {
            id: own.id.to_string(),
            application: own.application.id.to_string(),
            old: own.old.to_string(),
            new: own.new.to_string(),
            status: word(own.state),
            cutover_at: own.cutover_at.map(Timestamp::utc),
            retires_at: own.retires_at().map(Timestamp::utc),
        }
    }
}

/// Propose another name for a flagged value.
///
/// Takes a governance token of the lead or an administrator. There is one rename for each application.
#[utoipa::path(
    post, path = "/api/v1/renames", operation_id = "proposeRenames", request_body = NewRename,
    responses((status = 201, body = RenameList, description = "The owners are asked."), (status = 409, description = "There is nothing to rename."))
)]
pub async fn create(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Body(body): Body<NewRename>,
) -> Result<(StatusCode, Json<RenameList>)> {
    let (names, only) = ((&body.old.parse()?, &body.new.parse()?), parse_optional(body.application)?);
    let at = body.cutover_at.map(|at| Timestamp::parse_moment(&at, app.zone)).transpose()?;
    let ids = app.store.propose_renames_for(
        &actor,
        names,
        only.as_ref(),
        &body.note.unwrap_or_default(),
        app.rules,
        at,
    )?;
    let items = ids.iter().map(|id| Ok(app.store.rename(&actor, id)?.into())).collect::<Result<_>>()?;
    Ok((StatusCode::CREATED, Json(RenameList { items, next: None })))
}

/// List renames.
///
/// Those under way, and the latest that have ended. A technical token sees its application's.
#[utoipa::path(get, path = "/api/v1/renames", operation_id = "listRenames", responses((status = 200, body = RenameList, description = "The renames.")))]
pub async fn list(State(app): State<App>, Caller(actor): Caller) -> Result<Json<RenameList>> {
    Ok(Json(RenameList {
        items: app.store.renames(&actor)?.into_iter().map(Into::into).collect(),
        next: None,
    }))
}

/// Read a rename.
#[utoipa::path(
    get, path = "/api/v1/renames/{id}", operation_id = "readRename", params(("id" = String, Path)),
    responses((status = 200, body = Rename, description = "The rename."))
)]
pub async fn read(
    State(app): State<App>,
    Caller(actor): Caller,
    Path(id): Path<String>,
) -> Result<Json<Rename>> {
    Ok(Json(app.store.rename(&actor, &case_id(&id)?)?.into()))
}

/// Take a step of a rename.
///
/// Takes a governance token of an owner, the lead or, where the role takes approval, an approver whose turn it is.
#[utoipa::path(
    post, path = "/api/v1/renames/{id}/steps", operation_id = "takeRenameStep", params(("id" = String, Path)), request_body = NewStep,
    responses((status = 200, body = Rename, description = "Recorded."), (status = 409, description = "The step is not possible now."))
)]
pub async fn step(
    State(app): State<App>,
    Governor { actor, assurance }: Governor,
    Path(id): Path<String>,
    Body(body): Body<NewStep>,
) -> Result<Json<Rename>> {
    let (id, step) =
        (case_id(&id)?, read_step(&app, &body.step, body.name.as_deref(), body.cutover_at.as_deref())?);
    app.store.take_rename_step_at(&actor, assurance.level, &id, &step, &body.note.unwrap_or_default())?;
    Ok(Json(app.store.rename(&actor, &id)?.into()))
}
