//! `/scim/v2/Users`.

use axum::extract::Path;
use axum::http::StatusCode;
use axum::response::IntoResponse;
use placet_domain::people::directory::DirectoryUser;
use placet_domain::{Actor, PersonId, Refusal};
use placet_federation::scim::{self, USER, user};
use serde_json::Value;

use super::query::Asked;
use super::{Directory, Message};
use crate::visitor::Query;
use crate::{App, Result};

fn id(text: &str) -> Result<PersonId> {
    Ok(text.parse().map_err(|_| Refusal::NoSuchUser)?)
}

pub async fn list(directory: Directory, Query(query): Query) -> Result {
    search(directory, Message(Asked::from(query).0)).await
}

pub async fn search(Directory { app, actor, base }: Directory, Message(asked): Message) -> Result {
    Asked(asked).list(
        &USER,
        |own| user::resource(&base, own),
        |search| app.store.directory_users(&actor, search),
    )
}

pub async fn read(
    Directory { app, actor, base }: Directory,
    Path(name): Path<String>,
    Query(query): Query,
) -> Result {
    Asked::from(query).one(&USER, user::resource(&base, &app.store.directory_user(&actor, &id(&name)?)?))
}

pub async fn create(
    Directory { app, actor, base }: Directory,
    Query(query): Query,
    Message(resource): Message,
) -> Result {
    let newcomer = user::newcomer(placet_store::new_federation_id()?, app.store.now())?;
    let saved =
        app.store.add_or_adopt_directory_user(&actor, &newcomer, |own| user::replaced(own, &resource))?;
    Asked::from(query).created(&USER, user::resource(&base, &saved))
}

/// A deactivation takes effect even where the rest of the message is refused.
fn change(
    app: &App,
    actor: &Actor,
    name: &str,
    message: &Value,
    changed: impl FnOnce(&DirectoryUser) -> std::result::Result<DirectoryUser, Refusal>,
) -> Result<DirectoryUser> {
    let id = id(name)?;
    let outcome = app.store.change_directory_user(actor, &id, changed);
    if matches!(outcome, Err(placet_store::Error::Refused(_))) && user::is_deactivation(message) {
        app.store.deactivate_directory_user(actor, &id)?;
    }
    Ok(outcome?)
}

pub async fn replace(
    Directory { app, actor, base }: Directory,
    Path(name): Path<String>,
    Query(query): Query,
    Message(resource): Message,
) -> Result {
    let after = change(&app, &actor, &name, &resource, |before| user::replaced(before, &resource))?;
    Asked::from(query).one(&USER, user::resource(&base, &after))
}

pub async fn patch(
    Directory { app, actor, base }: Directory,
    Path(name): Path<String>,
    Query(query): Query,
    Message(message): Message,
) -> Result {
    let patched =
        |before: &_| user::patched(before, &scim::patch(&USER, user::resource(&base, before), &message)?);
    Asked::from(query).one(&USER, user::resource(&base, &change(&app, &actor, &name, &message, patched)?))
}

pub async fn delete(Directory { app, actor, .. }: Directory, Path(name): Path<String>) -> Result {
    app.store.remove_directory_user(&actor, &id(&name)?)?;
    Ok(StatusCode::NO_CONTENT.into_response())
}
