//! What waits for an approver, and deciding several requests at once.

use axum::response::{IntoResponse, Redirect};
use placet_domain::access::request::AccessRequest;
use placet_domain::access::request::decision::{Ballot, EndChoice};
use placet_domain::text::has_words;
use placet_domain::{Refusal, RequestId, role};
use placet_federation::parameters::Parameters;
use placet_store::{ChangeFilter, RequestFilter};
use placet_templates::pages::inbox::{Inbox, Undecided};

use crate::access::lists::{PAGE, cursor, summaries};
use crate::visitor::{Posted, Query, SignedIn};
use crate::{Result, case_id, scan};

const FILTERS: [&str; 4] = ["show", "search", "application", "risk"];

pub async fn show(me: SignedIn, Query(query): Query) -> Result {
    me.show(&page(&me, &query)?)
}

pub fn filters(query: &Parameters) -> Parameters {
    FILTERS.iter().filter_map(|name| Some(((*name).to_owned(), query.owned(name)?))).collect()
}

/// To the next request that fits the filters: the one after `before`, or else the first.
pub async fn next(me: SignedIn, Query(query): Query) -> Result {
    let filters = filters(&query).without("show");
    let first = |query: &Parameters| page(&me, query).map(|own| own.requests.into_iter().next());
    let after = first(&filters.clone().with_optional("before", query.get("before")))?;
    let path = match after.map_or_else(|| first(&filters), |own| Ok(Some(own)))? {
        Some(next) => format!("/requests/{}", next.request.id),
        None => "/inbox".to_owned(),
    };
    Ok(Redirect::to(&filters.append_to(&path)).into_response())
}

fn has(request: &AccessRequest, search: &str) -> bool {
    let texts =
        [&request.person.name, &request.application.name, &request.client.name, &request.justification];
    let roles = request.terms.roles.iter().map(|role| role.as_str());
    has_words(texts.map(String::as_str).into_iter().chain(roles), search)
}

fn page(me: &SignedIn, query: &Parameters) -> Result<Inbox> {
    let (store, viewer, all) = (&me.app.store, &me.session.person.id, me.app.store.applications()?);
    let (decided, only_high_risk) = (query.get("show") == Some("decided"), query.get("risk").is_some());
    let (search, application) = (query.text("search"), query.text("application"));
    let is_filtered = only_high_risk || !search.is_empty() || !application.is_empty();
    let is_high_risk = |request: &AccessRequest| {
        let own = all.iter().find(|own| own.id == request.application.id);
        own.is_some_and(|own| request.terms.roles.iter().any(|role| own.is_high_risk(role)))
    };
    let stride = if is_filtered { scan::STRIDE } else { PAGE };
    let read = |before: Option<RequestId>| {
        Ok(if decided {
            let filter = RequestFilter { decided_by: Some(viewer.clone()), before, ..Default::default() };
            store.requests(&me.actor, &filter, stride)?
        } else {
            store.inbox(&me.actor, before.as_ref(), stride)?
        })
    };
    let keep = |own: &AccessRequest| {
        ["", own.application.id.as_str()].contains(&application)
            && (!only_high_risk || is_high_risk(own))
            && has(own, search)
    };
    let before = cursor(query)?;
    let (requests, older) = scan::matching((before.clone(), PAGE), read, |own| own.id.clone(), keep)?;
    let mut requests = summaries(me, requests);
    requests.iter_mut().for_each(|own| own.is_high_risk = is_high_risk(&own.request));

    let mut page = Inbox {
        decided,
        requests,
        older,
        search: search.to_owned(),
        application: application.to_owned(),
        only_high_risk,
        is_filtered,
        applications: store.inbox_applications(&me.actor, decided)?,
        is_all_selected: query.get("select") == Some("all"),
        filters: filters(query).encode(),
        before,
        ..Inbox::default()
    };
    if !decided && !only_high_risk && page.before.is_none() {
        add_other_tasks(me, &mut page)?;
    }
    Ok(page)
}

/// The reviews, votes and renames that wait, as far as they fit the filters.
fn add_other_tasks(me: &SignedIn, page: &mut Inbox) -> Result<()> {
    let (store, viewer) = (&me.app.store, &me.session.person.id);
    let fits = |application: &str, texts: &[&str]| {
        ["", application].contains(&page.application.as_str())
            && has_words(texts.iter().copied(), &page.search)
    };
    let mut campaigns = store.open_campaigns(&me.actor)?;
    campaigns.retain(|own| fits(own.application.id.as_str(), &[&own.application.name]));
    let (mut votes, _) =
        store.change_requests(&me.actor, &ChangeFilter { open: Some(true), ..Default::default() }, PAGE)?;
    votes.retain(|own| own.awaits(viewer) && fits("", &[&own.proposal.subject(), &own.use_case]));
    let mut renames = store.renames_awaiting(viewer)?;
    renames.retain(|own| {
        fits(own.application.id.as_str(), &[&own.application.name, own.old.as_str(), own.new.as_str()])
    });
    let mut moves = store.moves_awaiting(&me.actor, &page.search, PAGE)?;
    moves.retain(|own| {
        own.campaigns
            .iter()
            .any(|part| ["", part.application.id.as_str()].contains(&page.application.as_str()))
    });
    (page.campaigns, page.moves, page.votes, page.renames) = (campaigns, moves, votes, renames);
    Ok(())
}

/// Each request is decided by itself, so one that was settled meanwhile holds up no other.
pub async fn decide(me: SignedIn, Query(query): Query, Posted(form): Posted) -> Result {
    let (mut done, mut undecided) = (0, Vec::new());
    let choice = form.text("decision");
    let verdict = crate::parsed("decision", choice)?;
    let refusal = match form.all("request").count() {
        0 => Some(Refusal::NothingSelected),
        1..=PAGE => None,
        _ => Some(Refusal::TooManyValues { most: PAGE }),
    };
    for id in form.all("request").filter(|_| refusal.is_none()) {
        // The roles that the page showed: another approver may have changed them since.
        let roles = Some(role::parse_csv(form.text(&format!("roles.{id}")))?);
        let (request, comment) = (case_id(id)?, form.text("comment").to_owned());
        let ballot =
            Ballot { verdict, roles, end: EndChoice::Unchanged, level: me.session.assurance.level, comment };
        match me.app.store.decide_by(&me.actor, &request, &ballot, &me.session.assurance.methods) {
            Ok(()) => done += 1,
            Err(error) => {
                undecided.push(Undecided { request, refusal: crate::Failure::from(error).into_refusal()? })
            }
        }
    }
    let page = Inbox { done, undecided, refusal, ..page(&me, &query)? };
    me.show_refused(page.refusal.as_ref(), &page)
}
