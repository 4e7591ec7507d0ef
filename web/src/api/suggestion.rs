//! `/api/v1/suggestions`. Each has an entry that a catalog takes as it is.

use axum::Json;
use axum::extract::State;
use placet_domain::access::rule::effect::Crowd;
use placet_domain::access::suggestion::{self, Evidence};
use serde::Serialize;
use utoipa::ToSchema;

use super::bundle::{ApplicationRoles, Bundle};
use super::texts;
use crate::sign_in::bearer::Governor;
use crate::{App, Result};

#[derive(Serialize, ToSchema)]
pub struct Suggestions {
    rules: Vec<RuleSuggestion>,
    bundles: Vec<BundleSuggestion>,
}

#[derive(Serialize, ToSchema)]
pub struct SuggestedRule {
    id: String,
    when: String,
    client: String,
    grants: Vec<ApplicationRoles>,
}

#[derive(Serialize, ToSchema)]
pub struct RuleSuggestion {
    rule: SuggestedRule,
    /// How many people meet its condition.
    matching: u64,
    evidence: Vec<RoleEvidence>,
}

#[derive(Serialize, ToSchema)]
pub struct RoleEvidence {
    application: String,
    role: String,
    /// How many of those who meet the condition hold it.
    holding: u64,
    gainers: SomePeople,
    /// They hold it, and no rule or suggestion accounts for that.
    exceptions: SomePeople,
}

#[derive(Serialize, ToSchema)]
pub struct BundleSuggestion {
    bundle: Bundle,
    /// How many people hold all of it.
    holding: u64,
    /// They hold the role that it is named after, and lack another.
    exceptions: SomePeople,
}

#[derive(Serialize, ToSchema)]
pub struct SomePeople {
    count: usize,
    /// The federation ids of the first 20.
    users: Vec<String>,
}

impl From<Crowd> for SomePeople {
    fn from(crowd: Crowd) -> Self {
        Self { count: crowd.count, users: texts(crowd.first.iter().map(|own| &own.id)) }
    }
}

impl From<suggestion::RuleSuggestion> for RuleSuggestion {
    fn from(suggestion::RuleSuggestion { rule, matching, evidence, .. }: suggestion::RuleSuggestion) -> Self {
        let of_role = |own: Evidence| RoleEvidence {
            application: own.role.application.id.to_string(),
            role: own.role.role.to_string(),
            holding: own.holding,
            gainers: own.gainers.into(),
            exceptions: own.exceptions.into(),
        };
        let (id, when, client) = (rule.id.to_string(), rule.when.to_string(), rule.client.to_string());
        let rule = SuggestedRule { id, when, client, grants: rule.grants.iter().map(Into::into).collect() };
        Self { rule, matching, evidence: evidence.into_iter().map(of_role).collect() }
    }
}

/// Suggest rules and bundles from the grants that exist.
///
/// Takes a governance token of an administrator. It changes nothing.
#[utoipa::path(
    get, path = "/api/v1/suggestions", operation_id = "listSuggestions",
    responses((status = 200, body = Suggestions, description = "Up to 50 of each kind, the largest first."))
)]
pub async fn list(State(app): State<App>, Governor { actor, .. }: Governor) -> Result<Json<Suggestions>> {
    let found = app.store.suggest_rules_and_bundles(&actor)?;
    let bundles = found.bundles.into_iter().map(|own| BundleSuggestion {
        bundle: own.bundle.into(),
        holding: own.holding,
        exceptions: own.exceptions.into(),
    });
    Ok(Json(Suggestions {
        rules: found.rules.into_iter().map(Into::into).collect(),
        bundles: bundles.collect(),
    }))
}
