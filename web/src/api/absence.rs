//! `/api/v1/absences`: only one's own, or an administrator could make themselves anyone's deputy.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use chrono::{DateTime, Utc};
use placet_domain::{Actor, PersonId, Refusal, Timestamp};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Body;
use crate::sign_in::bearer::Governor;
use crate::{App, Result};

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewAbsence {
    /// A federation id, a username or an address.
    deputy: String,
    /// A date or an RFC 3339 time. Left out, now.
    from: Option<String>,
    /// A date, which counts to its end, or an RFC 3339 time.
    until: String,
}

#[derive(Serialize, ToSchema)]
pub struct Absence {
    user: String,
    deputy: String,
    from: DateTime<Utc>,
    until: DateTime<Utc>,
}

/// A person has one at most. Next is always null.
#[derive(Serialize, ToSchema)]
pub struct AbsenceList {
    items: Vec<Absence>,
    next: Option<String>,
}

fn planned(app: &App, actor: &Actor, person: &PersonId) -> Result<Option<Absence>> {
    Ok(app.store.absence(actor, person)?.map(|own| Absence {
        user: person.to_string(),
        deputy: own.deputy.id.to_string(),
        from: own.from.utc(),
        until: own.until.utc(),
    }))
}

/// Read the absence that is running or still to come.
///
/// Takes a governance token.
#[utoipa::path(
    get, path = "/api/v1/absences", operation_id = "listAbsences",
    responses((status = 200, body = AbsenceList, description = "The absence, if there is one."))
)]
pub async fn list(State(app): State<App>, Governor { actor, .. }: Governor) -> Result<Json<AbsenceList>> {
    let items = Vec::from_iter(planned(&app, &actor, &actor.in_person()?.id)?);
    Ok(Json(AbsenceList { items, next: None }))
}

/// Name a deputy.
///
/// Takes a governance token of an approver or a manager, of the level that their decisions need. It replaces their earlier absence.
#[utoipa::path(
    post, path = "/api/v1/absences", operation_id = "planAbsence", request_body = NewAbsence,
    responses((status = 201, body = Absence, description = "It is planned."))
)]
pub async fn create(
    State(app): State<App>,
    Governor { actor, assurance }: Governor,
    Body(body): Body<NewAbsence>,
) -> Result<(StatusCode, Json<Absence>)> {
    let (person, until) = (actor.in_person()?.id, Timestamp::parse_end(&body.until, app.zone)?);
    let from = body.from.map_or(Ok(app.store.now()), |own| Timestamp::parse_start(&own, app.zone))?;
    app.store.plan_absence_at(&actor, assurance.level, &person, &body.deputy, (from, until))?;
    Ok((
        StatusCode::CREATED,
        Json(planned(&app, &actor, &person)?.ok_or(Refusal::EndHasPassed { at: until })?),
    ))
}

/// End the absence.
///
/// Takes a governance token.
#[utoipa::path(
    delete, path = "/api/v1/absences", operation_id = "endAbsence",
    responses((status = 204, description = "There is none any more."))
)]
pub async fn end(State(app): State<App>, Governor { actor, .. }: Governor) -> Result<StatusCode> {
    app.store.end_absence(&actor, &actor.in_person()?.id)?;
    Ok(StatusCode::NO_CONTENT)
}
