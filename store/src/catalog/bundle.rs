//! The catalog's bundles.

use diesel::prelude::*;
use placet_domain::access::bundle::Bundle;
use placet_domain::access::rule::RuleGrant;

use crate::db::schema::bundles;
use crate::db::transaction::Tx;
use crate::{Result, Store};

impl Tx<'_> {
    /// Gives the roles of a rule or a bundle the names that finished renames have given them.
    pub(crate) fn settle_names(&mut self, grants: &mut [RuleGrant]) -> Result<()> {
        for grant in grants {
            if let Some(stored) = self.stored(&grant.application)? {
                grant.roles = grant.roles.iter().map(|role| stored.renamings.settled(role)).collect();
            }
        }
        Ok(())
    }

    /// By id, the disabled ones too.
    pub(crate) fn bundles(&mut self) -> Result<Vec<Bundle>> {
        let stored: Vec<String> =
            bundles::table.order(bundles::id).select(bundles::definition).load(self.conn)?;
        let settled = |definition: &String| {
            let mut bundle: Bundle = serde_json::from_str(definition)?;
            self.settle_names(&mut bundle.grants).map(|()| bundle)
        };
        stored.iter().map(settled).collect()
    }

    /// Call it under the installation lock.
    pub(crate) fn save_bundle(&mut self, bundle: &Bundle) -> Result<()> {
        let (id, definition) = (bundle.id.as_str(), bundles::definition.eq(serde_json::to_string(bundle)?));
        if diesel::update(bundles::table.find(id)).set(definition.clone()).execute(self.conn)? == 0 {
            diesel::insert_into(bundles::table)
                .values((bundles::id.eq(id), definition))
                .execute(self.conn)?;
        }
        Ok(())
    }
}

impl Store {
    /// Those that can be requested.
    pub fn bundles(&self) -> Result<Vec<Bundle>> {
        self.read(|tx| Ok(tx.bundles()?.into_iter().filter(|own| !own.disabled).collect()))
    }
}
