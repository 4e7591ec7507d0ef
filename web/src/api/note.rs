//! `/api/v1/access-requests/{id}/notes`.

use axum::Json;
use axum::extract::{Path, State};
use axum::http::StatusCode;
use chrono::{DateTime, Utc};
use placet_domain::access::request::note;
use placet_domain::{Actor, RequestId};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Body, word};
use crate::access::request::page::add_note;
use crate::sign_in::bearer::Governor;
use crate::{App, Result, case_id};

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewNote {
    /// question (an approver), answer (the requester), nudge (the requester or an administrator) or handover (an administrator).
    kind: String,
    text: Option<String>,
    /// For a hand-over: a federation id, a username or an address.
    to: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub struct Note {
    /// question, answer, nudge, escalation or handover.
    kind: String,
    by: Option<String>,
    to: Option<String>,
    text: String,
    at: DateTime<Utc>,
}

/// Oldest first. Next is always null.
#[derive(Serialize, ToSchema)]
pub struct NoteList {
    items: Vec<Note>,
    next: Option<String>,
}

fn notes(app: &App, actor: &Actor, id: &RequestId) -> Result<Json<NoteList>> {
    let note = |own: note::Note| Note {
        kind: word(own.kind),
        by: own.by.map(|person| person.id.to_string()),
        to: own.to.map(|person| person.id.to_string()),
        text: own.text,
        at: own.at.utc(),
    };
    Ok(Json(NoteList { items: app.store.case(actor, id)?.notes.into_iter().map(note).collect(), next: None }))
}

/// Read a request's questions and answers.
///
/// Takes a governance token of someone who can open the request.
#[utoipa::path(
    get, path = "/api/v1/access-requests/{id}/notes", operation_id = "listNotes", params(("id" = String, Path)),
    responses((status = 200, body = NoteList, description = "The notes."))
)]
pub async fn list(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Path(id): Path<String>,
) -> Result<Json<NoteList>> {
    notes(&app, &actor, &case_id(&id)?)
}

/// Ask, answer, nudge or hand over.
///
/// Takes a governance token. Whoever it is meant for is mailed.
#[utoipa::path(
    post, path = "/api/v1/access-requests/{id}/notes", operation_id = "addNote", params(("id" = String, Path)), request_body = NewNote,
    responses(
        (status = 201, body = NoteList, description = "All its notes, with the new one."),
        (status = 409, description = "The request is settled, no question waits, or it has been nudged today."),
    )
)]
pub async fn create(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Path(id): Path<String>,
    Body(body): Body<NewNote>,
) -> Result<(StatusCode, Json<NoteList>)> {
    let id = case_id(&id)?;
    add_note(&app, &actor, &id, [&body.kind, &body.text.unwrap_or_default(), &body.to.unwrap_or_default()])?;
    Ok((StatusCode::CREATED, notes(&app, &actor, &id)?))
}
