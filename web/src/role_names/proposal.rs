//! Bringing a case to the board.

use axum::response::{IntoResponse, Redirect};
use placet_domain::address::WebAddress;
use placet_domain::role_names::change_request::Proposal;
use placet_domain::{Refusal, role};
use placet_federation::parameters::Parameters;
use placet_templates::pages::board::ProposalForm;
use placet_templates::pages::console::Unlisted;

use crate::Result;
use crate::visitor::{Posted, Query, SignedIn};

pub async fn show(me: SignedIn, Query(query): Query) -> Result {
    render(&me, &query, &query, None)
}

pub async fn submit(me: SignedIn, Query(query): Query, Posted(form): Posted) -> Result {
    // The page says which name it has advised on, so that sending that one again goes through.
    let is_unadvised = form.all("advised").any(|name| name != form.text("name"));
    if is_unadvised && !unlisted(&me, &query, &form)?.is_empty() {
        return render(&me, &query, &form, None);
    }
    let propose = || -> Result<_> {
        Ok(me.app.store.propose(
            &me.actor,
            &read(kind(&query), &form)?,
            form.text("use_case"),
            me.app.rules,
        )?)
    };
    match propose() {
        Ok(id) => Ok(Redirect::to(&format!("/board/{id}")).into_response()),
        Err(failure) => render(&me, &query, &form, Some(failure.into_refusal()?)),
    }
}

fn unlisted(me: &SignedIn, query: &Parameters, form: &Parameters) -> Result<Vec<Unlisted>> {
    let names = match read(kind(query), form) {
        Ok(Proposal::NewValue { name, .. }) => [name].into(),
        Ok(Proposal::Onboard { roles, .. }) => roles,
        _ => return Ok(Vec::new()),
    };
    role::check_count(&names)?;
    Ok(Unlisted::among(&names, &*me.app.store.master_list()?))
}

fn kind(query: &Parameters) -> &str {
    query.get("kind").filter(|kind| ["retire", "onboard"].contains(kind)).unwrap_or("new-value")
}

fn read(kind: &str, form: &Parameters) -> std::result::Result<Proposal, Refusal> {
    Ok(match kind {
        "retire" => Proposal::Retire { name: form.text("name").parse()? },
        "onboard" => Proposal::Onboard {
            id: form.text("id").trim().parse()?,
            name: form.text("name").parse()?,
            client: form.text("client").parse()?,
            url: form.get("url").map(WebAddress::parse).transpose()?,
            redirect_uris: form
                .text("redirect_uri")
                .split_whitespace()
                .map(str::parse)
                .collect::<std::result::Result<_, _>>()?,
            roles: role::parse_csv(form.text("roles"))?,
        },
        _ => Proposal::NewValue {
            name: form.text("name").parse()?,
            description: form.text("description").to_owned(),
        },
    })
}

fn render(me: &SignedIn, query: &Parameters, form: &Parameters, refusal: Option<Refusal>) -> Result {
    let values = ProposalForm::FIELDS.into_iter().map(|field| (field, form.text(field).to_owned())).collect();
    let page = ProposalForm {
        kind: kind(query).to_owned(),
        values,
        unlisted: unlisted(me, query, form).unwrap_or_default(),
        listed: super::approved_names(me)?,
        clients: me.app.store.clients()?,
        refusal: refusal.clone(),
    };
    me.show_refused(refusal.as_ref(), &page)
}
