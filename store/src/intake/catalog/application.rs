//! The catalog's applications.

use std::collections::BTreeSet;

use diesel::prelude::*;
use placet_domain::catalog::Change;
use placet_domain::catalog::application::Application;

use super::Run;
use crate::Result;
use crate::db::query::lower;
use crate::db::schema::applications;

impl Run<'_, '_> {
    pub(super) fn application(&mut self, written: &Application) -> Result<()> {
        let id = written.id.as_str();
        let stored = applications::table
            .filter(lower(applications::id).eq(id.to_lowercase()))
            .select(applications::id);
        let stored = stored.first(self.tx.conn).optional()?;
        self.require_spelling("application", id, stored);
        let application = self.resolve_references(written)?;
        let stored = self.tx.stored(&application.id)?;
        if let Some(stored) = &stored {
            let faults = stored.renamings.faults(&stored.definition, &application);
            self.faults.extend(faults.iter().map(|fault| format!("application \"{id}\": {fault}")));
        }
        let webhook_secret = self
            .attachments
            .sealed_webhook_secrets
            .get(&application.id)
            .filter(|_| application.webhook.is_some());
        let new_webhook_secret =
            stored.as_ref().and_then(|own| own.sealed_webhook_secret.as_ref()) != webhook_secret;
        let (before, old_secret) =
            (self.tx.catalog_entry(&application.id)?, stored.map(|stored| stored.secret_hash));
        let old_secret = old_secret.flatten();
        let secret_hash = self
            .attachments
            .secret_hashes
            .get(&application.id)
            .or(old_secret.as_ref().filter(|_| application.keeps_secret()))
            .filter(|_| !application.retired);
        let mut entity_id = application.saml.as_ref().map(|saml| saml.entity_id.as_str());
        let owner = entity_id.map(|entity_id| self.tx.saml_application(entity_id)).transpose()?.flatten();
        if let Some(owner) = owner.filter(|owner| owner.id != application.id) {
            self.faults.push(format!("application \"{id}\": its SAML entity_id belongs to \"{}\"", owner.id));
            entity_id = None;
        }
        self.tx.save_application(&application, entity_id, secret_hash, webhook_secret)?;
        self.tx.keep_campaign_schedule(&application)?;
        if application.retired && before.as_ref().is_some_and(|own| !own.retired) {
            self.tx.end_access_to(self.actor, &application.id)?;
        }
        let new_secret = secret_hash != old_secret.as_ref();
        if new_secret {
            self.tx.drop_old_secret(&application.id)?;
        }
        let after = self.tx.catalog_entry(&application.id)?;
        if let Some((before, after)) = before.as_ref().zip(after.as_ref()) {
            let terms = |own: &Application| {
                (own.oidc.offline_for, own.min_assurance, own.enforce_coarse_role, own.coarse_role.clone())
            };
            if terms(before) != terms(after) {
                self.tx.end_outdated_offline_access(&application.id, None)?;
            }
            for ((is_on_demand, role), count) in self.tx.follow_on_demand(self.actor, before)? {
                // Whoever takes a role out of the catalog does not mean to switch it on.
                if !is_on_demand && role.parse().is_ok_and(|role| !after.roles.contains(&role)) {
                    self.faults.push(format!("application \"{id}\": revoke the grants of \"{role}\" ({count}) before it leaves on_demand and roles"));
                }
                let state = if is_on_demand { "are off until switched on" } else { "are on at all times" };
                let keys = Some(vec![format!("grants of {role} ({count}) {state}")]);
                self.changes.push(Change { kind: Change::OF_POLICY, id: id.to_owned(), keys });
            }
            let kept = self.tx.keep_under_new_guard(self.actor, before, after)?;
            let keys = Vec::from_iter(kept.iter().map(|(role, count)| format!("{role} ({count})")));
            self.changes.extend((!keys.is_empty()).then(|| Change {
                kind: Change::KEPT,
                id: id.to_owned(),
                keys: Some(keys),
            }));
        }
        self.note(
            ("application", id),
            before.as_ref(),
            &after,
            &[("secret", new_secret), ("webhook", new_webhook_secret)],
        )
    }

    /// Checks that its clients, theme and groups exist, and names its people by federation id.
    fn resolve_references(&mut self, written: &Application) -> Result<Application> {
        if written.retired {
            return Ok(Application { retired: true, ..Application::bare(&written.id, &written.name)? });
        }
        let (place, mut faults) = (format!("application \"{}\"", written.id), Vec::new());
        for client in written.all_clients() {
            if self.tx.client(client)?.is_none() {
                faults.push(format!("there is no client \"{client}\""));
            }
        }
        if let Some(theme) = &written.theme
            && self.tx.theme(theme)?.is_none()
        {
            faults.push(format!("there is no theme \"{theme}\""));
        }

        let mut application =
            Application { owners: self.people(&place, &written.owners, "an owner")?, ..written.clone() };
        for group in application
            .policies
            .iter_mut()
            .flat_map(|policy| &mut policy.stages)
            .flat_map(|stage| &mut stage.groups)
        {
            match self.tx.identify_group(group.as_str())? {
                Some(id) => *group = id,
                None => faults.push(format!("there is no group \"{group}\"")),
            }
        }
        for people in application.policies.iter_mut().flat_map(|policy| policy.people_mut()) {
            *people = self.people(&place, people.iter(), "an approver")?;
            let mut seen = BTreeSet::new();
            let twice = people.iter().filter(|id| !seen.insert(*id));
            faults.extend(twice.map(|id| format!("the approver \"{id}\" appears twice in one stage")));
        }
        self.faults.extend(faults.iter().map(|fault| format!("{place}: {fault}")));
        Ok(application)
    }
}
