//! The pages about role names.

pub mod board;
pub mod contract;
pub mod proposal;
pub mod rename;
pub mod review;

use placet_templates::pages::role_names::{ListedName, MasterListPage};

use crate::Result;
use crate::visitor::SignedIn;

pub async fn master_list(me: SignedIn) -> Result {
    let list = me.app.store.master_list()?;
    let mut uses = me.app.store.uses_of(&me.actor, &list)?;
    let names = list
        .entries()
        .iter()
        .cloned()
        .map(|entry| ListedName { uses: uses.remove(&entry.name).unwrap_or_default(), entry });
    me.show(&MasterListPage { names: names.collect() })
}

fn approved_names(me: &SignedIn) -> Result<Vec<placet_domain::RoleName>> {
    Ok(me.app.store.master_list()?.approved().map(|entry| entry.name.clone()).collect())
}
