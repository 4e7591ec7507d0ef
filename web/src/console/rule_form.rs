//! Between a rule and the menus of its form.

use std::collections::{BTreeMap, BTreeSet};

use placet_domain::access::rule::{Rule, RuleGrant};
use placet_domain::catalog::Catalog;
use placet_domain::people::condition::{Clause, Condition};
use placet_domain::people::profile::Fact;
use placet_domain::{ApplicationId, Refusal, Roles, filter};
use placet_federation::parameters::Parameters;
use placet_templates::pages::rules::{Draft, Menus, Offered};

use crate::Result;
use crate::visitor::SignedIn;

/// How many empty rows follow those that are filled in.
const SPARE: usize = 2;
/// An attribute with more values than these, such as a staff number, has none suggested.
const MOST_VALUES: usize = 200;

pub fn of_rule(rule: &Rule) -> Draft {
    let menus = rule.when.clauses();
    let written = if menus.is_some() { String::new() } else { rule.when.to_string() };
    let (clauses, any) = menus.unwrap_or_default();
    let roles =
        rule.grants.iter().flat_map(|own| own.roles.iter().map(|role| format!("{} {role}", own.application)));
    Draft {
        id: rule.id.to_string(),
        client: rule.client.to_string(),
        roles: roles.collect(),
        keep_for: rule.keep_for.map(|span| span.to_string()).unwrap_or_default(),
        disabled: rule.disabled,
        clauses,
        any,
        written,
    }
}

pub fn typed(form: &Parameters) -> Draft {
    let most_rows = form.pairs().len();
    let clause = |row: usize| {
        let [fact, operator, value] =
            ["fact", "operator", "value"].map(|part| form.text(&format!("{part}.{row}")).to_owned());
        Clause { fact, operator, value }
    };
    let roles = (0..most_rows).filter_map(|row| form.owned(&format!("role.{row}")));
    Draft {
        id: form.text("id").trim().to_owned(),
        client: form.text("client").to_owned(),
        clauses: (0..most_rows).map(clause).filter(|own| !own.fact.is_empty()).collect(),
        any: form.text("join") == "any",
        written: form.text("when").trim().to_owned(),
        roles: roles.collect(),
        keep_for: form.text("keep_for").trim().to_owned(),
        disabled: form.get("disabled").is_some(),
    }
}

pub fn read(draft: &Draft) -> Result<Rule> {
    let mut grants = BTreeMap::<ApplicationId, Roles>::new();
    for (application, role) in draft.roles.iter().filter_map(|own| own.split_once(' ')) {
        grants.entry(application.parse()?).or_default().insert(role.parse()?);
    }
    let when = match draft.written.as_str() {
        "" => Condition::of_clauses(&draft.clauses, draft.any)?,
        written => written.parse()?,
    };
    if grants.is_empty() {
        return Err(Refusal::NoRoleChosen.into());
    }
    Ok(Rule {
        id: draft.id.parse()?,
        when,
        client: draft.client.parse()?,
        grants: grants.into_iter().map(|(application, roles)| RuleGrant { application, roles }).collect(),
        keep_for: Some(&draft.keep_for).filter(|own| !own.is_empty()).map(|own| own.parse()).transpose()?,
        disabled: draft.disabled,
    })
}

pub fn with_spare_rows(mut draft: Draft) -> Draft {
    draft.clauses.resize(draft.clauses.len() + SPARE, Clause::default());
    draft.roles.resize(draft.roles.len() + SPARE, String::new());
    draft
}

/// They also have what the draft has chosen, or showing the form would lose it.
pub fn menus(me: &SignedIn, settings: &Catalog, draft: &Draft) -> Result<Menus> {
    let store = &me.app.store;
    let attributes = store.known_attributes(&me.actor)?;
    let chosen = draft.clauses.iter().map(|own| &own.fact).filter(|own| own.starts_with("attributes."));
    let values = (attributes.values().filter(|own| own.len() <= MOST_VALUES).flatten().cloned())
        .chain(settings.groups.iter().take(MOST_VALUES).map(|own| own.name.to_string()))
        .chain(settings.clients.iter().map(|own| own.id.to_string()));
    let mut applications = Vec::new();
    for application in store.applications()?.iter() {
        let prefix = format!("{} ", application.id);
        let open = (&application.roles - &application.approval_only).into_iter().map(|role| role.to_string());
        let names = BTreeSet::from_iter(
            open.chain(draft.roles.iter().filter_map(|own| own.strip_prefix(&prefix)).map(str::to_owned)),
        );
        let roles = Vec::from_iter(names.into_iter().map(|name| (format!("{prefix}{name}"), name)));
        applications
            .extend((!roles.is_empty()).then(|| Offered { name: application.name.to_string(), roles }));
    }
    Ok(Menus {
        facts: Fact::OWN.map(|own| own.to_string()).into(),
        attributes: BTreeSet::from_iter(attributes.keys().chain(chosen))
            .into_iter()
            .map(|own| (own.clone(), own.replacen("attributes.", "", 1)))
            .collect(),
        operators: filter::OPERATORS.into_iter().chain(["pr"]).collect(),
        values: values.collect(),
        clients: store.clients()?,
        applications,
    })
}
