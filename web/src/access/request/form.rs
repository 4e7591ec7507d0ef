//! `/_pep/accessRequest`: the form and its closing page. The address is the flow's only state.

use axum::http::{HeaderMap, StatusCode, Uri};
use axum::response::{IntoResponse, Redirect};
use placet_domain::access::grant::Grant;
use placet_domain::access::request::entry::{Entry, Target};
use placet_domain::access::request::submission::{Offer, Submission};
use placet_domain::access::request::{Case, State, Terms};
use placet_domain::address::WebAddress;
use placet_domain::catalog::policy::Question;
use placet_domain::people::person::Person;
use placet_domain::{Refusal, Timestamp, role};
use placet_federation::parameters::Parameters;
use placet_store::RequestFilter;
use placet_templates::pages::access_request::{Closing, QuestionField, RequestForm, RoleBox, Summary};
use placet_templates::pages::general::{Choice, ChoiceOption, Notice, Topic};

use super::{CLOSING, ENTRY};
use crate::access::lists::{PAGE, summaries};
use crate::case_id;
use crate::failure::status_of;
use crate::headers::allow_leaving;
use crate::visitor::{Posted, Query, SignedIn, path_and_query};
use crate::{App, Result, Visitor};

fn entry(query: &Parameters) -> Entry {
    Entry {
        appl: query.owned("appl"),
        appl_url: query.owned("applURL"),
        client: query.owned("client"),
        return_url: query.owned("returnURL"),
        return_url_b64: query.owned("returnURLb64"),
    }
}

pub async fn show(visitor: Visitor, uri: Uri, headers: HeaderMap, Query(query): Query) -> Result {
    if is_on_application_host(&visitor.app, &headers)? {
        return Ok(Redirect::to(&visitor.app.address(path_and_query(&uri))).into_response());
    }
    let ticked = query.only("role");
    with_target(visitor, &uri, &query, async |me, target| match onward(me, target, &query)? {
        Some(address) => Ok(Redirect::to(&address).into_response()),
        None => render(me, target, &query, &ticked, None),
    })
    .await
}

/// The link works there too, but the form belongs on Placet's own origin, out of the application's reach.
fn is_on_application_host(app: &App, headers: &HeaderMap) -> Result<bool> {
    let host = headers.get("x-forwarded-host").or(headers.get("host")).and_then(|value| value.to_str().ok());
    let is_host = |origin: &str| origin.split_once("://").map(|(_, own)| own) == host;
    Ok(!is_host(&app.public_url)
        && app.store.applications()?.iter().flat_map(|own| &own.urls).any(|url| is_host(&url.origin())))
}

/// Where someone goes who was sent here for the coarse role, and holds it now.
fn onward(me: &SignedIn, target: &Target<'_>, query: &Parameters) -> Result<Option<String>> {
    if query.get("continue").is_none()
        || query.get("for").is_some()
        || target.application.coarse_role.is_none()
    {
        return Ok(None);
    }
    let grants = me.app.store.grants(&me.actor, &me.session.person.id)?;
    Ok(way_back(&me.app, target.return_to.as_ref(), query)
        .filter(|_| target.application.admits(&grants, Some(&target.policy.client))))
}

/// The sign-in that was interrupted, or else the application's return address.
fn way_back(app: &App, return_to: Option<&WebAddress>, query: &Parameters) -> Option<String> {
    app.next_page(query).or_else(|| return_to.map(|address| address.url().to_string()))
}

pub async fn submit(visitor: Visitor, uri: Uri, Query(query): Query, form: Result<Posted>) -> Result {
    with_target(visitor, &uri, &query, async |me, target| {
        let Posted(form) = form?;
        match send(me, target, &query, &form).await {
            Err(failure) => render(me, target, &query, &form, Some(failure.into_refusal()?)),
            sent => sent,
        }
    })
    .await
}

