//! `/api/v1/catalog`: what `placet apply` and `placet export catalog` do, as JSON.

use axum::Json;
use axum::extract::State;
use placet_domain::people::leaver::Allowance;
use placet_domain::permission::Action;
use placet_store::Mode;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::{IntoParams, ToSchema};

use super::{Body, Params};
use crate::sign_in::bearer::Governor;
use crate::{App, Failure, Result};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(deny_unknown_fields)]
pub struct ApplyQuery {
    /// Lists the changes, and who would gain and lose what by the rules, and makes none.
    dry_run: Option<bool>,
    /// Also brings back people whom something other than a catalog has disabled.
    revive: Option<bool>,
    /// Refuses to disable more people than this. Left out, the installation's limit holds, if it has one.
    max_disabled: Option<u32>,
    /// Lets the rules in the body take roles from more than 50 people.
    confirm_losses: Option<bool>,
}

#[derive(Serialize, ToSchema)]
pub struct CatalogChanges {
    /// As placet apply prints them.
    changes: Vec<String>,
    /// Such as an initial password that is easy to guess. Left out if there is none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
}

/// Read the catalog.
///
/// Takes a governance token of an administrator. It has the keys of a catalog file, and no secret.
#[utoipa::path(
    get, path = "/api/v1/catalog", operation_id = "readCatalog",
    responses((status = 200, body = Object, description = "The catalog."))
)]
pub async fn read(State(app): State<App>, Governor { actor, .. }: Governor) -> Result<Json<Value>> {
    Ok(Json(app.store.export_catalog(&actor)?.document().map_err(Failure::internal)?))
}

/// Apply a catalog.
///
/// Takes a governance token of an administrator. Creates and updates what the body names, all or nothing.
/// Secrets and documents are given as text: it cannot name a variable or a file.
#[utoipa::path(
    post, path = "/api/v1/catalog", operation_id = "applyCatalog", params(ApplyQuery), request_body = Object,
    responses((status = 200, body = CatalogChanges, description = "What has changed."))
)]
pub async fn apply(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Params(query): Params<ApplyQuery>,
    Body(document): Body<Value>,
) -> Result<Json<CatalogChanges>> {
    actor.require(Action::Administer)?;
    let mode = if query.dry_run == Some(true) { Mode::DryRun } else { Mode::Apply };
    let allowance = Allowance {
        revive: query.revive == Some(true),
        large_losses: query.confirm_losses == Some(true),
        most_disabled: query.max_disabled.map(|most| most as usize).or(app.limits.disabled_at_once),
        ..Allowance::default()
    };
    let (changes, warnings) = app.apply_catalog(&actor, document, mode, allowance)?;
    Ok(Json(CatalogChanges { changes: super::texts(changes), warnings }))
}
