//! The auditor's pages and downloads.

use axum::extract::Path;
use placet_domain::catalog::application::Application;
use placet_domain::journal::audit::{Entry, RECEIPT};
use placet_domain::permission::Action;
use placet_domain::{Refusal, Timestamp};
use placet_federation::parameters::Parameters;
use placet_store::AuditFilter;
use placet_templates::pages::audit::{AuditLog, Holders};

use crate::download::{self};
use crate::visitor::{Query, SignedIn};
use crate::{Result, case_id};

const PAGE: usize = 100;
const EXPORT_PAGE: usize = 2000;
const HEADING: [&str; 8] = ["id", "at", "actor", "action", "subject", "detail", "position", "hash"];

fn filter(me: &SignedIn, query: &Parameters) -> Result<AuditFilter> {
    let given = |name| Some(query.text(name).trim()).filter(|text| !text.is_empty());
    let line = |name| given(name).map(|text| placet_domain::text::line(name, text)).transpose();
    let about = line("about")?;
    let person = about
        .as_ref()
        .and_then(|name| name.parse().ok())
        .map(|name| me.app.store.find_person(&me.actor, &name))
        .transpose()?
        .flatten();
    Ok(AuditFilter {
        about: person.map(|person| person.id.to_string()).or(about),
        action: line("action")?,
        from: given("from").map(|day| Timestamp::parse_start(day, me.app.zone)).transpose()?,
        until: given("until").map(|day| Timestamp::parse_end(day, me.app.zone)).transpose()?,
        before: given("before").map(|id| crate::parsed("before", id)).transpose()?,
    })
}

pub async fn search(me: SignedIn, Query(query): Query) -> Result {
    let mut entries = me.app.store.audit_entries(&me.actor, &filter(&me, &query)?, PAGE + 1)?;
    let (has_older, search) = (entries.len() > PAGE, query.clone().without("before"));
    entries.truncate(PAGE);
    me.show(&AuditLog {
        about: query.text("about").to_owned(),
        action: query.text("action").to_owned(),
        from: query.text("from").to_owned(),
        until: query.text("until").to_owned(),
        older: entries
            .last()
            .filter(|_| has_older)
            .map(|last| search.clone().with("before", &last.id.to_string()).append_to("/audit")),
        query: search.append_to(""),
        entries,
    })
}

pub async fn export_csv(me: SignedIn, Query(query): Query) -> Result {
    let row = |own: Entry| {
        let position = own.position.map(|number| number.to_string()).unwrap_or_default();
        [
            own.id.to_string(),
            own.at.to_string(),
            own.actor,
            own.action,
            own.subject,
            own.detail,
            position,
            own.hash.unwrap_or_default(),
        ]
    };
    Ok(download::table("audit.csv", HEADING, pages(&me, &query)?, row))
}

pub async fn export_lines(me: SignedIn, Query(query): Query) -> Result {
    let line = |entry: Entry| {
        let mut line = serde_json::json!(entry);
        line["at_ms"] = entry.at.millis().into();
        format!("{line}\n")
    };
    let chunks = pages(&me, &query)?.map(move |page| Ok(page?.into_iter().map(line).collect()));
    Ok(download::stream("audit.jsonl", "application/jsonl", chunks))
}

fn pages(
    me: &SignedIn,
    query: &Parameters,
) -> Result<impl Iterator<Item = placet_store::Result<Vec<Entry>>> + use<>> {
    me.actor.require(Action::Audit)?;
    let (store, actor, mut filter) = (me.app.store.clone(), me.actor.clone(), filter(me, query)?);
    Ok(std::iter::from_fn(move || {
        let page = store.audit_entries(&actor, &filter, EXPORT_PAGE);
        if let Ok(entries) = &page {
            filter.before = Some(entries.last()?.id);
        }
        Some(page)
    }))
}

pub async fn holders(me: SignedIn, Query(query): Query) -> Result {
    me.actor.require(Action::Audit)?;
    let (store, zone) = (&me.app.store, me.app.zone);
    let day = query
        .owned("day")
        .filter(|day| !day.is_empty())
        .unwrap_or_else(|| store.now().date(zone).to_string());
    let period = (Timestamp::parse_start(&day, zone)?, Timestamp::parse_end(&day, zone)?);
    let holdings = match query.get("role") {
        Some(role) => {
            Some(store.holders(&me.actor, &query.text("application").parse()?, &role.parse()?, period)?)
        }
        None => None,
    };
    me.show(&Holders {
        applications: store.applications_ever()?.iter().map(Application::named).collect(),
        application: query.text("application").to_owned(),
        role: query.text("role").to_owned(),
        was_asked: holdings.is_some(),
        holdings: holdings.unwrap_or_default(),
        day,
    })
}

pub async fn checkpoint(me: SignedIn) -> Result {
    let token = me.app.store.audit_checkpoint(&me.actor)?.ok_or(Refusal::NothingSigned)?;
    Ok(download::file("checkpoint.jws", "application/jose", token))
}

pub async fn public_key(axum::extract::State(app): axum::extract::State<crate::App>) -> Result {
    Ok(download::file("audit-key.pem", "application/x-pem-file", app.issuer()?.keys.audit_public_key()?))
}

pub async fn receipt(me: SignedIn, Path(id): Path<String>) -> Result {
    let case = me.app.store.case(&me.actor, &case_id(&id)?)?;
    let receipt = case.receipt(me.app.store.now()).ok_or(Refusal::NothingSigned)?;
    Ok(download::file(
        &format!("receipt-{}.jws", case.request.id),
        "application/jose",
        me.app.issuer()?.keys.sign_proof(RECEIPT, &receipt)?,
    ))
}
