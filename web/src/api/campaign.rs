//! `/api/v1/campaigns`: access reviews.

use std::collections::BTreeMap;

use axum::Json;
use axum::extract::{Path, State};
use axum::http::StatusCode;
use chrono::{DateTime, Utc};
use placet_domain::access::campaign;
use placet_domain::{Actor, Timestamp};
use placet_store::{ItemFilter, Selection};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::{Body, Params, page_size, parse_optional, word};
use crate::sign_in::bearer::Governor;
use crate::{App, Result, case_id, parsed};

const LISTED: i64 = 50;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct CampaignQuery {
    /// With it, the latest 50 of that application. Without, the open ones that the person is asked in.
    application: Option<String>,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewCampaign {
    application: String,
    /// A date or an RFC 3339 time. This and the keys below default to the application's settings.
    due_at: Option<String>,
    /// keep or revoke: what happens at the deadline to what nobody has reviewed.
    unanswered: Option<String>,
    /// Whether managers also review their own people.
    managers: Option<bool>,
}

#[derive(Serialize, ToSchema)]
pub struct Campaign {
    id: String,
    application: String,
    started_at: DateTime<Utc>,
    due_at: DateTime<Utc>,
    closed_at: Option<DateTime<Utc>>,
    unanswered: String,
    managers: bool,
    /// How many of the items that the person may see have each outcome.
    outcomes: BTreeMap<String, i64>,
}

/// Next is always null.
#[derive(Serialize, ToSchema)]
pub struct CampaignList {
    items: Vec<Campaign>,
    next: Option<String>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct ItemQuery {
    /// Only those that wait for a verdict.
    open: Option<bool>,
    /// Part of a name, an address or a role.
    search: Option<String>,
    cursor: Option<String>,
    #[param(minimum = 1, maximum = 200)]
    limit: Option<usize>,
}

#[derive(Serialize, ToSchema)]
pub struct CampaignItem {
    position: i64,
    user: String,
    name: String,
    client: String,
    role: String,
    source: String,
    last_sign_in: Option<DateTime<Utc>>,
    /// unused, high-risk, moved and unlike-colleagues, while it waits for a verdict.
    marks: Vec<String>,
    /// open, kept, kept-unanswered, revoked, revoked-unanswered or gone.
    outcome: String,
    decided_by: Option<String>,
    comment: String,
}

#[derive(Serialize, ToSchema)]
pub struct CampaignItemList {
    items: Vec<CampaignItem>,
    next: Option<String>,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewVerdicts {
    /// Of 500 items at most.
    positions: Vec<i64>,
    /// keep or revoke.
    verdict: String,
    /// A revoked person reads it.
    comment: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub struct Verdicts {
    /// An item that is settled already, or not the person's to review, does not count.
    recorded: usize,
}

fn body(app: &App, actor: &Actor, own: campaign::Campaign) -> Result<Campaign> {
    Ok(Campaign {
        outcomes: app
            .store
            .campaign_tally(actor, &own)?
            .into_iter()
            .map(|(outcome, count)| (word(outcome), count))
            .collect(),
        id: own.id.to_string(),
        application: own.application.id.to_string(),
        started_at: own.started_at.utc(),
        due_at: own.due_at.utc(),
        closed_at: own.closed_at.map(Timestamp::utc),
        unanswered: word(own.unanswered),
        managers: own.by_managers,
    })
}

/// List access reviews.
///
/// Takes a governance token.
#[utoipa::path(
    get, path = "/api/v1/campaigns", operation_id = "listCampaigns", params(CampaignQuery),
    responses((status = 200, body = CampaignList, description = "Newest first."))
)]
pub async fn list(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Params(query): Params<CampaignQuery>,
) -> Result<Json<CampaignList>> {
    let found = match parse_optional(query.application)? {
        Some(application) => app.store.campaigns_of(&actor, &application, LISTED)?,
        None => app.store.open_campaigns(&actor)?,
    };
    let items = found.into_iter().map(|own| body(&app, &actor, own)).collect::<Result<_>>()?;
    Ok(Json(CampaignList { items, next: None }))
}

/// Start an access review.
///
/// Takes a governance token of an approver of the application, or of an administrator.
#[utoipa::path(
    post, path = "/api/v1/campaigns", operation_id = "startCampaign", request_body = NewCampaign,
    responses((status = 201, body = Campaign, description = "It has begun."), (status = 409, description = "One is open already."))
)]
pub async fn create(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Body(new): Body<NewCampaign>,
) -> Result<(StatusCode, Json<Campaign>)> {
    let (store, application) = (&app.store, app.store.application(&new.application.parse()?)?);
    let plan = application.access_review;
    let due_at =
        new.due_at.map_or(Ok(store.now() + plan.lasts), |own| Timestamp::parse_end(&own, app.zone))?;
    let unanswered = new.unanswered.map_or(Ok(plan.unanswered), |own| parsed("unanswered", &own))?;
    let id = store.start_campaign_with(&actor, &application.id, due_at, unanswered, new.managers)?;
    Ok((StatusCode::CREATED, Json(body(&app, &actor, store.campaign(&actor, &id)?)?)))
}

