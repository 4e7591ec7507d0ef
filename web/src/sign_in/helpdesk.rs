//! `/helpdesk`: finding a person, and seeing why they cannot get in.

use axum::extract::Path;
use axum::response::{IntoResponse, Redirect};
use placet_domain::catalog::application::Application;
use placet_domain::permission::Action;
use placet_domain::{PersonId, Refusal};
use placet_federation::parameters::Parameters;
use placet_templates::pages::home::Holding;
use placet_templates::pages::people::{Helpdesk, PersonPage};

use super::password::name_hash;
use crate::Result;
use crate::access::lists::{PAGE, summaries};
use crate::visitor::{Posted, Query, SignedIn};

pub async fn search(me: SignedIn, Query(query): Query) -> Result {
    me.actor.require(Action::Assist)?;
    let search = query.text("search").trim();
    let (people, next) = match search {
        "" => (Vec::new(), None),
        _ => me.app.store.search_people(&me.actor, search, query.text("after"), PAGE)?,
    };
    me.show(&Helpdesk { search: search.to_owned(), people, next })
}

pub async fn show(me: SignedIn, Path(id): Path<PersonId>, Query(query): Query) -> Result {
    render(&me, &id, &query, None)
}

pub async fn act(me: SignedIn, Path(id): Path<PersonId>, Posted(form): Posted) -> Result {
    me.actor.require(Action::Assist)?;
    let outcome = match form.text("action") {
        "reset" => me.app.store.send_reset(&me.actor, &id),
        "end-pause" => me.app.store.end_pause(&me.actor, &id),
        "sign-out" => me.app.store.end_sign_ins(&me.actor, &id),
        other => Err(Refusal::BadValue { field: "action", value: other.to_owned() }.into()),
    };
    match outcome {
        Ok(()) => Ok(Redirect::to(&format!("?done={}", form.text("action"))).into_response()),
        Err(error) => {
            render(&me, &id, &Parameters::default(), Some(crate::Failure::from(error).into_refusal()?))
        }
    }
}

fn render(me: &SignedIn, id: &PersonId, query: &Parameters, refusal: Option<Refusal>) -> Result {
    let store = &me.app.store;
    let (dossier, all, means) = (store.dossier(&me.actor, id)?, store.applications()?, me.app.means()?);
    let asked = all.iter().find(|own| own.id.as_str() == query.text("application"));
    let levels = Vec::from_iter(means.iter().map(|own| (own.id.clone(), own.level)));
    let is_linked = |id| dossier.credentials.identities.iter().any(|own| own.provider == id);
    let names = [dossier.person.username.as_str(), dossier.person.email.as_str()];
    let pauses = match store.directory_account(&dossier.person.username)?.filter(|own| own.person == *id) {
        Some(account) => vec![store.guesses_paused_until(&account)],
        None => names.map(|name| store.password_paused_until(&name_hash(name))).into(),
    };
    let page = PersonPage {
        providers: means.into_iter().filter(|own| is_linked(own.id.clone())).map(|own| own.name).collect(),
        paused_until: pauses
            .into_iter()
            .collect::<placet_store::Result<Vec<_>>>()?
            .into_iter()
            .flatten()
            .max(),
        department: dossier.person.department().map(str::to_owned),
        holdings: Holding::all(&dossier.grants),
        summaries: summaries(me, dossier.requests.clone()),
        applications: all.iter().map(Application::named).collect(),
        application: asked.map(Application::named),
        obstacles: asked.map(|own| dossier.obstacles(own, &levels)).unwrap_or_default(),
        can_rescue: me.actor.may(Action::Rescue(&dossier.person)),
        done: ["reset", "sign-out"].into_iter().find(|own| *own == query.text("done")),
        refusal,
        dossier,
    };
    me.show_refused(page.refusal.as_ref(), &page)
}
