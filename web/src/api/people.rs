//! The seven operations on people and their AIL.

use axum::Json;
use axum::extract::{Path, State};
use axum::http::{HeaderMap, StatusCode};
use placet_domain::access::ail::Write;
use placet_domain::people::person::{Email, Language, Person, Username};
use placet_domain::{Actor, PersonId, Refusal};
use placet_store::{Authorized, new_federation_id};

use super::people_bodies::{
    Ail, AilChange, AilReplacement, ClientQuery, NewUser, ProfileChange, User, UserList, UsersQuery, Values,
};
use super::{Body, Params, page_size, parse_optional};
use crate::sign_in::bearer::{Bearer, Technical, bearer_token};
use crate::{App, Result};

fn person_id(text: &str) -> Result<PersonId> {
    Ok(text.parse().map_err(|_| Refusal::NoSuchUser)?)
}

fn language(given: Option<String>) -> Result<Option<Language>> {
    given.map(|value| crate::parsed("language", &value)).transpose()
}

fn write(app: &App, actor: &Actor, id: &str, client: Option<String>, write: &Write) -> Result<Json<Ail>> {
    let ail = app.store.write_ail(actor, &person_id(id)?, parse_optional(client)?.as_ref(), write)?;
    Ok(Json(ail.into()))
}

fn signed_in_user(app: &App, headers: &HeaderMap) -> Result<Authorized> {
    Ok(Bearer::require(app, bearer_token(headers))?.user.ok_or(Refusal::UserTokenNeeded)?)
}

/// Read a person's AIL.
///
/// Takes a technical token of an application with ail_lookup.
#[utoipa::path(
    get, path = "/api/v1/users/{federation_id}/ail", operation_id = "GetUserAILbyFederationID",
    params(("federation_id" = String, Path), ClientQuery),
    responses((status = 200, body = Ail, description = "The AIL."))
)]
pub async fn read_ail(
    State(app): State<App>,
    Technical(actor): Technical,
    Path(id): Path<String>,
    Params(query): Params<ClientQuery>,
) -> Result<Json<Ail>> {
    let ail = app.store.look_up_ail(&actor, &person_id(&id)?, parse_optional(query.client)?.as_ref())?;
    Ok(Json(ail.into()))
}

/// Add and remove the application's own values.
///
/// Takes a technical token. A value that is not on the master list is accepted and flagged, unless the
/// application is strict. Nothing that would pass for an approval_only role is accepted.
#[utoipa::path(
    patch, path = "/api/v1/users/{federation_id}/ail", operation_id = "UpdateUserAIL",
    params(("federation_id" = String, Path)), request_body = AilChange,
    responses((status = 200, body = Ail, description = "The AIL after the change."))
)]
pub async fn change_ail(
    State(app): State<App>,
    Technical(actor): Technical,
    Path(id): Path<String>,
    Body(body): Body<AilChange>,
) -> Result<Json<Ail>> {
    write(
        &app,
        &actor,
        &id,
        body.client,
        &Write::Change { add: Values::parse(body.add)?, remove: Values::parse(body.remove)? },
    )
}

/// Replace the application's own values.
///
/// Takes a technical token. What was approved or granted by a policy stays.
#[utoipa::path(
    put, path = "/api/v1/users/{federation_id}/ail", operation_id = "ReplaceUserAIL",
    params(("federation_id" = String, Path)), request_body = AilReplacement,
    responses((status = 200, body = Ail, description = "The AIL after the change."))
)]
pub async fn replace_ail(
    State(app): State<App>,
    Technical(actor): Technical,
    Path(id): Path<String>,
    Body(body): Body<AilReplacement>,
) -> Result<Json<Ail>> {
    write(&app, &actor, &id, body.client, &Write::Replace(Values::parse(Some(body.programs))?))
}

