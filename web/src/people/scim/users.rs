//! `/scim/v2/Users`.

use axum::extract::Path;
use axum::http::StatusCode;
use axum::response::IntoResponse;
use placet_domain::{PersonId, Refusal};
use placet_federation::scim::{self, USER, user};

use super::query::Asked;
use super::{Directory, Message};
use crate::Result;
use crate::visitor::Query;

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
    let new =
        user::replaced(&user::newcomer(placet_store::new_federation_id()?, app.store.now())?, &resource)?;
    Asked::from(query).created(&USER, user::resource(&base, &app.store.add_directory_user(&actor, new)?))
}

pub async fn replace(
    Directory { app, actor, base }: Directory,
    Path(name): Path<String>,
    Query(query): Query,
    Message(resource): Message,
) -> Result {
    let after =
        app.store.change_directory_user(&actor, &id(&name)?, |before| user::replaced(before, &resource))?;
    Asked::from(query).one(&USER, user::resource(&base, &after))
}

pub async fn patch(
    Directory { app, actor, base }: Directory,
    Path(name): Path<String>,
    Query(query): Query,
    Message(message): Message,
) -> Result {
    let change =
        |before: &_| user::patched(before, &scim::patch(&USER, user::resource(&base, before), &message)?);
    Asked::from(query)
        .one(&USER, user::resource(&base, &app.store.change_directory_user(&actor, &id(&name)?, change)?))
}

pub async fn delete(Directory { app, actor, .. }: Directory, Path(name): Path<String>) -> Result {
    app.store.remove_directory_user(&actor, &id(&name)?)?;
    Ok(StatusCode::NO_CONTENT.into_response())
}
