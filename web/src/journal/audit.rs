//! The auditor's pages and downloads.

use axum::extract::Path;
use placet_domain::catalog::application::{Application, by_name};
use placet_domain::journal::audit::{Entry, RECEIPT};
use placet_domain::permission::Action;
use placet_domain::{Actor, Refusal, Timestamp, text};
use placet_federation::parameters::Parameters;
use placet_store::{AuditFilter, Store};
use placet_templates::pages::audit::{AuditLog, Holders};

use crate::download::{self};
use crate::visitor::{Query, SignedIn};
use crate::{Result, case_id, scan};

const PAGE: usize = 100;
const EXPORT_PAGE: usize = 2000;
const HEADING: [&str; 8] = ["id", "at", "actor", "action", "subject", "detail", "position", "hash"];

const KINDS: [&str; 12] = [
    "request.",
    "request.decided",
    "grant",
    "ail.",
    "campaign.",
    "person.",
    "group.",
    "application.",
    "session.",
    "claims.",
    "password.",
    "mail.",
];

/// A search. The index takes one name, so the application narrows what was found for a person.
#[derive(Clone)]
struct Search {
    store: Store,
    actor: Actor,
    about: Option<String>,
    application: Option<String>,
    action: Option<String>,
    period: (Option<Timestamp>, Option<Timestamp>),
}

impl Search {
    fn new(me: &SignedIn, query: &Parameters) -> Result<Self> {
        me.actor.require(Action::Audit)?;
        let given = |name| Some(query.text(name).trim()).filter(|text| !text.is_empty());
        let line = |name| given(name).map(|text| text::line(name, text)).transpose();
        Ok(Self {
            store: me.app.store.clone(),
            actor: me.actor.clone(),
            about: line("about")?.map(|name| id_of(me, name)).transpose()?,
            application: line("application")?,
            action: line("action")?,
            period: (
                given("from").map(|day| Timestamp::parse_start(day, me.app.zone)).transpose()?,
                given("until").map(|day| Timestamp::parse_end(day, me.app.zone)).transpose()?,
            ),
        })
    }

    /// Some entries, and where to go on.
    fn read(&self, before: Option<i64>, most: usize) -> placet_store::Result<(Vec<Entry>, Option<i64>)> {
        let (about, action) = (self.about.clone().or(self.application.clone()), self.action.clone());
        let filter = AuditFilter { about, action, from: self.period.0, until: self.period.1, before };
        let mut entries = self.store.audit_entries(&self.actor, &filter, most + 1)?;
        let next = (entries.len() > most).then(|| entries[most - 1].id);
        entries.truncate(most);
        if let (Some(_), Some(application)) = (&self.about, &self.application) {
            let told = self.store.audit_sentences(&self.actor, entries)?.into_iter();
            entries =
                told.filter(|own| own.application_ids.contains(application)).map(|own| own.entry).collect();
        }
        Ok((entries, next))
    }
}

/// A username or an address stands for its person, and so does a full name that only one has, or an application's.
fn id_of(me: &SignedIn, name: String) -> Result<String> {
    let store = &me.app.store;
    if let Some(person) =
        name.parse().ok().map(|own| store.find_person(&me.actor, &own)).transpose()?.flatten()
    {
        return Ok(person.id.to_string());
    }
    if let [only] = by_name(&store.applications()?, &name)[..] {
        return Ok(only.id.to_string());
    }
    // An id has no space, and must not cost a search through everyone.
    let mut namesakes = if name.contains(' ') { store.suggest_people(&me.actor, &name)? } else { Vec::new() };
    namesakes.retain(|own| text::fold(own.name.as_str()) == text::fold(&name));
    Ok(if let [only] = &namesakes[..] { only.id.to_string() } else { name })
}

fn cursor(query: &Parameters) -> Result<Option<i64>> {
    query.get("before").map(|id| crate::parsed("before", id.trim())).transpose()
}

pub async fn search(me: SignedIn, Query(query): Query) -> Result {
    let (search, store, action) = (Search::new(&me, &query)?, &me.app.store, query.text("action"));
    let read = |before| Ok(search.read(before, PAGE)?);
    let (entries, older) = scan::matching((cursor(&query)?, PAGE), read, |entry| entry.id, |_| true)?;
    let from_start = query.clone().without("before");
    me.show(&AuditLog {
        about: query.text("about").to_owned(),
        application: query.text("application").to_owned(),
        applications: store.applications_ever()?.iter().map(Application::named).collect(),
        action: action.to_owned(),
        kinds: KINDS.map(|start| (start, start.trim_end_matches('.').replace('.', "-"))).into(),
        is_own_kind: !action.is_empty() && !KINDS.contains(&action),
        from: query.text("from").to_owned(),
        until: query.text("until").to_owned(),
        older: older.map(|id| from_start.clone().with("before", &id.to_string()).append_to("/audit")),
        query: from_start.append_to(""),
        sentences: store.audit_sentences(&me.actor, entries.clone())?,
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
    let (search, mut next) = (Search::new(me, query)?, Some(cursor(query)?));
    Ok(std::iter::from_fn(move || {
        Some(search.read(next.take()?, EXPORT_PAGE).map(|(entries, older)| {
            next = older.map(Some);
            entries
        }))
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
        roles: store.applications()?.iter().flat_map(|own| own.roles.clone()).collect(),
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
