//! `/api/v1/change-requests`.

use axum::Json;
use axum::extract::{Path, State};
use axum::http::StatusCode;
use chrono::{DateTime, Utc};
use placet_domain::address::WebAddress;
use placet_domain::role_names::change_request::{self, Proposal, Proposer};
use placet_domain::{Actor, ChangeId, Refusal, Timestamp, role};
use placet_store::ChangeFilter;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::access_request_bodies::Verdict;
use super::{Body, Params, page_size, parse_optional, word};
use crate::sign_in::bearer::{Caller, Governor};
use crate::{App, Result, case_id};

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    NewValue,
    Retire,
    Onboard,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewChangeRequest {
    kind: Kind,
    /// The role name, or the new application's name.
    name: String,
    use_case: String,
    /// For new-value.
    description: Option<String>,
    /// Required for onboard.
    application: Option<NewApplication>,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewApplication {
    id: String,
    client: String,
    url: Option<String>,
    redirect_uris: Option<Vec<String>>,
    roles: Option<Vec<String>>,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewVote {
    decision: Verdict,
    comment: Option<String>,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewComment {
    comment: String,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(deny_unknown_fields)]
pub struct CasesQuery {
    /// Only the open cases, or only the settled ones.
    open: Option<bool>,
    /// The next of the page before.
    cursor: Option<String>,
    #[param(minimum = 1, maximum = 200, default = 50)]
    limit: Option<usize>,
}

#[derive(Serialize, ToSchema)]
pub struct ChangeRequest {
    id: String,
    /// open, carried (approved, and about to be carried out), approved, rejected, withdrawn, expired or void.
    status: String,
    /// Its kind and name, and what else was proposed.
    #[schema(value_type = Object)]
    proposal: Proposal,
    use_case: String,
    /// A federation id, or an application's id.
    proposer: String,
    quorum: usize,
    contributions: Vec<Contribution>,
    created_at: DateTime<Utc>,
    expires_at: DateTime<Utc>,
    settled_at: Option<DateTime<Utc>>,
}

#[derive(Serialize, ToSchema)]
pub struct Contribution {
    /// The person's name.
    by: String,
    /// approve or deny; null for a remark.
    decision: Option<String>,
    comment: String,
    at: DateTime<Utc>,
}

#[derive(Serialize, ToSchema)]
pub struct ChangeRequestList {
    items: Vec<ChangeRequest>,
    next: Option<String>,
}

impl From<change_request::ChangeRequest> for ChangeRequest {
    fn from(case: change_request::ChangeRequest) -> Self {
        let (quorum, expires_at) = (case.quorum(), case.expires_at().utc());
        let contributions = case.contributions.into_iter();
        Self {
            id: case.id.to_string(),
            status: word(case.state),
            proposal: case.proposal,
            use_case: case.use_case,
            proposer: match case.proposer {
                Proposer::Person(person) => person.id.to_string(),
                Proposer::Application(application) => application.id.to_string(),
            },
            quorum,
            contributions: contributions
                .map(|own| Contribution {
                    by: own.by.name,
                    decision: own.verdict.map(word),
                    comment: own.comment,
                    at: own.at.utc(),
                })
                .collect(),
            created_at: case.created_at.utc(),
            expires_at,
            settled_at: case.settled_at.map(Timestamp::utc),
        }
    }
}

async fn answer(app: &App, actor: &Actor, id: &ChangeId) -> Result<Json<ChangeRequest>> {
    Ok(Json(app.change_outcome(actor, id).await?.into()))
}

/// Bring a case to the board.
///
/// A new value takes a technical or a governance token, and onboarding a governance token. Retiring takes
/// that of the lead, a board member or an administrator.
#[utoipa::path(
    post, path = "/api/v1/change-requests", operation_id = "createChangeRequest", request_body = NewChangeRequest,
    responses(
        (status = 201, body = ChangeRequest, description = "The board is asked."),
        (status = 409, description = "The name or the application exists, or a case about it is open."),
    )
)]
pub async fn create(
    State(app): State<App>,
    Caller(actor): Caller,
    Body(body): Body<NewChangeRequest>,
) -> Result<(StatusCode, Json<ChangeRequest>)> {
    let proposal = match (body.kind, body.application) {
        (Kind::NewValue, _) => {
            Proposal::NewValue { name: body.name.parse()?, description: body.description.unwrap_or_default() }
        }
        (Kind::Retire, _) => Proposal::Retire { name: body.name.parse()? },
        (Kind::Onboard, None) => return Err(Refusal::Missing { field: "application" }.into()),
        (Kind::Onboard, Some(new)) => Proposal::Onboard {
            id: new.id.parse()?,
            name: body.name.parse()?,
            client: new.client.parse()?,
            url: new.url.as_deref().map(WebAddress::parse).transpose()?,
            redirect_uris: new
                .redirect_uris
                .into_iter()
                .flatten()
                .map(TryInto::try_into)
                .collect::<std::result::Result<_, _>>()?,
            roles: role::parse_all(new.roles.unwrap_or_default())?,
        },
    };
    let id = app.store.propose(&actor, &proposal, &body.use_case, app.rules)?;
    Ok((StatusCode::CREATED, answer(&app, &actor, &id).await?))
}

/// List the board's cases.
///
/// Newest first. Takes a technical or a governance token; those who do not oversee the list see their own.
#[utoipa::path(
    get, path = "/api/v1/change-requests", operation_id = "listChangeRequests", params(CasesQuery),
    responses((status = 200, body = ChangeRequestList, description = "One page."))
)]
pub async fn list(
    State(app): State<App>,
    Caller(actor): Caller,
    Params(query): Params<CasesQuery>,
) -> Result<Json<ChangeRequestList>> {
    let filter = ChangeFilter { id: None, open: query.open, before: parse_optional(query.cursor)? };
    let (cases, next) = app.store.change_requests(&actor, &filter, page_size(query.limit)?)?;
    Ok(Json(ChangeRequestList {
        items: cases.into_iter().map(Into::into).collect(),
        next: next.map(|id| id.to_string()),
    }))
}

