//! Groups within groups.

use std::collections::BTreeSet;

/// The members of a group and of all that are within it, in order. Groups may form a circle.
pub(super) fn flatten(group: usize, within: &[Vec<usize>], direct: &[Vec<usize>]) -> Vec<usize> {
    let (mut reached, mut ahead) = (BTreeSet::from([group]), vec![group]);
    while let Some(next) = ahead.pop() {
        ahead.extend(within[next].iter().filter(|own| reached.insert(**own)));
    }
    let mut members = Vec::from_iter(reached.into_iter().flat_map(|own| direct[own].iter().copied()));
    members.sort_unstable();
    members.dedup();
    members
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn the_members_are_those_that_passing_them_upwards_ends_with(within in vec(vec(0..6_usize, 0..3), 6), direct in vec(vec(0..20_usize, 0..4), 6)) {
            let mut all = Vec::from_iter(direct.iter().map(|own| BTreeSet::from_iter(own.iter().copied())));
            for (group, inner) in within.iter().enumerate().cycle().take(36) {
                let passed = Vec::from_iter(inner.iter().flat_map(|own| all[*own].clone()));
                all[group].extend(passed);
            }
            for (group, members) in all.into_iter().enumerate() {
                prop_assert_eq!(flatten(group, &within, &direct), Vec::from_iter(members));
            }
        }
    }
}
