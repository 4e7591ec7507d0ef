//! Separation of duties: sets of roles of which one person holds at most one in a client.

use crate::catalog::renamings::Renamings;
use crate::spelling::could_pass_for;
use crate::{Refusal, RoleName, Roles};

pub struct Conflicts<'a> {
    pub sets: &'a [Roles],
    pub renamings: &'a Renamings,
}

impl Conflicts<'_> {
    /// Another spelling counts as the role, and so does the other name of a rename.
    pub fn check(&self, roles: &Roles) -> Result<(), Refusal> {
        let last_name = |name: &RoleName| {
            let settled = self.renamings.settled(name);
            self.renamings.becoming(&settled).cloned().unwrap_or(settled)
        };
        for set in self.sets {
            let mut first: Option<(&RoleName, &RoleName)> = None;
            for role in roles {
                let name = last_name(role);
                // Two members may themselves look alike.
                let exact = set.iter().find(|member| last_name(member) == name);
                let member =
                    exact.or_else(|| set.iter().find(|member| could_pass_for(&last_name(member), &name)));
                match (first, member) {
                    (None, Some(member)) => first = Some((role, member)),
                    (Some((other, taken)), Some(member)) if taken != member => {
                        return Err(Refusal::RolesConflict {
                            role: role.to_string(),
                            other: other.to_string(),
                        });
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn roles(numbers: &std::collections::BTreeSet<u8>) -> Roles {
        numbers.iter().map(|number| format!("Role {number}").parse().unwrap()).collect()
    }

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn two_of_one_set_conflict_and_nothing_else_does(
            sets in prop::collection::vec(prop::collection::btree_set(0..8u8, 2..4), 0..3),
            held in prop::collection::btree_set(0..8u8, 0..5),
        ) {
            let conflicts = Conflicts { sets: &sets.iter().map(roles).collect::<Vec<_>>(), renamings: &Renamings::default() };
            prop_assert_eq!(conflicts.check(&roles(&held)).is_ok(), sets.iter().all(|set| set.intersection(&held).count() < 2));
        }
    }
}
