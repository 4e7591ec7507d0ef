//! How the directories are doing, and what an administrator can have them do.

use std::time::Duration;

use axum::response::{IntoResponse, Redirect};
use futures::future::join_all;
use placet_domain::catalog::directory::{Directory, Server};
use placet_domain::intake::sync::run::{Fault, Order};
use placet_domain::{DirectoryId, Refusal};
use placet_federation::ldap::Connection;
use placet_federation::parameters::Parameters;
use placet_templates::pages::sync::{DirectoryList, RunPage, Sample, ServerTest, SyncPage};

use super::Admin;
use super::long_check::REFRESH;
use crate::visitor::{Posted, Query, SignedIn};
use crate::{Result, entry_id};

const RUNS: usize = 20;
const SHOWN_WAITING: usize = 20;
const SAMPLE: i32 = 5;
const TEST_TIMEOUT: Duration = Duration::from_secs(10);

pub async fn list(Admin(me): Admin) -> Result {
    me.show(&DirectoryList { directories: me.app.store.sync_statuses(&me.actor)? })
}

fn page(me: &SignedIn, query: &Parameters) -> Result<SyncPage> {
    let (store, id) = (&me.app.store, &entry_id(query.text("id"))?);
    let (runs, next) =
        store.sync_runs(&me.actor, id, query.get("before").map(str::parse).transpose()?.as_ref(), RUNS)?;
    Ok(SyncPage {
        status: store.sync_status(&me.actor, id)?,
        waiting: store.waiting_losses(&me.actor, id, SHOWN_WAITING)?,
        tests: Vec::new(),
        refusal: None,
        runs,
        next,
    })
}

pub async fn show(Admin(me): Admin, Query(query): Query) -> Result {
    let Some(run) = query.get("run") else { return me.show(&page(&me, &query)?) };
    let (store, id) = (&me.app.store, &entry_id(query.text("id"))?);
    let (run, notes) = store.sync_run(&me.actor, id, &entry_id(run)?)?;
    let refresh = run.outcome.is_none().then_some(REFRESH);
    Ok((refresh, me.show(&RunPage::new(store.sync_status(&me.actor, id)?, run, notes))?).into_response())
}

pub async fn act(Admin(me): Admin, Query(query): Query, Posted(form): Posted) -> Result {
    let (store, id) = (&me.app.store, &entry_id(query.text("id"))?);
    let order = match form.text("action") {
        "test" => return me.show(&SyncPage { tests: test(&me, id).await?, ..page(&me, &query)? }),
        "confirm" if form.get("sure").is_none() => Err(Refusal::Unconfirmed),
        "confirm" => Ok(Order { confirmed: crate::parsed("count", form.text("count"))?, ..Order::default() }),
        "preview" => Ok(Order { is_preview: true, ..Order::default() }),
        "sync" => Ok(Order::default()),
        other => Err(Refusal::BadValue { field: "action", value: other.to_owned() }),
    };
    let run = match order.map_err(Into::into).and_then(|order| store.request_sync(&me.actor, id, order)) {
        Ok(run) => run,
        Err(error) => {
            let page =
                SyncPage { refusal: Some(crate::Failure::from(error).into_refusal()?), ..page(&me, &query)? };
            return me.show_refused(page.refusal.as_ref(), &page);
        }
    };
    me.app.await_workflow(|| Ok(store.sync_run(&me.actor, id, &run)?.0), |own| own.outcome.is_some()).await?;
    Ok(Redirect::to(
        &Parameters::default().with("id", id.as_str()).with("run", run.as_str()).append_to("/admin/sync"),
    )
    .into_response())
}

/// Of each server, so that one that is only there for failover does not go untried.
async fn test(me: &SignedIn, id: &DirectoryId) -> Result<Vec<ServerTest>> {
    let (directory, sealed) = me.app.store.directory(&me.actor, id)?;
    let password = me.app.keys.master.open_bind_password(id, sealed.as_deref())?;
    let outcomes = join_all(
        directory
            .url
            .iter()
            .map(|server| tokio::time::timeout(TEST_TIMEOUT, sample(me, &directory, server, &password))),
    )
    .await;
    let tests = directory.url.iter().zip(outcomes).map(|(server, outcome)| {
        let outcome = outcome.unwrap_or_else(|late| Err(Refusal::ReadIncomplete { cause: late.to_string() }));
        ServerTest {
            server: server.to_string(),
            fault: outcome.as_ref().err().cloned().map(Fault::from),
            sample: outcome.ok(),
        }
    });
    Ok(tests.collect())
}

async fn sample(
    me: &SignedIn,
    directory: &Directory,
    server: &Server,
    password: &str,
) -> std::result::Result<Sample, Refusal> {
    let (mut server, now) = (Connection::open_at(directory, server, password).await?, me.app.store.now());
    let people = Some(server.sample_people(SAMPLE, now).await?)
        .filter(|all| !all.is_empty())
        .ok_or(Refusal::NobodyFound)?;
    let lockout = directory.lockout(server.survey(now).await.lockout);
    Ok(Sample { people, groups: server.some_groups(None, SAMPLE).await?, lockout })
}
