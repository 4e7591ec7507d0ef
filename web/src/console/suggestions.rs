//! Suggested rules and bundles, each with the link to its form.

use placet_domain::access::bundle::Bundle;
use placet_domain::access::rule::Rule;
use placet_federation::parameters::Parameters;
use placet_templates::pages::rules::{Linked, SuggestionList};

use super::form::grant_line;
use super::{Admin, rule_form};
use crate::Result;

fn rule_address(rule: &Rule) -> String {
    let draft = rule_form::of_rule(rule);
    let roles = draft.roles.into_iter().enumerate().map(|(row, role)| (format!("role.{row}"), role));
    let fields = Parameters::from_iter(roles).with("suggested", &draft.id).with("client", &draft.client);
    fields.with("when", &rule.when.to_string()).append_to("/admin/rules/entry")
}

fn bundle_address(bundle: &Bundle) -> String {
    let lines = bundle
        .grants
        .iter()
        .flat_map(|own| own.roles.iter().map(|role| grant_line(own.application.as_str(), role.as_str())));
    let fields =
        Parameters::default().with("suggested", bundle.id.as_str()).with("name", bundle.name.as_str());
    fields
        .with("client", bundle.client.as_str())
        .with("grants", &Vec::from_iter(lines).join("\n"))
        .append_to("/admin/bundles/entry")
}

pub async fn show(Admin(me): Admin) -> Result {
    let found = me.app.store.suggest_rules_and_bundles(&me.actor)?;
    me.show(&SuggestionList {
        rules: found
            .rules
            .into_iter()
            .map(|own| Linked { href: rule_address(&own.rule), suggestion: own })
            .collect(),
        bundles: found
            .bundles
            .into_iter()
            .map(|own| Linked { href: bundle_address(&own.bundle), suggestion: own })
            .collect(),
    })
}
