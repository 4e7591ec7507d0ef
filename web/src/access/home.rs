//! The home page: my applications, what ends soon, and what I wait for.

use placet_domain::Span;
use placet_domain::access::grant::longest_of_each;
use placet_domain::access::request::State;
use placet_domain::catalog::application::Application;
use placet_store::RequestFilter;
use placet_templates::pages::home::{MyAccess, Tile};

use super::lists::{PAGE, by_bundle};
use crate::visitor::SignedIn;
use crate::{App, Result};

const SOON: Span = Span::days(30);

pub fn tile(app: &App, application: &Application) -> Result<Tile> {
    let theme = application.theme.as_ref().map(|id| app.store.theme(id)).transpose()?;
    Ok(Tile::new(application, theme.flatten()))
}

pub async fn show(me: SignedIn) -> Result {
    let (store, person) = (&me.app.store, &me.session.person.id);
    let (grants, used) = (store.held_grants(&me.actor, person)?, store.last_sign_ins(&me.actor, person)?);
    let all = store.applications()?;
    let is_mine = |own: &&Application| {
        used.contains_key(&own.id) || grants.iter().any(|grant| grant.application.id == own.id)
    };
    let mut ending = longest_of_each(grants.clone());
    ending.retain(|grant| grant.ends_soon || !grant.lasts_until(Some(store.now() + SOON)));
    ending.sort_by_key(|grant| grant.valid_until);
    let pending = RequestFilter {
        person: Some(person.clone()),
        states: Some(vec![State::Pending]),
        ..Default::default()
    };
    let eligibility = store.eligibility(person)?;
    let requestable = all.iter().filter(|own| eligibility.can_request(own)).map(Application::named);
    me.show(&MyAccess {
        applications: all.iter().filter(is_mine).map(|own| tile(&me.app, own)).collect::<Result<_>>()?,
        waiting: by_bundle(&me, store.requests(&me.actor, &pending, PAGE)?.0)?,
        ending,
        on_demand: super::activation::switchable(&grants),
        ..MyAccess::new(&grants, requestable.collect())
    })
}