/// Checks the parameters, has the person sign in and choose if need be, and then calls `step`.
async fn with_target(
    mut visitor: Visitor,
    uri: &Uri,
    query: &Parameters,
    step: impl AsyncFnOnce(&SignedIn, &Target<'_>) -> Result,
) -> Result {
    visitor.adapt_to(query)?;
    let applications = visitor.app.store.applications()?;
    let mut targets = match entry(query).targets(&applications) {
        Ok(targets) => targets,
        Err(refusal) => {
            return visitor
                .render(status_of(&refusal), &Notice { topic: Topic::Invalid, refusal: Some(refusal) });
        }
    };
    visitor.default_to(
        targets.first().filter(|_| targets.len() == 1).and_then(|only| only.application.theme.as_ref()),
    )?;
    let me = match visitor.signed_in(path_and_query(uri)) {
        Ok(me) => me,
        Err(to_sign_in) => return Ok(to_sign_in.into_response()),
    };
    if targets.len() > 1 && query.get("for").is_none() {
        let eligibility = me.app.store.eligibility(&me.session.person.id)?;
        let is_open =
            |target: &Target<'_>| eligibility.check(target.application, &target.policy.client).is_ok();
        // With none open, each choice tells why.
        if targets.iter().any(is_open) {
            targets.retain(is_open);
        }
    }
    if let [only] = targets.as_slice() {
        return step(&me, only).await;
    }
    let option = |target: &Target<'_>| {
        Ok(ChoiceOption {
            application: target.application.name.to_string(),
            client: me.app.store.client(&target.policy.client)?.name,
            href: address_of(target, query),
        })
    };
    me.show(&Choice { for_sign_in: false, options: targets.iter().map(option).collect::<Result<_>>()? })
}

fn address_of(target: &Target<'_>, query: &Parameters) -> String {
    query
        .clone()
        .with("appl", target.application.id.as_str())
        .with("client", target.policy.client.as_str())
        .append_to(ENTRY)
}

/// Whom the request is for, and what they hold there.
fn beneficiary(me: &SignedIn, target: &Target<'_>, query: &Parameters) -> Result<(Person, Vec<Grant>)> {
    let (viewer, application) = (&me.session.person, &target.application.id);
    if let Some(name) = query.get("for") {
        return Ok(me.app.store.beneficiary(&me.actor, name, application, target.policy)?);
    }
    let mut held = me.app.store.held_grants(&me.actor, &viewer.id)?;
    held.retain(|grant| grant.is_for(application, &target.policy.client));
    Ok((viewer.clone(), held))
}

fn render(
    me: &SignedIn,
    target: &Target<'_>,
    query: &Parameters,
    form: &Parameters,
    refusal: Option<Refusal>,
) -> Result {
    let (store, viewer) = (&me.app.store, &me.session.person.id);
    let Target { application, policy, return_to } = target;
    let (person, held) = match beneficiary(me, target, query) {
        Err(failure) if query.get("for").is_some() => {
            return match failure.into_refusal()? {
                // Or they would go on, and ask for themselves by mistake.
                refusal @ Refusal::NotAllowed => Err(refusal.into()),
                refusal => render(me, target, &query.clone().without("for"), form, Some(refusal)),
            };
        }
        found => found?,
    };
    let can_ask_for_others = store.can_request_for_others(&me.actor, viewer, application, policy)?;
    let barred = store.eligibility(&person.id)?.check(application, &policy.client).err();
    if let Some(refusal) = barred.clone().filter(|_| !can_ask_for_others) {
        return me.render(status_of(&refusal), &Notice { topic: Topic::Forbidden, refusal: Some(refusal) });
    }
    let mut ticked = role::parse_all(form.all("role")).unwrap_or_default();
    if query.get("extend").is_some() && refusal.is_none() {
        ticked.extend(held.iter().filter(|grant| grant.ends_soon).map(|grant| grant.role.clone()));
    }
    let question = |question: &Question| QuestionField {
        answer: form.text(&format!("answer.{}", question.id)).to_owned(),
        question: question.clone(),
    };
    let filter = RequestFilter {
        person: Some(person.id.clone()),
        application: Some(application.id.clone()),
        states: Some(State::OPEN.to_vec()),
        ..RequestFilter::default()
    };
    let mut open = summaries(me, store.requests(&me.actor, &filter, PAGE)?.0);
    open.retain(|summary| summary.request.client.id == policy.client);

    let offer = Offer { application, policy, held: &held };
    let status = refusal.as_ref().map_or(StatusCode::OK, status_of);
    let page = RequestForm {
        action: address_of(target, query),
        application: application.named(),
        client: store.client(&policy.client)?,
        automatic: offer.automatic(),
        roles: RoleBox::described(offer.on_approval(None), &ticked, application, &*store.master_list()?),
        description: application.description.clone(),
        forecast: store.forecast(&person.id, &application.id, policy)?,
        needs_justification: policy.require_justification,
        coarse_role: application.coarse_role.clone().filter(|role| offer.on_approval(None).contains(role)),
        sensitive: policy.stages.iter().flat_map(|stage| stage.for_roles.clone()).collect(),
        on_demand: policy.on_demand_roles(),
        can_switch_on: person.id == *viewer && held.iter().any(|own| own.on_demand.is_some()),
        questions: policy.questions.iter().map(question).collect(),
        can_ask_for_others,
        can_grant: person.id != *viewer && store.decides_first(viewer, &person.id, policy)?,
        beneficiary: Some(person).filter(|person| person.id != *viewer),
        valid_from: form.text("valid_from").to_owned(),
        held,
        open,
        max_duration: policy.max_duration,
        conflicts: application.conflicts.clone(),
        justification: form.text("justification").to_owned(),
        valid_until: form.text("valid_until").to_owned(),
        // Where the coarse role is missing, the way back only leads here again.
        return_to: way_back(&me.app, return_to.as_ref(), query).filter(|_| query.get("continue").is_none()),
        refusal: refusal.or(barred),
    };
    me.render(status, &page).map(allow_leaving)
}

