//! What can be wrong with a catalog by itself, whatever the store holds.

use crate::PersonId;
use crate::catalog::rules::Fault;
use crate::text::{self};
use std::collections::BTreeSet;

use super::Catalog;

impl Catalog {
    /// What is wrong with the catalog by itself. References are checked against the store.
    pub fn faults(&self) -> Vec<String> {
        let mut faults = Vec::new();
        let mut once = |kind: &str, values: Vec<&str>| {
            faults.extend(repeated(values).map(|value| format!("the {kind} \"{value}\" appears twice")));
        };
        once("client", self.clients.iter().map(|client| client.id.as_str()).collect());
        once("role name", self.sml.iter().map(|listed| listed.name.as_str()).collect());
        once("upstream", self.upstreams.iter().map(|upstream| upstream.id.as_str()).collect());
        once("group", self.groups.iter().map(|group| group.id.as_str()).collect());
        once("theme", self.themes.iter().map(|theme| theme.id.as_str()).collect());
        once("application", self.applications.iter().map(|application| application.id.as_str()).collect());
        once("rule", self.rules.iter().map(|rule| rule.id.as_str()).collect());
        once("bundle", self.bundles.iter().map(|bundle| bundle.id.as_str()).collect());
        once("directory", self.directories.iter().map(|directory| directory.id.as_str()).collect());
        once("username", self.users.iter().map(|user| user.username.as_str()).collect());
        once("e-mail address", self.users.iter().map(|user| user.email.as_str()).collect());
        once(
            "federation id",
            self.users.iter().flat_map(|user| &user.federation_id).map(PersonId::as_str).collect(),
        );
        faults.extend(
            self.sml
                .iter()
                .filter_map(|listed| text::paragraph("description", &listed.description).err())
                .map(|fault| format!("sml: {fault}")),
        );
        for upstream in &self.upstreams {
            faults.extend(
                upstream.faults().into_iter().map(|fault| format!("upstream \"{}\": {fault}", upstream.id)),
            );
        }
        for rule in &self.rules {
            faults.extend(rule.faults().into_iter().map(|fault| format!("rule \"{}\": {fault}", rule.id)));
        }
        for bundle in &self.bundles {
            faults.extend(
                bundle.faults().into_iter().map(|fault| format!("bundle \"{}\": {fault}", bundle.id)),
            );
        }
        for directory in &self.directories {
            faults.extend(
                directory
                    .faults()
                    .into_iter()
                    .map(|fault| format!("directory \"{}\": {fault}", directory.id)),
            );
        }
        let chosen = self.movers.iter().flat_map(|own| &own.attributes);
        faults.extend(
            chosen
                .filter_map(|name| text::line("attributes", name).err())
                .map(|fault| format!("movers: {fault}")),
        );
        for user in &self.users {
            let texts = user.attributes.iter().flatten().flat_map(|(name, value)| [name, value]);
            faults.extend(
                texts
                    .filter_map(|own| text::line("attributes", own).err())
                    .map(|fault| format!("user \"{}\": {fault}", user.username)),
            );
        }
        for application in &self.applications {
            let place = |fault: String| format!("application \"{}\": {fault}", application.id);
            faults.extend(application.faults().into_iter().map(|fault| place(fault.text)));
            for policy in &application.policies {
                let within =
                    |fault: Fault| place(format!("policy for \"{}\": {}", policy.client, fault.text));
                faults.extend(policy.faults(application).into_iter().map(within));
            }
        }
        faults
    }
}

/// The values that an earlier one equals, letter case aside.
pub(super) fn repeated<'a>(values: impl IntoIterator<Item = &'a str>) -> impl Iterator<Item = &'a str> {
    let mut seen = BTreeSet::new();
    values.into_iter().filter(move |value| !seen.insert(text::fold(value)))
}
