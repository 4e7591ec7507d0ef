//! `/api/v1/rules`: how far each rule has got. They are saved and previewed as part of the catalog.

use axum::Json;
use axum::extract::State;
use serde::Serialize;
use utoipa::ToSchema;

use crate::sign_in::bearer::Governor;
use crate::{App, Result};

const MOST_SKIPS: i64 = 100;

#[derive(Serialize, ToSchema)]
pub struct Rules {
    rules: Vec<RuleStatus>,
}

#[derive(Serialize, ToSchema)]
pub struct RuleStatus {
    id: String,
    when: String,
    client: String,
    disabled: bool,
    /// How many people hold a role by it.
    holders: i64,
    /// Whether its last change is still being worked through.
    working: bool,
    /// Whether a large loss waits for a catalog that is applied with confirm_losses.
    awaits_confirmation: bool,
    /// How many people it could not give a role to.
    skipped: i64,
    /// The first 100 such roles.
    skips: Vec<RuleSkip>,
}

#[derive(Serialize, ToSchema)]
pub struct RuleSkip {
    user: String,
    application: String,
    role: String,
    /// Such as roles-conflict, not-eligible or not-a-member.
    code: String,
}

/// List the rules, with their progress.
///
/// Takes a governance token of an administrator.
#[utoipa::path(
    get, path = "/api/v1/rules", operation_id = "listRules",
    responses((status = 200, body = Rules, description = "All of them, by id."))
)]
pub async fn list(State(app): State<App>, Governor { actor, .. }: Governor) -> Result<Json<Rules>> {
    let mut rules = Vec::new();
    for status in app.store.rules(&actor)? {
        let skips =
            app.store.skipped_by(&actor, &status.rule.id, MOST_SKIPS)?.into_iter().map(|own| RuleSkip {
                user: own.person.id.to_string(),
                application: own.application,
                role: own.role,
                code: own.refusal["code"].as_str().unwrap_or_default().to_owned(),
            });
        rules.push(RuleStatus {
            id: status.rule.id.to_string(),
            when: status.rule.when.to_string(),
            client: status.rule.client.to_string(),
            disabled: status.rule.disabled,
            holders: status.holders,
            working: status.is_working,
            awaits_confirmation: status.is_held,
            skipped: status.skipped,
            skips: skips.collect(),
        });
    }
    Ok(Json(Rules { rules }))
}
