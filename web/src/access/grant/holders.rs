//! A BVA's applications, and who holds their roles.

use axum::extract::Path;
use placet_domain::ApplicationId;
use placet_domain::catalog::application::Application;
use placet_templates::pages::grant::{ApplicationAccess, MyApplications};

use crate::Result;
use crate::visitor::{Query, SignedIn};

const PAGE: usize = 50;

pub async fn applications(me: SignedIn) -> Result {
    me.show(&MyApplications {
        applications: me.app.store.stewarded(&me.actor)?.iter().map(Application::named).collect(),
    })
}

pub async fn show(me: SignedIn, Path(id): Path<String>, Query(query): Query) -> Result {
    let (id, store, search): (ApplicationId, _, _) = (id.parse()?, &me.app.store, query.text("search"));
    let before = query.get("before").map(str::parse).transpose()?;
    let (holders, older) = store.current_holders(&me.actor, &id, search, before.as_ref(), PAGE)?;
    let takes_requests = !store.application(&id)?.policies.is_empty();
    me.show(&ApplicationAccess {
        tabs: super::tabs(&me, &id)?,
        takes_requests,
        search: search.to_owned(),
        holders,
        older,
    })
}
