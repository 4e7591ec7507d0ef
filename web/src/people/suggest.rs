//! What the pickers offer while a name is typed.

use axum::Json;
use placet_domain::people::person::Person;
use serde_json::{Value, json};

use crate::Result;
use crate::visitor::{Query, SignedIn};

pub async fn people(me: SignedIn, Query(query): Query) -> Result<Json<Value>> {
    // People choose their own names, so the address is shown too, and the username is what gets picked.
    let option = |own: &Person| {
        let label =
            Vec::from_iter([own.name.as_str(), own.email.as_str()].into_iter().chain(own.department()));
        json!({ "value": own.username, "label": placet_domain::text::contained(&label.join(" · ")) })
    };
    Ok(Json(me.app.store.suggest_people(&me.actor, query.text("search"))?.iter().map(option).collect()))
}