/// Read a case.
#[utoipa::path(
    get, path = "/api/v1/change-requests/{id}", operation_id = "readChangeRequest", params(("id" = String, Path)),
    responses((status = 200, body = ChangeRequest, description = "The case."))
)]
pub async fn read(
    State(app): State<App>,
    Caller(actor): Caller,
    Path(id): Path<String>,
) -> Result<Json<ChangeRequest>> {
    Ok(Json(app.store.change_request(&actor, &case_id(&id)?)?.into()))
}

/// Vote.
///
/// Takes a governance token of a board member other than the proposer.
#[utoipa::path(
    post, path = "/api/v1/change-requests/{id}/votes", operation_id = "vote", params(("id" = String, Path)), request_body = NewVote,
    responses((status = 200, body = ChangeRequest, description = "Counted."), (status = 409, description = "It is settled, or the member has voted."))
)]
pub async fn vote(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Path(id): Path<String>,
    Body(body): Body<NewVote>,
) -> Result<Json<ChangeRequest>> {
    let id = case_id(&id)?;
    app.store.contribute(&actor, &id, Some(body.decision.into()), &body.comment.unwrap_or_default())?;
    answer(&app, &actor, &id).await
}

/// Add to the discussion.
///
/// Takes a governance token.
#[utoipa::path(
    post, path = "/api/v1/change-requests/{id}/comments", operation_id = "comment", params(("id" = String, Path)), request_body = NewComment,
    responses((status = 200, body = ChangeRequest, description = "Added."), (status = 409, description = "It is settled."))
)]
pub async fn comment(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Path(id): Path<String>,
    Body(body): Body<NewComment>,
) -> Result<Json<ChangeRequest>> {
    let id = case_id(&id)?;
    app.store.contribute(&actor, &id, None, &body.comment)?;
    answer(&app, &actor, &id).await
}

/// Withdraw a case.
///
/// Takes a token of its proposer.
#[utoipa::path(
    post, path = "/api/v1/change-requests/{id}/withdrawal", operation_id = "withdrawChangeRequest", params(("id" = String, Path)),
    responses((status = 200, body = ChangeRequest, description = "Withdrawn."), (status = 409, description = "It is settled."))
)]
pub async fn withdraw(
    State(app): State<App>,
    Caller(actor): Caller,
    Path(id): Path<String>,
) -> Result<Json<ChangeRequest>> {
    let id = case_id(&id)?;
    app.store.withdraw_change(&actor, &id)?;
    answer(&app, &actor, &id).await
}
