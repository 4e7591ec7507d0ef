//! The catalog's bundles.

use placet_domain::access::bundle::Bundle;
use placet_domain::access::request::Terms;
use placet_domain::access::request::submission::{Offer, policy_for};
use placet_domain::catalog::Catalog;

use super::Run;
use crate::db::transaction::Tx;
use crate::{Error, Result};

impl Run<'_, '_> {
    /// After the applications. One of those must not change so that a bundle can no longer be requested.
    pub(super) fn bundles(&mut self, catalog: &Catalog) -> Result<()> {
        if catalog.bundles.is_empty() && catalog.applications.is_empty() {
            return Ok(());
        }
        let stored = self.tx.bundles()?;
        for mut bundle in catalog.bundles.iter().cloned() {
            let before = stored.iter().find(|own| own.id.as_str().eq_ignore_ascii_case(bundle.id.as_str()));
            self.require_spelling("bundle", bundle.id.as_str(), before.map(|own| own.id.to_string()));
            self.tx.settle_names(&mut bundle.grants)?;
            self.tx.save_bundle(&bundle)?;
            self.note(("bundle", bundle.id.as_str()), before, &bundle, &[])?;
        }
        for bundle in self.tx.bundles()?.iter().filter(|own| !own.disabled) {
            let is_concerned = catalog.bundles.iter().any(|own| own.id == bundle.id)
                || catalog.applications.iter().any(|own| bundle.parts().contains_key(&own.id));
            match if is_concerned { self.tx.check_bundle(bundle) } else { Ok(()) } {
                Err(Error::Refused(refusal)) => {
                    self.faults.push(format!("bundle \"{}\": {refusal}", bundle.id))
                }
                checked => checked?,
            }
        }
        Ok(())
    }
}

impl Tx<'_> {
    /// Whether someone who holds nothing could ask for each part.
    fn check_bundle(&mut self, bundle: &Bundle) -> Result<()> {
        self.known_client(&bundle.client)?;
        for (id, roles) in bundle.parts().into_iter().filter(|(_, roles)| !roles.is_empty()) {
            let application = &self.known_application(id)?;
            if !application.retired {
                let (policy, roles) =
                    (policy_for(application, Some(&bundle.client))?, self.offered_names(id, &roles)?);
                application.check_conflicts(&roles)?;
                Offer { application, policy, held: &[] }.split(&Terms { roles, valid_until: None }, false)?;
            }
        }
        Ok(())
    }
}
