//! `/api/v1/access-requests`.

use axum::Json;
use axum::extract::{Path, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::IntoResponse;
use placet_domain::access::request::Terms;
use placet_domain::access::request::decision::{Ballot, EndChoice};
use placet_domain::access::request::submission::Submission;
use placet_domain::{Actor, Refusal, RequestId, Timestamp, role};
use placet_store::RequestFilter;

use super::access_request_bodies::{
    AccessRequest, AccessRequestList, ListQuery, NewAccessRequest, NewDecision, NewRevocation, Status,
};
use super::{Body, Params, page_size};
use crate::case_id;
use crate::sign_in::bearer::{Caller, Governor};
use crate::{App, Result};

async fn answer(app: &App, actor: &Actor, id: &RequestId) -> Result<Json<AccessRequest>> {
    Ok(Json(app.outcome(actor, id).await?.request.into()))
}

/// Request access.
///
/// Takes a technical token of the application, a user token of the person, or a governance token of their
/// manager or of a BVA. If the policy grants some
/// roles at once and others need approval, there are two requests, and the answer is the one for approval.
#[utoipa::path(
    post, path = "/api/v1/access-requests", operation_id = "createAccessRequest",
    params(("Idempotency-Key" = Option<String>, Header, nullable = false, description = "A repeat with this key gets the first request back.")),
    request_body = NewAccessRequest,
    responses(
        (status = 201, body = AccessRequest, description = "Created."),
        (status = 200, body = AccessRequest, description = "The same request is open already, or the key was used for it."),
        (status = 403, description = "The token is for another application or person."),
        (status = 409, description = "The person holds these roles already, or has too many open requests."),
    )
)]
pub async fn create(
    State(app): State<App>,
    Caller(actor): Caller,
    headers: HeaderMap,
    Body(body): Body<NewAccessRequest>,
) -> Result {
    let named = body.user.as_deref().map(str::parse).transpose()?;
    let submission = Submission {
        person: named.or_else(|| actor.person().cloned()).ok_or(Refusal::Missing { field: "user" })?,
        application: body.application.parse()?,
        client: body.client.as_deref().map(str::parse).transpose()?,
        terms: Terms {
            roles: role::parse_all(body.roles.unwrap_or_default())?,
            valid_until: body.valid_until.map(|end| Timestamp::parse_end(&end, app.zone)).transpose()?,
        },
        starts_at: body.valid_from.map(|start| Timestamp::parse_start(&start, app.zone)).transpose()?,
        answers: body.answers.unwrap_or_default(),
        knows_auto_roles_are_held: false,
        theme: None,
        justification: body.justification.unwrap_or_default(),
    };
    let key = headers.get("idempotency-key").map(|key| String::from_utf8_lossy(key.as_bytes()));
    let submitted = app.store.submit(&actor, &submission, key.as_deref())?;
    if let Some(automatic) = &submitted.automatic {
        app.outcome(&actor, automatic).await?;
    }
    let status = if submitted.is_new { StatusCode::CREATED } else { StatusCode::OK };
    let location = [(header::LOCATION, format!("/api/v1/access-requests/{}", submitted.id))];
    Ok((status, location, answer(&app, &actor, &submitted.id).await?).into_response())
}

/// List requests.
///
/// Newest first. A technical token sees its application's requests, a user token the person's own in that
/// application, and a governance token all that the person made or was asked to decide.
#[utoipa::path(
    get, path = "/api/v1/access-requests", operation_id = "listAccessRequests", params(ListQuery),
    responses((status = 200, body = AccessRequestList, description = "One page."))
)]
pub async fn list(
    State(app): State<App>,
    Caller(actor): Caller,
    Params(query): Params<ListQuery>,
) -> Result<Json<AccessRequestList>> {
    let filter = RequestFilter {
        person: query.user.map(TryInto::try_into).transpose()?,
        application: query.application.map(TryInto::try_into).transpose()?,
        states: query.status.map(Status::states),
        before: query.cursor.map(TryInto::try_into).transpose()?,
        ..RequestFilter::default()
    };
    let (requests, next) = app.store.requests(&actor, &filter, page_size(query.limit)?)?;
    Ok(Json(AccessRequestList {
        items: requests.into_iter().map(Into::into).collect(),
        next: next.map(|id| id.to_string()),
    }))
}

