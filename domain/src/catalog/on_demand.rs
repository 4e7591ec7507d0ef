//! Roles that their holders switch on when they need them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::catalog::application::Application;
use crate::catalog::renamings::Renamings;
use crate::{ClientId, RoleName, Span};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OnDemand {
    pub role: RoleName,
    /// How long it stays on at most.
    #[serde(rename = "for")]
    pub longest: Span,
}

/// Those of all of an application's policies.
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct OnDemandRoles(BTreeMap<ClientId, Vec<OnDemand>>);

impl OnDemandRoles {
    pub fn of(application: &Application) -> Self {
        let policies = application.policies.iter().filter(|own| !own.on_demand.is_empty());
        Self(policies.map(|own| (own.client.clone(), own.on_demand.clone())).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// `None` for a role that is on at all times. During a rename both names count, so that neither is a way round.
    pub fn longest(&self, client: &ClientId, role: &RoleName, renamings: &Renamings) -> Option<Span> {
        let is_it = |own: &&OnDemand| renamings.with_aliases(&[own.role.clone()].into()).contains(role);
        self.0.get(client)?.iter().filter(is_it).map(|own| own.longest).min()
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn application(role: &str) -> Application {
        let policy = json!({ "client": "HQ", "on_demand": [{ "role": role, "for": "2h" }] });
        serde_json::from_value(json!({ "id": "a", "name": "A", "roles": [role], "policies": [policy] }))
            .unwrap()
    }

    #[test]
    fn no_stage_of_a_rename_switches_a_role_on() {
        let (before, after) = (application("Old"), application("New"));
        for (stage, names) in [
            (json!({ "running": { "cutover_at": "2031-01-01T00:00:00Z" } }), "Old New"),
            (json!("rolling-back"), "Old"),
            (json!("done"), "New"),
        ] {
            let renamings: Renamings =
                serde_json::from_value(json!([{ "id": "r", "old": "Old", "new": "New", "stage": stage }]))
                    .unwrap();
            for name in names.split(' ') {
                let longest = OnDemandRoles::of(&before).longest(
                    &"HQ".parse().unwrap(),
                    &name.parse().unwrap(),
                    &renamings,
                );
                assert_eq!(longest, Some(Span::hours(2)), "{name} in {stage}");
            }
            assert_eq!(renamings.faults(&before, &after).is_empty(), stage == "done");
        }
    }
}
