//! `/request`: the bundles and applications that can be asked for.

use std::collections::{BTreeMap, BTreeSet};

use placet_domain::access::bundle::Bundle;
use placet_domain::access::eligibility::Eligibility;
use placet_domain::catalog::application::Application;
use placet_domain::text::has_words;
use placet_templates::pages::home::{Catalogue, Offered, OfferedBundle, Shelf};

use super::home::tile;
use crate::Result;
use crate::visitor::{Query, SignedIn};

fn category(application: &Application) -> &str {
    application.category.as_ref().map_or("", |own| own.as_str())
}

fn matches(application: &Application, search: &str) -> bool {
    let own =
        [application.name.as_str(), application.id.as_str(), &application.description, category(application)];
    let roles = application.roles.iter().map(|role| role.as_str());
    let meanings = application.described_roles.iter().map(|role| role.description.as_str());
    has_words(own.into_iter().chain(roles).chain(meanings), search)
}

/// `None` if the person can get none of it, or it does not fit the search.
fn offered(
    bundle: Bundle,
    all: &[Application],
    eligibility: &Eligibility,
    search: &str,
) -> Option<OfferedBundle> {
    let parts = bundle.parts();
    let open = all
        .iter()
        .filter(|own| parts.contains_key(&own.id) && eligibility.check(own, &bundle.client).is_ok());
    let applications = Vec::from_iter(open.map(|own| own.name.to_string()));
    let texts =
        applications.iter().chain(&bundle.description).map(String::as_str).chain([bundle.name.as_str()]);
    let is_found = has_words(texts, search);
    (is_found && !applications.is_empty()).then(|| OfferedBundle {
        id: bundle.id,
        name: bundle.name.to_string(),
        description: bundle.description,
        applications,
    })
}

pub async fn show(me: SignedIn, Query(query): Query) -> Result {
    let (store, search, chosen) = (&me.app.store, query.text("search"), query.text("category"));
    let (beneficiary, held) = match query.get("for") {
        Some(id) => {
            store.team_member(&me.actor, &id.parse()?).map(|(person, held)| (Some(person.named()), held))?
        }
        None => (None, store.held_grants(&me.actor, &me.session.person.id)?),
    };
    let all = store.applications()?;
    let eligibility = store.eligibility(beneficiary.as_ref().map_or(&me.session.person.id, |own| &own.id))?;
    let requestable = || all.iter().filter(|own| eligibility.can_request(own));
    // Those without a category come last.
    let mut shelves = BTreeMap::<(bool, &str), Vec<Offered>>::new();
    for own in requestable().filter(|own| ["", category(own)].contains(&chosen) && matches(own, search)) {
        shelves.entry((own.category.is_none(), category(own))).or_default().push(Offered {
            tile: tile(&me.app, own)?,
            roles: own.roles.clone(),
            is_held: held.iter().any(|grant| grant.application.id == own.id),
            is_automatic: own.policies.iter().all(|policy| !policy.auto_roles.is_empty()),
        });
    }
    let categories =
        BTreeSet::from_iter(requestable().flat_map(|own| &own.category).map(ToString::to_string));
    let shelf = |((_, category), offers): ((bool, &str), _)| Shelf { category: category.to_owned(), offers };
    let bundles = store.bundles()?.into_iter().filter(|_| chosen.is_empty());
    let mut bundles = Vec::from_iter(bundles.filter_map(|own| offered(own, &all, &eligibility, search)));
    bundles.sort_by_key(|own| own.name.to_lowercase());
    me.show(&Catalogue {
        bundles,
        search: search.to_owned(),
        category: chosen.to_owned(),
        categories: Vec::from_iter(categories),
        shelves: shelves.into_iter().map(shelf).collect(),
        beneficiary,
    })
}