/// Read a request.
#[utoipa::path(
    get, path = "/api/v1/access-requests/{id}", operation_id = "readAccessRequest", params(("id" = String, Path)),
    responses(
        (status = 200, body = AccessRequest, description = "The request."),
    )
)]
pub async fn read(
    State(app): State<App>,
    Caller(actor): Caller,
    Path(id): Path<String>,
) -> Result<Json<AccessRequest>> {
    Ok(Json(app.store.case(&actor, &case_id(&id)?)?.request.into()))
}

/// Approve or deny.
///
/// Takes a governance token of an approver whose turn it is.
#[utoipa::path(
    post, path = "/api/v1/access-requests/{id}/decisions", operation_id = "decideAccessRequest",
    params(("id" = String, Path)), request_body = NewDecision,
    responses(
        (status = 200, body = AccessRequest, description = "The decision is recorded."),
        (status = 403, description = "The token lacks the scope, or the person is not an approver of this request."),
        (status = 409, description = "It is settled already; the detail says by whom."),
    )
)]
pub async fn decide(
    State(app): State<App>,
    Governor { actor, assurance }: Governor,
    Path(id): Path<String>,
    Body(body): Body<NewDecision>,
) -> Result<Json<AccessRequest>> {
    let ballot = Ballot {
        level: assurance.level,
        verdict: body.decision.into(),
        roles: body.roles.map(role::parse_all).transpose()?,
        end: match body.valid_until {
            None => EndChoice::Unchanged,
            Some(None) => EndChoice::NoEnd,
            Some(Some(end)) => EndChoice::Until(Timestamp::parse_end(&end, app.zone)?),
        },
        comment: body.comment.unwrap_or_default(),
    };
    let id = case_id(&id)?;
    app.store.decide_by(&actor, &id, &ballot, &assurance.methods)?;
    answer(&app, &actor, &id).await
}

/// Withdraw a request.
///
/// Takes a token that could have made it.
#[utoipa::path(
    post, path = "/api/v1/access-requests/{id}/withdrawal", operation_id = "withdrawAccessRequest", params(("id" = String, Path)),
    responses(
        (status = 200, body = AccessRequest, description = "It is withdrawn."),
        (status = 403, description = "It is somebody else's."),
        (status = 409, description = "It is settled already."),
    )
)]
pub async fn withdraw(
    State(app): State<App>,
    Caller(actor): Caller,
    Path(id): Path<String>,
) -> Result<Json<AccessRequest>> {
    let id = case_id(&id)?;
    app.store.withdraw(&actor, &id)?;
    answer(&app, &actor, &id).await
}

/// Revoke the roles that a request gave.
///
/// Takes a governance token of the requester, of one of its approvers or of an administrator.
#[utoipa::path(
    post, path = "/api/v1/access-requests/{id}/revocation", operation_id = "revokeAccessRequest",
    params(("id" = String, Path)), request_body = NewRevocation,
    responses(
        (status = 200, body = AccessRequest, description = "The roles are revoked."),
        (status = 403, description = "The token lacks the scope, or the person may not revoke this."),
        (status = 409, description = "It has no roles to revoke."),
    )
)]
pub async fn revoke(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Path(id): Path<String>,
    Body(body): Body<NewRevocation>,
) -> Result<Json<AccessRequest>> {
    let id = case_id(&id)?;
    app.store.revoke(&actor, &id, &body.reason)?;
    answer(&app, &actor, &id).await
}
