//! An application's entry, as its renames change it.

use crate::catalog::application::Application;
use crate::catalog::policy::Policy;
use crate::catalog::renamings::{Renaming, Renamings, Stage};
use crate::{Roles, Timestamp};

impl Renamings {
    /// Where a changed definition would, through a rename, govern a role that its author did not name.
    pub fn faults(&self, before: &Application, after: &Application) -> Vec<String> {
        let lists = |own: &Application| [own.roles.clone(), own.approval_only.clone(), own.auto_roles()];
        let mut faults = std::collections::BTreeSet::new();
        for (before, after) in lists(before).iter().zip(&lists(after)) {
            let known: Roles = before.iter().map(|name| self.settled(name)).collect();
            for (name, settled) in after.iter().map(|name| (name, self.settled(name))) {
                if *name != settled && !known.contains(&settled) {
                    faults.insert(format!(
                        "\"{name}\" has been renamed to \"{settled}\" and cannot name another role"
                    ));
                }
            }
        }
        for (Renaming { old, new, .. }, _) in self.running() {
            let is_guarded = |own: &Application| own.guards(old) || own.guards(new);
            if is_guarded(after) && !is_guarded(before) {
                faults.insert(format!(
                    "the rename of \"{old}\" to \"{new}\" must end before either is approval_only"
                ));
            }
        }
        // A rollback would leave its holders with a name that nothing keeps switched off.
        for (Renaming { old, new, .. }, policy) in self
            .0
            .iter()
            .filter(|own| own.stage != Stage::Done)
            .flat_map(|own| after.policies.iter().map(move |policy| (own, policy)))
        {
            let (was, is) = (
                before.policy(&policy.client).map(Policy::on_demand_roles).unwrap_or_default(),
                policy.on_demand_roles(),
            );
            if is.contains(new)
                && !is.contains(old)
                && (was.contains(old) || !was.contains(new) && !before.roles.contains(new))
            {
                faults
                    .insert(format!("on_demand must name \"{old}\" until its rename to \"{new}\" has ended"));
            }
        }
        Vec::from_iter(faults)
    }

    /// The stored definition keeps the names that the catalog gave it, so an old file undoes nothing.
    pub fn applied_to(&self, mut application: Application, now: Timestamp) -> Application {
        application.roles = self.all_current(&application.roles, now);
        for entry in &mut application.described_roles {
            entry.name = self.current(&entry.name, now);
        }
        // Two roles that have become one keep the higher risk.
        application
            .described_roles
            .sort_by(|one, other| (&one.name, other.risk).cmp(&(&other.name, one.risk)));
        application.approval_only = self.all_current(&application.approval_only, now);
        application.conflicts = application.conflicts.iter().map(|set| self.all_current(set, now)).collect();
        application.coarse_role = application.coarse_role.map(|role| self.current(&role, now));
        for rule in application.claims.values_mut().filter(|_| self != &Self::default()) {
            rule.follow_renames(|role| self.current(role, now));
        }
        for policy in &mut application.policies {
            policy.auto_roles = &self.all_current(&policy.auto_roles, now) - &application.approval_only;
            policy.on_demand.iter_mut().for_each(|own| own.role = self.current(&own.role, now));
            // Two roles that have become one keep the shorter period.
            policy
                .on_demand
                .sort_by(|one, other| (&one.role, one.longest).cmp(&(&other.role, other.longest)));
            policy.on_demand.dedup_by(|next, first| next.role == first.role);
            for stage in &mut policy.stages {
                stage.for_roles = self.all_current(&stage.for_roles, now);
            }
        }
        application
    }
}
