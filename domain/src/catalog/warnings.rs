//! What a catalog may do, and its author should know of.

use super::{Catalog, Join};
use crate::ClientId;

impl Catalog {
    pub fn closed_clients(&self) -> Vec<ClientId> {
        self.clients.iter().filter(|own| own.join == Join::Members).map(|own| own.id.clone()).collect()
    }

    /// Of conditions that people could meet by their own doing.
    pub fn warnings(&self) -> Vec<String> {
        let policies = self.applications.iter().flat_map(|application| {
            application.policies.iter().filter_map(|policy| {
                let place = format!("application \"{}\": eligible in \"{}\"", application.id, policy.client);
                Some((place, policy.eligible.as_ref()?))
            })
        });
        let rules = self
            .rules
            .iter()
            .filter(|own| !own.disabled)
            .map(|own| (format!("rule \"{}\"", own.id), &own.when));
        let closed = self.closed_clients();
        policies
            .chain(rules)
            .flat_map(|(place, condition)| {
                condition.cautions(&closed).into_iter().map(move |own| format!("{place}: {own}"))
            })
            .collect()
    }
}