async fn send(me: &SignedIn, target: &Target<'_>, query: &Parameters, form: &Parameters) -> Result {
    let valid_until =
        form.get("valid_until").map(|end| Timestamp::parse_end(end, me.app.zone)).transpose()?;
    let answer =
        |(name, text): &(String, String)| Some((name.strip_prefix("answer.")?.to_owned(), text.clone()));
    let submission = Submission {
        person: beneficiary(me, target, query)?.0.id,
        starts_at: form
            .get("valid_from")
            .map(|start| Timestamp::parse_start(start, me.app.zone))
            .transpose()?,
        theme: me.theme_id(),
        answers: form.pairs().iter().filter_map(answer).collect(),
        application: target.application.id.clone(),
        client: Some(target.policy.client.clone()),
        terms: Terms { roles: role::parse_all(form.all("role"))?, valid_until },
        justification: form.text("justification").to_owned(),
        knows_auto_roles_are_held: form.get("further").is_some(),
    };
    let submitted = match form.get("grant") {
        Some(_) => me.app.store.grant_directly_by(&me.actor, &submission, &me.session.assurance),
        None => me.app.store.submit(&me.actor, &submission, None),
    };
    let submitted = match (submitted, onward(me, target, query)?) {
        // The second press of a double click.
        (Err(placet_store::Error::Refused(Refusal::AlreadyHeld)), Some(address)) => {
            return Ok(Redirect::to(&address).into_response());
        }
        (submitted, _) => submitted?,
    };
    let first = me.app.outcome(&me.actor, submitted.automatic.as_ref().unwrap_or(&submitted.id)).await?;
    if submission.person != me.session.person.id {
        return Ok(Redirect::to(&format!("/requests/{}", submitted.id)).into_response());
    }
    let needs_no_page = submitted.automatic.is_none() && first.request.state == State::Granted;
    if let Some(address) = onward(me, target, query)?.filter(|_| needs_no_page) {
        return Ok(Redirect::to(&address).into_response());
    }
    let closing = Parameters::default()
        .with_optional("next", query.get("next"))
        .with("request", submitted.id.as_str())
        .with_optional("automatic", submitted.automatic.as_ref().map(|id| id.as_str()))
        .with_optional("returnURL", target.return_to.as_ref().map(|address| address.url().as_str()))
        .with_optional("ui_locales", query.get("ui_locales"))
        .with_optional("CICD", me.theme_id().as_ref().map(|id| id.as_str()));
    Ok(Redirect::to(&closing.append_to(CLOSING)).into_response())
}

pub async fn closing(mut visitor: Visitor, uri: Uri, Query(query): Query) -> Result {
    visitor.adapt_to(&query)?;
    let me = match visitor.signed_in(path_and_query(&uri)) {
        Ok(me) => me,
        Err(to_sign_in) => return Ok(to_sign_in.into_response()),
    };
    let store = &me.app.store;
    let summary = |case: Case| Summary::new(case.request, store.now());
    let read = |id: &str| -> Result<Case> { Ok(store.case(&me.actor, &case_id(id)?)?) };
    let case = read(query.text("request"))?;
    let awaited = case.awaited().cloned().collect();
    let request = summary(case);
    let return_to = entry(&query).return_address(&store.application(&request.request.application.id)?)?;
    let automatic = query.get("automatic").map(read).transpose()?.map(summary);
    me.show(&Closing {
        request,
        automatic,
        awaited,
        return_to: way_back(&me.app, return_to.as_ref(), &query),
    })
}
