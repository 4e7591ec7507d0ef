//! The master list, its flags and its review.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use chrono::{DateTime, Utc};
use placet_domain::role_names::review;
use serde::Serialize;
use utoipa::ToSchema;

use super::{texts, word};
use crate::sign_in::bearer::{Caller, Governor};
use crate::{App, Result};

#[derive(Serialize, ToSchema)]
pub struct ListedName {
    name: String,
    description: String,
    synonyms: Vec<String>,
    /// approved or retired.
    state: &'static str,
    /// All uses for those who oversee the list; an application's own for its technical token.
    used_by: Vec<Use>,
}

#[derive(Serialize, ToSchema)]
pub struct Use {
    application: String,
    people: i64,
    /// The rename that is under way for it.
    rename: Option<String>,
}

fn uses(all: Vec<review::Use>) -> Vec<Use> {
    all.into_iter()
        .map(|own| Use {
            application: own.application.id.to_string(),
            people: own.people,
            rename: own.rename.map(|id| id.to_string()),
        })
        .collect()
}

/// The whole list: next is always null.
#[derive(Serialize, ToSchema)]
pub struct NameList {
    items: Vec<ListedName>,
    next: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub struct Flag {
    value: String,
    /// open, conflict, with-board or renaming.
    state: String,
    people: i64,
    since: DateTime<Utc>,
    used_by: Vec<Use>,
    /// Names from the master list, the best first.
    suggestions: Vec<String>,
    /// Why each is suggested: spelling, synonym or similar.
    reasons: Vec<String>,
    /// The board's latest case about it.
    change_request: Option<String>,
}

/// All flags: next is always null.
#[derive(Serialize, ToSchema)]
pub struct FlagList {
    items: Vec<Flag>,
    next: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub struct Review {
    id: String,
    /// How many values are flagged.
    flagged: i32,
}

/// Read the master list.
#[utoipa::path(get, path = "/api/v1/sml", operation_id = "listNames", responses((status = 200, body = NameList, description = "The list.")))]
pub async fn names(State(app): State<App>, Caller(actor): Caller) -> Result<Json<NameList>> {
    let list = app.store.master_list()?;
    let mut all = app.store.uses_of(&actor, &list)?;
    let items = list.entries().iter().map(|entry| ListedName {
        name: entry.name.to_string(),
        description: entry.description.clone(),
        synonyms: texts(&entry.synonyms),
        state: if entry.retired { "retired" } else { "approved" },
        used_by: uses(all.remove(&entry.name).unwrap_or_default()),
    });
    Ok(Json(NameList { items: items.collect(), next: None }))
}

/// List the flagged values.
///
/// Takes a governance token of the lead, a board member or an administrator.
#[utoipa::path(get, path = "/api/v1/sml/flags", operation_id = "listFlags", responses((status = 200, body = FlagList, description = "The flags.")))]
pub async fn flags(State(app): State<App>, Governor { actor, .. }: Governor) -> Result<Json<FlagList>> {
    let items = app.store.flags(&actor)?.into_iter().map(|flag| Flag {
        value: flag.value.to_string(),
        state: word(flag.state),
        people: flag.people,
        since: flag.since.utc(),
        used_by: uses(flag.uses),
        suggestions: texts(flag.suggestions.iter().map(|own| &own.name)),
        reasons: flag.suggestions.iter().map(|own| word(own.reason)).collect(),
        change_request: flag.change_request.map(|id| id.to_string()),
    });
    Ok(Json(FlagList { items: items.collect(), next: None }))
}

/// Start a review now.
///
/// Takes a governance token of the lead or an administrator. The digest follows, unless nothing waits for the lead.
#[utoipa::path(post, path = "/api/v1/sml/reviews", operation_id = "startReview", responses((status = 201, body = Review, description = "Started.")))]
pub async fn start_review(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
) -> Result<(StatusCode, Json<Review>)> {
    let (id, tally) = app.store.start_review(&actor)?;
    Ok((StatusCode::CREATED, Json(Review { id: id.to_string(), flagged: tally.flagged })))
}
