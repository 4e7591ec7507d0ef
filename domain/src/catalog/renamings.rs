//! How an application's renames colour what is read and written. A name is worked out on reading, so a
//! cut-over takes effect for everyone at once, however far the rewriting of stored grants has got.

use serde::{Deserialize, Serialize};

use crate::{RenameId, RoleName, Roles, Timestamp};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Renaming {
    pub id: RenameId,
    pub old: RoleName,
    pub new: RoleName,
    pub stage: Stage,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Stage {
    Running { cutover_at: Timestamp },
    RollingBack,
    Done,
}

/// In the order in which they were agreed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Renamings(pub Vec<Renaming>);

impl Renamings {
    fn follow(&self, name: &RoleName, applies: impl Fn(Stage) -> bool) -> RoleName {
        self.0
            .iter()
            .filter(|own| applies(own.stage))
            .fold(name, |name, own| if own.old == *name { &own.new } else { name })
            .clone()
    }

    /// The name after every finished rename.
    pub fn settled(&self, name: &RoleName) -> RoleName {
        self.follow(name, |stage| stage == Stage::Done)
    }

    /// The name after every cut-over so far.
    pub fn current(&self, name: &RoleName, now: Timestamp) -> RoleName {
        self.follow(name, |stage| {
            matches!(stage, Stage::Running { cutover_at } if cutover_at <= now) || stage == Stage::Done
        })
    }

    pub fn all_current(&self, names: &Roles, now: Timestamp) -> Roles {
        names.iter().map(|name| self.current(name, now)).collect()
    }

    pub fn running(&self) -> impl Iterator<Item = (&Renaming, Timestamp)> {
        self.0.iter().filter_map(|own| {
            if let Stage::Running { cutover_at } = own.stage { Some((own, cutover_at)) } else { None }
        })
    }

    /// The new name, while a rename of this one runs.
    pub fn becoming(&self, name: &RoleName) -> Option<&RoleName> {
        self.running().find(|(own, _)| own.old == *name).map(|(own, _)| &own.new)
    }

    /// The other names that unfinished renames tie to this one.
    pub fn twins<'a>(&'a self, name: &'a RoleName) -> impl Iterator<Item = &'a RoleName> {
        let unfinished = self.0.iter().filter(|own| own.stage != Stage::Done);
        unfinished.filter_map(move |own| {
            if own.old == *name { Some(&own.new) } else { (own.new == *name).then_some(&own.old) }
        })
    }

    /// These names, and every other that they have gone or may yet go by.
    pub fn with_aliases(&self, names: &Roles) -> Roles {
        let settled: Roles = names.iter().map(|name| self.settled(name)).collect();
        settled.iter().flat_map(|name| self.twins(name)).chain(&settled).chain(names).cloned().collect()
    }

    /// A stored grant's name as it was before an unfinished rename rewrote it.
    pub fn original<'a>(&'a self, stored: &'a RoleName, renamed_by: Option<&str>) -> &'a RoleName {
        self.0
            .iter()
            .find(|own| own.stage != Stage::Done && Some(own.id.as_str()) == renamed_by)
            .map_or(stored, |own| &own.old)
    }

    /// The one name, or during an overlap the two, under which a stored grant is asserted.
    pub fn asserted(&self, stored: &RoleName, renamed_by: Option<&str>, now: Timestamp) -> Vec<RoleName> {
        let name = self.original(stored, renamed_by);
        match self.running().find(|(own, _)| own.old == *name) {
            Some((own, cutover_at)) if now < cutover_at => vec![own.old.clone(), own.new.clone()],
            Some((own, _)) => vec![own.new.clone()],
            None => vec![name.clone()],
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn what_is_asserted_does_not_depend_on_how_far_the_rewrite_is(now in 0..20i64, rolling_back: bool) {
            let (old, new): (RoleName, RoleName) = ("Old".parse().unwrap(), "New".parse().unwrap());
            let stage = if rolling_back { Stage::RollingBack } else { Stage::Running { cutover_at: 10.into() } };
            let renamings = Renamings(vec![Renaming { id: "r".parse().unwrap(), old: old.clone(), new: new.clone(), stage }]);
            let names = renamings.asserted(&old, None, now.into());
            prop_assert_eq!(&names, &renamings.asserted(&new, Some("r"), now.into()));
            prop_assert_eq!((names.contains(&old), names.contains(&new)), (rolling_back || now < 10, !rolling_back));
            prop_assert_eq!(renamings.asserted(&new, None, now.into()), [new]);
        }
    }
}
