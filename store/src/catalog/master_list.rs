//! Reads the master list, which the board and renames write.

use std::collections::BTreeMap;
use std::sync::Arc;

use diesel::prelude::*;
use placet_domain::Roles;
use placet_domain::catalog::master_list::{Entry, MasterList};
use placet_domain::role_names::rename::State as RenameState;

use crate::db::schema::{renames, sml_names, sml_synonyms};
use crate::db::transaction::Tx;
use crate::{Result, Store};

impl Tx<'_> {
    pub(crate) fn master_list(&mut self) -> Result<Arc<MasterList>> {
        Ok(match self.cached()? {
            Some(cached) => cached.master_list.clone(),
            None => Arc::new(self.load_master_list()?),
        })
    }

    pub(super) fn load_master_list(&mut self) -> Result<MasterList> {
        let mut synonyms: Vec<(String, String)> =
            sml_synonyms::table.select((sml_synonyms::name, sml_synonyms::synonym)).load(self.conn)?;
        let settled = renames::table.filter(renames::state.eq_any(RenameState::SETTLED.map(<&str>::from)));
        synonyms.extend(
            settled.select((renames::new_name, renames::old_name)).load::<(String, String)>(self.conn)?,
        );
        let mut by_name: BTreeMap<String, Roles> = BTreeMap::new();
        for (name, synonym) in synonyms {
            by_name.entry(name).or_default().insert(synonym.parse()?);
        }
        let mut rows: Vec<(String, String, Option<i64>)> = sml_names::table
            .select((sml_names::name, sml_names::description, sml_names::retired_at))
            .load(self.conn)?;
        rows.sort();
        let entry = |(name, description, retired_at): (String, String, Option<i64>)| {
            Ok(Entry {
                synonyms: by_name.remove(&name).unwrap_or_default(),
                name: name.parse()?,
                description,
                retired: retired_at.is_some(),
            })
        };
        rows.into_iter().map(entry).collect::<Result<_>>().map(MasterList::new)
    }
}

impl Store {
    /// Everyone who is signed in, and every application, may read it.
    pub fn master_list(&self) -> Result<Arc<MasterList>> {
        self.look_up(|tx| tx.master_list())
    }
}
