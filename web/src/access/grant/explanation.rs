//! `/access/{application}`: why a person holds each role or does not, and taking one away.

use axum::extract::Path;
use axum::response::{IntoResponse, Redirect};
use placet_domain::sign_in::claims::client_candidates;
use placet_domain::{ApplicationId, ClientId, PersonId, Refusal};
use placet_federation::parameters::Parameters;
use placet_templates::pages::grant::Why;

use crate::Result;
use crate::visitor::{Posted, Query, SignedIn};

struct Subject {
    person: PersonId,
    application: ApplicationId,
    client: ClientId,
}

/// Left out, the person is the viewer and the client is one in which they hold something.
fn subject(me: &SignedIn, id: &str, query: &Parameters) -> Result<Subject> {
    let (store, viewer) = (&me.app.store, &me.session.person.id);
    let application = store.application(&id.parse()?)?;
    let client = match query.get("client") {
        Some(client) => client.parse()?,
        None => client_candidates(&application, &store.held_grants(&me.actor, viewer)?)
            .into_iter()
            .next()
            .ok_or(Refusal::NoClient { application: application.name.to_string() })?,
    };
    Ok(Subject {
        person: query.get("person").map_or(Ok(viewer.clone()), str::parse)?,
        application: application.id,
        client,
    })
}

pub async fn show(me: SignedIn, Path(id): Path<String>, Query(query): Query) -> Result {
    render(&me, &subject(&me, &id, &query)?, None)
}

pub async fn revoke(
    me: SignedIn,
    Path(id): Path<String>,
    Query(query): Query,
    Posted(form): Posted,
) -> Result {
    let subject = subject(&me, &id, &query)?;
    let (place, role) = ((&subject.application, &subject.client), form.text("role").parse()?);
    match me.app.store.revoke_role(&me.actor, &subject.person, place, &role, form.text("reason")) {
        Ok(()) => Ok(Redirect::to(&query.append_to(&format!("/access/{id}"))).into_response()),
        Err(error) => render(&me, &subject, Some(crate::Failure::from(error).into_refusal()?)),
    }
}

fn render(me: &SignedIn, subject: &Subject, refusal: Option<Refusal>) -> Result {
    let store = &me.app.store;
    let explained = store.explain(&me.actor, &subject.person, (&subject.application, &subject.client))?;
    let application = store.application(&subject.application)?;
    let page = Why {
        is_own: subject.person == me.session.person.id,
        person: explained.claims.person.named(),
        application: application.named(),
        client: store.client(&subject.client)?,
        clients: store
            .clients()?
            .into_iter()
            .filter(|own| application.all_clients().contains(&own.id))
            .collect(),
        asserted: explained.claims.roles,
        ail_programs: explained.claims.ail_programs,
        roles: explained.roles,
        foreign: explained.foreign,
        can_revoke: explained.can_revoke,
        viewable: explained.viewable,
        refusal,
    };
    me.show_refused(page.refusal.as_ref(), &page)
}
