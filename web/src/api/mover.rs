//! `/api/v1/moves`. The verdicts are given as in any other review.

use axum::Json;
use axum::extract::State;
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::{Params, parse_optional, texts};
use crate::sign_in::bearer::Governor;
use crate::{App, Result};

const LISTED: u8 = 100;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(deny_unknown_fields)]
pub struct MoveQuery {
    /// The latest 100 in this application. Left out, the oldest 100 that wait for the caller.
    application: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub struct Move {
    id: String,
    user: String,
    changes: Vec<MoveChange>,
    due_at: Option<DateTime<Utc>>,
    /// The ids of its access reviews, one for each application.
    campaigns: Vec<String>,
}

#[derive(Serialize, ToSchema)]
pub struct MoveChange {
    /// Null for the manager.
    attribute: Option<String>,
    was: String,
    now: String,
}

/// Next is always null.
#[derive(Serialize, ToSchema)]
pub struct MoveList {
    items: Vec<Move>,
    next: Option<String>,
}

/// List the reviews of people who have moved.
///
/// Takes a governance token.
#[utoipa::path(
    get, path = "/api/v1/moves", operation_id = "listMoves", params(MoveQuery),
    responses((status = 200, body = MoveList, description = "As far as the caller may see them."))
)]
pub async fn list(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Params(query): Params<MoveQuery>,
) -> Result<Json<MoveList>> {
    let moves = match parse_optional(query.application)? {
        Some(application) => app.store.moves_in(&actor, &application, LISTED.into())?,
        None => app.store.moves_awaiting(&actor, "", LISTED.into())?,
    };
    let items = moves.into_iter().map(|own| Move {
        id: own.id.to_string(),
        user: own.person.id.to_string(),
        changes: Vec::from_iter(own.changes.into_iter().map(|own| MoveChange {
            attribute: own.attribute,
            was: own.was,
            now: own.now,
        })),
        due_at: own.campaigns.first().map(|part| part.due_at.utc()),
        campaigns: texts(own.campaigns.iter().map(|part| &part.id)),
    });
    Ok(Json(MoveList { items: items.collect(), next: None }))
}
