//! `/scim/v2/Groups`.

use axum::extract::Path;
use axum::http::StatusCode;
use axum::response::IntoResponse;
use placet_domain::{GroupId, Refusal};
use placet_federation::scim::{self, GROUP, group};

use super::query::Asked;
use super::{Directory, Message};
use crate::Result;
use crate::visitor::Query;

fn id(text: &str) -> Result<GroupId> {
    Ok(text.parse().map_err(|_| Refusal::UnknownEntry)?)
}

pub async fn list(directory: Directory, Query(query): Query) -> Result {
    search(directory, Message(Asked::from(query).0)).await
}

pub async fn search(Directory { app, actor, base }: Directory, Message(asked): Message) -> Result {
    Asked(asked).list(
        &GROUP,
        |own| group::resource(&base, own),
        |search| app.store.directory_groups(&actor, search),
    )
}

pub async fn read(
    Directory { app, actor, base }: Directory,
    Path(name): Path<String>,
    Query(query): Query,
) -> Result {
    Asked::from(query).one(&GROUP, group::resource(&base, &app.store.directory_group(&actor, &id(&name)?)?))
}

pub async fn create(
    Directory { app, actor, base }: Directory,
    Query(query): Query,
    Message(resource): Message,
) -> Result {
    let new = group::read(&placet_store::new_group_id()?, &resource)?;
    Asked::from(query).created(&GROUP, group::resource(&base, &app.store.add_directory_group(&actor, new)?))
}

pub async fn replace(
    Directory { app, actor, base }: Directory,
    Path(name): Path<String>,
    Query(query): Query,
    Message(resource): Message,
) -> Result {
    let after = app
        .store
        .change_directory_group(&actor, &id(&name)?, |before| group::read(&before.group.id, &resource))?;
    Asked::from(query).one(&GROUP, group::resource(&base, &after))
}

pub async fn patch(
    Directory { app, actor, base }: Directory,
    Path(name): Path<String>,
    Query(query): Query,
    Message(message): Message,
) -> Result {
    let id = id(&name)?;
    let change =
        |before: &_| group::read(&id, &scim::patch(&GROUP, group::resource(&base, before), &message)?);
    Asked::from(query)
        .one(&GROUP, group::resource(&base, &app.store.change_directory_group(&actor, &id, change)?))
}

pub async fn delete(Directory { app, actor, .. }: Directory, Path(name): Path<String>) -> Result {
    app.store.remove_directory_group(&actor, &id(&name)?)?;
    Ok(StatusCode::NO_CONTENT.into_response())
}
