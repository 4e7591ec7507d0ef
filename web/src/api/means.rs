//! A person's ways to sign in. Adding one takes their own browser, so the API only reads and resets.

use axum::Json;
use axum::extract::{Path, State};
use axum::http::StatusCode;
use chrono::{DateTime, Utc};
use placet_domain::{PersonId, Refusal};
use serde::Serialize;
use utoipa::ToSchema;

use crate::sign_in::bearer::Governor;
use crate::{App, Result};

#[derive(Serialize, ToSchema)]
pub struct Means {
    password: bool,
    authenticator: bool,
    /// How many are left.
    recovery_codes: i64,
    passkeys: Vec<Passkey>,
    /// The ids of the providers at which an identity is linked.
    providers: Vec<String>,
}

#[derive(Serialize, ToSchema)]
pub struct Passkey {
    name: String,
    /// Whether it can be copied to the person's other devices.
    synced: bool,
    created_at: DateTime<Utc>,
    last_used_at: Option<DateTime<Utc>>,
}

fn person_id(text: &str) -> Result<PersonId> {
    Ok(text.parse().map_err(|_| Refusal::NoSuchUser)?)
}

/// Read a person's ways to sign in.
///
/// Takes a governance token of that person or of an administrator.
#[utoipa::path(
    get, path = "/api/v1/users/{federation_id}/means", operation_id = "readMeans",
    params(("federation_id" = String, Path)),
    responses((status = 200, body = Means, description = "Their means."))
)]
pub async fn read(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Path(id): Path<String>,
) -> Result<Json<Means>> {
    let own = app.store.credentials(&actor, &person_id(&id)?)?;
    let passkeys = own.passkeys.into_iter().map(|own| Passkey {
        name: own.name,
        synced: own.is_synced,
        created_at: own.created_at.utc(),
        last_used_at: own.used_at.map(|at| at.utc()),
    });
    Ok(Json(Means {
        password: own.has_password,
        authenticator: own.has_totp,
        recovery_codes: own.recovery_codes,
        passkeys: passkeys.collect(),
        providers: super::texts(own.identities.iter().map(|own| &own.provider)),
    }))
}

/// Reset the second factors of someone who has lost them.
///
/// Takes a governance token of an administrator other than that person. Their passkeys, authenticator and recovery
/// codes are removed, their sign-ins end, and they are told by mail.
#[utoipa::path(
    delete, path = "/api/v1/users/{federation_id}/second-factors", operation_id = "resetSecondFactors",
    params(("federation_id" = String, Path)),
    responses((status = 204, description = "They have none any more."))
)]
pub async fn reset(
    State(app): State<App>,
    Governor { actor, .. }: Governor,
    Path(id): Path<String>,
) -> Result<StatusCode> {
    app.store.reset_second_factors(&actor, &person_id(&id)?)?;
    Ok(StatusCode::NO_CONTENT)
}
