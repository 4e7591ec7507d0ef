//! An application's own writes to a person's AIL Programs.

use crate::catalog::application::Application;
use crate::catalog::master_list::MasterList;
use crate::catalog::renamings::{Renaming, Renamings};
use crate::{Refusal, RoleName, Roles};

pub const MOST_VALUES: usize = 1000;

#[derive(Clone, Debug)]
pub enum Write {
    Change { add: Roles, remove: Roles },
    Replace(Roles),
}

/// What a person has in one application and client, and the rules that hold there.
pub struct Situation<'a> {
    pub application: &'a Application,
    pub renamings: &'a Renamings,
    pub list: &'a MasterList,
    /// What the application wrote earlier, under the names from before any running rename.
    pub written: &'a Roles,
    /// What the person holds from other sources.
    pub granted: &'a Roles,
    /// New names that the application has only thanks to a running rename.
    pub introduced: &'a Roles,
}

#[derive(Debug, Default, PartialEq)]
pub struct Plan {
    pub add: Roles,
    pub remove: Roles,
}

impl Situation<'_> {
    pub fn plan(&self, write: &Write) -> Result<Plan, Refusal> {
        let (Write::Change { add: named, .. } | Write::Replace(named)) = write;
        // Comparing them takes far longer than counting them.
        if named.len() > MOST_VALUES + self.granted.len() + self.renamings.0.len() {
            return Err(Refusal::TooManyValues { most: MOST_VALUES });
        }
        let followed =
            |names: &Roles| -> Roles { names.iter().map(|name| self.renamings.settled(name)).collect() };
        let is_among = |own: &RoleName, names: &Roles| {
            names.contains(own) || self.renamings.becoming(own).is_some_and(|new| names.contains(new))
        };
        let (mut add, mut remove): (Roles, Roles) = match write {
            Write::Change { add, remove } => {
                let (add, remove) = (followed(add), followed(remove));
                let goes = |own: &&RoleName| is_among(own, &remove) && !add.contains(own);
                (
                    add.difference(self.written).cloned().collect(),
                    self.written.iter().filter(goes).cloned().collect(),
                )
            }
            Write::Replace(wanted) => {
                let wanted = followed(wanted);
                // Writing back what was read must not turn an approved role into one that outlives its approval.
                let is_there = |name: &&RoleName| {
                    is_among(name, self.granted)
                        || self
                            .written
                            .iter()
                            .any(|own| own == *name || self.renamings.becoming(own) == Some(name))
                };
                (
                    wanted.iter().filter(|name| !is_there(name)).cloned().collect(),
                    self.written.iter().filter(|own| !is_among(own, &wanted)).cloned().collect(),
                )
            }
        };
        // The old name is what is stored while a rename runs, so that a rollback takes these writes along.
        for (Renaming { old, new, .. }, _) in self.renamings.running() {
            if add.contains(new) && remove.remove(old) {
                add.remove(new);
            } else if self.introduced.contains(new) && !self.written.contains(old) && add.remove(new) {
                add.insert(old.clone());
            }
        }
        if self.written.len() + add.len() - remove.len() > MOST_VALUES {
            return Err(Refusal::TooManyValues { most: MOST_VALUES });
        }
        add.iter().try_for_each(|name| self.check(name))?;
        Ok(Plan { add, remove })
    }

    fn check(&self, name: &RoleName) -> Result<(), Refusal> {
        self.application.refuse_guarded(name, self.renamings)?;
        let final_name = self.renamings.becoming(name).unwrap_or(name);
        if self.application.strict_roles && !self.list.approves(final_name) {
            return Err(Refusal::NotOnList {
                value: name.to_string(),
                suggestions: self.list.suggested_names(name),
            });
        }
        Ok(())
    }
}
