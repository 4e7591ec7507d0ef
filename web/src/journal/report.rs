//! `/audit/report`: the evidence for an application and a period, to print or to download.

use placet_domain::access::evidence::Evidence;
use placet_domain::catalog::application::Application;
use placet_domain::permission::Action;
use placet_domain::{Span, Timestamp};
use placet_federation::parameters::Parameters;
use placet_templates::pages::audit::Report;

use super::evidence::Archive;
use crate::visitor::{Query, SignedIn};
use crate::{Failure, Result, download};

/// Of each table. The file has them all.
const MOST_ROWS: usize = 200;

fn evidence(me: &SignedIn, query: &Parameters) -> Result<Evidence> {
    me.actor.require(Action::Audit)?;
    let zone = me.app.zone;
    let period =
        (Timestamp::parse_start(query.text("from"), zone)?, Timestamp::parse_end(query.text("until"), zone)?);
    Ok(me.app.store.evidence(&me.actor, &query.text("application").parse()?, period)?)
}

pub async fn show(me: SignedIn, Query(query): Query) -> Result {
    me.actor.require(Action::Audit)?;
    let (now, zone) = (me.app.store.now(), me.app.zone);
    let mut page = Report {
        applications: me.app.store.applications_ever()?.iter().map(Application::named).collect(),
        application: query.text("application").to_owned(),
        from: query.owned("from").unwrap_or_else(|| (now - Span::days(365)).date(zone).to_string()),
        until: query.owned("until").unwrap_or_else(|| now.date(zone).to_string()),
        query: query.append_to(""),
        ..Report::default()
    };
    match query.get("application").map(|_| evidence(&me, &query)) {
        Some(Ok(mut found)) => {
            page.counts = [found.holdings.len(), found.changes.len(), found.leavers.len()];
            page.is_cut = page.counts.iter().any(|count| *count > MOST_ROWS);
            found.holdings.truncate(MOST_ROWS);
            found.changes.truncate(MOST_ROWS);
            found.leavers.truncate(MOST_ROWS);
            page.evidence = Some(found);
        }
        Some(Err(failure)) => page.refusal = Some(failure.into_refusal()?),
        None => {}
    }
    me.show_refused(page.refusal.as_ref(), &page)
}

pub async fn download(me: SignedIn, Query(query): Query) -> Result {
    let (evidence, app) = (evidence(&me, &query)?, &me.app);
    let name = format!("evidence-{}-{}.zip", evidence.application.id, evidence.until.date(app.zone));
    let (keys, language) = (&app.issuer()?.keys, me.language());
    let archive = Archive { store: &app.store, templates: &app.templates, keys, actor: &me.actor, language };
    let file = tokio::task::block_in_place(|| archive.write(evidence)).map_err(Failure::internal)?;
    Ok(download::file(&name, "application/zip", file))
}
