//! `/api/v1/directories`. They are saved through the catalog.

use std::collections::BTreeMap;

use axum::Json;
use axum::extract::{Path, State};
use axum::http::StatusCode;
use chrono::{DateTime, Utc};
use placet_domain::Timestamp;
use placet_domain::intake::sync::run::{Note, Order, Run};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::{Body, Params, page_size, parse_optional, texts, word};
use crate::sign_in::bearer::Governor;
use crate::{App, Result, entry_id};

#[derive(Serialize, ToSchema)]
pub struct Directory {
    id: String,
    name: String,
    disabled: bool,
    read_at: Option<DateTime<Utc>>,
    fully_read_at: Option<DateTime<Utc>>,
    /// Why the last run failed.
    failure: Option<String>,
    stale: bool,
    /// How many people's losses wait to be confirmed.
    waiting: usize,
}

/// Next is always null.
#[derive(Serialize, ToSchema)]
pub struct DirectoryList {
    items: Vec<Directory>,
    next: Option<String>,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewSyncRun {
    #[serde(default)]
    dry_run: bool,
    /// Carries out the removal that waits, if it concerns no more people than this.
    #[serde(default)]
    confirm_losses: u32,
}

#[derive(Serialize, ToSchema)]
pub struct SyncRun {
    id: String,
    /// running, done or failed.
    status: &'static str,
    dry_run: bool,
    created_at: DateTime<Utc>,
    failure: Option<String>,
    /// By the kind of line.
    counts: BTreeMap<String, usize>,
    /// Up to 1,000 of each kind. A list of runs leaves them out.
    #[serde(skip_serializing_if = "Option::is_none")]
    lines: Option<Vec<SyncLine>>,
}

#[derive(Serialize, ToSchema)]
pub struct SyncLine {
    /// fault, waiting, disabled, returned, adopted, added, updated, group-added, group-updated or group-removed.
    kind: String,
    /// A username, a group's name or a DN.
    subject: String,
    user: Option<String>,
    /// The fields that change, why someone leaves, or what they would lose.
    details: Vec<String>,
    fault: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub struct SyncRunList {
    items: Vec<SyncRun>,
    next: Option<String>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(deny_unknown_fields)]
pub struct RunQuery {
    /// The `next` of the page before.
    cursor: Option<String>,
    #[param(minimum = 1, maximum = 200)]
    limit: Option<usize>,
}

impl SyncRun {
    fn new(run: Run, notes: Option<Vec<Note>>) -> Self {
        let line = |own: Note| SyncLine {
            kind: word(own.kind),
            subject: own.subject,
            user: own.person.map(|id| id.to_string()),
            details: texts(own.details),
            fault: own.fault.map(|fault| fault.text),
        };
        let status = run
            .outcome
            .as_ref()
            .map_or("running", |own| if own.failure.is_some() { "failed" } else { "done" });
        let outcome = run.outcome.unwrap_or_default();
        Self {
            id: run.id.to_string(),
            status,
            dry_run: run.order.is_some_and(|own| own.is_preview),
            created_at: run.created_at.utc(),
            failure: outcome.failure.map(|fault| fault.text),
            counts: outcome.counts.into_iter().map(|(kind, count)| (word(kind), count)).collect(),
            lines: notes.map(|all| all.into_iter().map(line).collect()),
        }
    }
}

/// List the directories, and how their syncs are doing.
///
/// Takes an administrator's governance token.
#[utoipa::path(
    get, path = "/api/v1/directories", operation_id = "listDirectories",
    responses((status = 200, body = DirectoryList, description = "By id."))
)]
pub async fn list(State(app): State<App>, Governor { actor, .. }: Governor) -> Result<Json<DirectoryList>> {
    let items = app.store.sync_statuses(&actor)?.into_iter().map(|own| Directory {
        id: own.directory.id.to_string(),
        name: own.directory.name.to_string(),
        disabled: own.directory.disabled,
        read_at: own.read_at.map(Timestamp::utc),
        fully_read_at: own.fully_read_at.map(Timestamp::utc),
        failure: own.failure.map(|fault| fault.text),
        stale: own.is_stale,
        waiting: own.waiting,
    });
    Ok(Json(DirectoryList { items: items.collect(), next: None }))
}

/// Read a directory now.
///
/// Takes an administrator's governance token. It waits up to five seconds for the run.
#[utoipa::path(
    post, path = "/api/v1/directories/{id}/runs", operation_id = "syncDirectory", params(("id" = String, Path)),
    request_body = NewSyncRun,
    responses(
        (status = 201, body = SyncRun, description = "Begun, and perhaps over."),
        (status = 409, description = "The directory is disabled."),
    )
)]
pub async fn start(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Path(id): Path<String>,
    Body(body): Body<NewSyncRun>,
) -> Result<(StatusCode, Json<SyncRun>)> {
    let (id, order) = (
        entry_id(&id)?,
        Order { is_preview: body.dry_run, confirmed: body.confirm_losses as usize, confirms_all: false },
    );
    let run = app.store.request_sync(&actor, &id, order)?;
    let (run, notes) = app
        .await_workflow(|| Ok(app.store.sync_run(&actor, &id, &run)?), |(own, _)| own.outcome.is_some())
        .await?;
    Ok((StatusCode::CREATED, Json(SyncRun::new(run, Some(notes)))))
}

/// List a directory's runs of the last 30 days.
///
/// Takes an administrator's governance token. A scheduled run that found nothing new is not among them.
#[utoipa::path(
    get, path = "/api/v1/directories/{id}/runs", operation_id = "listSyncRuns", params(("id" = String, Path), RunQuery),
    responses((status = 200, body = SyncRunList, description = "Newest first."))
)]
pub async fn runs(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Path(id): Path<String>,
    Params(query): Params<RunQuery>,
) -> Result<Json<SyncRunList>> {
    let (runs, next) = app.store.sync_runs(
        &actor,
        &entry_id(&id)?,
        parse_optional(query.cursor)?.as_ref(),
        page_size(query.limit)?,
    )?;
    Ok(Json(SyncRunList {
        items: runs.into_iter().map(|own| SyncRun::new(own, None)).collect(),
        next: next.map(|own| own.to_string()),
    }))
}

/// Read a run, with its changes and faults.
///
/// Takes an administrator's governance token.
#[utoipa::path(
    get, path = "/api/v1/directories/{id}/runs/{run}", operation_id = "getSyncRun",
    params(("id" = String, Path), ("run" = String, Path)),
    responses((status = 200, body = SyncRun, description = "The run."))
)]
pub async fn run(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Path((id, run)): Path<(String, String)>,
) -> Result<Json<SyncRun>> {
    let (run, notes) = app.store.sync_run(&actor, &entry_id(&id)?, &entry_id(&run)?)?;
    Ok(Json(SyncRun::new(run, Some(notes))))
}
