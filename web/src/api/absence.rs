//! `/api/v1/absences`.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use chrono::{DateTime, Utc};
use placet_domain::{Actor, PersonId, Refusal, Timestamp};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::{Body, Params, parse_optional};
use crate::sign_in::bearer::Governor;
use crate::{App, Result};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Whose {
    /// A federation id. Left out, the token's own person; only an administrator names another.
    user: Option<String>,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewAbsence {
    /// Left out, the token's own person; only an administrator names another.
    user: Option<String>,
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

fn whose(actor: &Actor, named: Option<String>) -> Result<PersonId> {
    Ok(parse_optional(named)?
        .or_else(|| actor.person().cloned())
        .ok_or(Refusal::Missing { field: "user" })?)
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
    get, path = "/api/v1/absences", operation_id = "listAbsences", params(Whose),
    responses((status = 200, body = AbsenceList, description = "The absence, if there is one."))
)]
pub async fn list(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Params(query): Params<Whose>,
) -> Result<Json<AbsenceList>> {
    let items = Vec::from_iter(planned(&app, &actor, &whose(&actor, query.user)?)?);
    Ok(Json(AbsenceList { items, next: None }))
}

/// Name a deputy.
///
/// Takes a governance token of an approver or a manager. It replaces their earlier absence.
#[utoipa::path(
    post, path = "/api/v1/absences", operation_id = "planAbsence", request_body = NewAbsence,
    responses((status = 201, body = Absence, description = "It is planned."))
)]
pub async fn create(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Body(body): Body<NewAbsence>,
) -> Result<(StatusCode, Json<Absence>)> {
    let (person, until) = (whose(&actor, body.user)?, Timestamp::parse_end(&body.until, app.zone)?);
    let from = body.from.map_or(Ok(app.store.now()), |own| Timestamp::parse_start(&own, app.zone))?;
    app.store.plan_absence(&actor, &person, &body.deputy, (from, until))?;
    Ok((
        StatusCode::CREATED,
        Json(planned(&app, &actor, &person)?.ok_or(Refusal::EndHasPassed { at: until })?),
    ))
}

/// End the absence.
///
/// Takes a governance token.
#[utoipa::path(
    delete, path = "/api/v1/absences", operation_id = "endAbsence", params(Whose),
    responses((status = 204, description = "There is none any more."))
)]
pub async fn end(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Params(query): Params<Whose>,
) -> Result<StatusCode> {
    app.store.end_absence(&actor, &whose(&actor, query.user)?)?;
    Ok(StatusCode::NO_CONTENT)
}