/// Read the signed-in person's profile.
///
/// Takes a user token.
#[utoipa::path(get, path = "/api/v1/me", operation_id = "GetUserProfile", responses((status = 200, body = User, description = "The profile.")))]
pub async fn read_me(State(app): State<App>, headers: HeaderMap) -> Result<Json<User>> {
    Ok(Json(app.store.own_ail(&signed_in_user(&app, &headers)?)?.into()))
}

/// Change the signed-in person's profile.
///
/// Takes a user token.
#[utoipa::path(
    patch, path = "/api/v1/me", operation_id = "UpdateUserProfile", request_body = ProfileChange,
    responses(
        (status = 200, body = User, description = "The profile, still with the confirmed address."),
        (status = 409, description = "Too many addresses were given within an hour."),
    )
)]
pub async fn change_me(
    State(app): State<App>,
    headers: HeaderMap,
    body: Result<Body<ProfileChange>>,
) -> Result<Json<User>> {
    let (me, Body(body)) = (signed_in_user(&app, &headers)?, body?);
    let change = placet_store::ProfileChange {
        name: parse_optional(body.name)?,
        language: language(body.language)?,
        email: parse_optional(body.email)?,
    };
    app.store.change_profile(
        &Actor::Delegate { person: me.session.person.id.clone(), application: me.application.id.clone() },
        change,
    )?;
    Ok(Json(app.store.own_ail(&me)?.into()))
}

/// Read one of the application's people.
///
/// Takes its technical token. Its people are those who have signed in to it, hold one of its roles or were created by it.
#[utoipa::path(
    get, path = "/api/v1/applications/{id}/users/{federation_id}", operation_id = "GetUserByApplication",
    params(("id" = String, Path), ("federation_id" = String, Path)),
    responses((status = 200, body = User, description = "The person."))
)]
pub async fn read_user(
    State(app): State<App>,
    Technical(actor): Technical,
    Path((application, id)): Path<(String, String)>,
) -> Result<Json<User>> {
    Ok(Json(app.store.user_of(&actor, &application.parse()?, &person_id(&id)?)?.into()))
}

/// List the application's people.
///
/// Takes its technical token. They come in the order of their federation ids.
#[utoipa::path(
    get, path = "/api/v1/applications/{id}/users", operation_id = "GetAllUsersByApplication",
    params(("id" = String, Path), UsersQuery),
    responses((status = 200, body = UserList, description = "One page."))
)]
pub async fn list_users(
    State(app): State<App>,
    Technical(actor): Technical,
    Path(application): Path<String>,
    Params(query): Params<UsersQuery>,
) -> Result<Json<UserList>> {
    let (role, after) = (parse_optional(query.role)?, parse_optional(query.cursor)?);
    let (page, next) = app.store.users_of(
        &actor,
        &application.parse()?,
        role.as_ref(),
        after.as_ref(),
        page_size(query.limit)?,
    )?;

    Ok(Json(UserList {
        items: page.into_iter().map(User::from).collect(),
        next: next.map(|id| id.to_string()),
    }))
}

/// Create a person.
///
/// Takes a technical token. The person is mailed a link with which they choose their password.
#[utoipa::path(
    post, path = "/api/v1/users", operation_id = "CreateUser", request_body = NewUser,
    responses(
        (status = 201, body = User, description = "Created."),
        (status = 409, description = "The address or the username is taken."),
    )
)]
pub async fn create_user(
    State(app): State<App>,
    Technical(actor): Technical,
    Body(body): Body<NewUser>,
) -> Result<(StatusCode, Json<User>)> {
    let email: Email = body.email.parse()?;
    let username = Username::for_new_account(body.username.as_deref(), &email)?;
    let person = Person {
        language: language(body.language)?,
        ..Person::new(new_federation_id()?, username, email, body.name.parse()?)
    };
    let ail = app.store.create_user(
        &actor,
        person,
        parse_optional(body.client)?.as_ref(),
        Values::parse(body.programs)?,
    )?;
    Ok((StatusCode::CREATED, Json(ail.into())))
}