/// Read an access review.
#[utoipa::path(
    get, path = "/api/v1/campaigns/{id}", operation_id = "readCampaign", params(("id" = String, Path)),
    responses((status = 200, body = Campaign, description = "The review."))
)]
pub async fn read(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Path(id): Path<String>,
) -> Result<Json<Campaign>> {
    body(&app, &actor, app.store.campaign(&actor, &case_id(&id)?)?).map(Json)
}

/// List the grants under review.
#[utoipa::path(
    get, path = "/api/v1/campaigns/{id}/items", operation_id = "listCampaignItems", params(("id" = String, Path), ItemQuery),
    responses((status = 200, body = CampaignItemList, description = "One page."))
)]
pub async fn items(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Path(id): Path<String>,
    Params(query): Params<ItemQuery>,
) -> Result<Json<CampaignItemList>> {
    let campaign = app.store.campaign(&actor, &case_id(&id)?)?;
    let after = query.cursor.map_or(Ok(0), |own| parsed("cursor", &own))?;
    let filter =
        ItemFilter { only_open: query.open == Some(true), search: query.search.unwrap_or_default(), after };
    let (items, next) = app.store.campaign_items(&actor, &campaign, &filter, page_size(query.limit)?)?;
    let item = |own: campaign::Item| CampaignItem {
        position: own.position,
        user: own.holder.person.id.to_string(),
        name: own.holder.person.name,
        client: own.holder.client.to_string(),
        role: own.holder.role.to_string(),
        source: word(own.holder.source),
        last_sign_in: own.holder.last_sign_in.map(Timestamp::utc),
        marks: own.marks.into_iter().map(word).collect(),
        outcome: word(own.outcome),
        decided_by: own.decided_by.map(|person| person.id.to_string()),
        comment: own.comment,
    };
    Ok(Json(CampaignItemList {
        items: items.into_iter().map(item).collect(),
        next: next.map(|own| own.to_string()),
    }))
}

/// Keep or revoke grants under review.
///
/// Takes a governance token of a reviewer. A revocation holds at once.
#[utoipa::path(
    post, path = "/api/v1/campaigns/{id}/verdicts", operation_id = "giveVerdicts", params(("id" = String, Path)), request_body = NewVerdicts,
    responses((status = 200, body = Verdicts, description = "They are recorded."), (status = 409, description = "The review is over."))
)]
pub async fn decide(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Path(id): Path<String>,
    Body(new): Body<NewVerdicts>,
) -> Result<Json<Verdicts>> {
    let selection = Selection::Positions(&new.positions, parsed("verdict", &new.verdict)?);
    let recorded =
        app.store.give_verdicts(&actor, &case_id(&id)?, &selection, &new.comment.unwrap_or_default())?;
    Ok(Json(Verdicts { recorded }))
}
