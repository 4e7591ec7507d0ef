//! The audit entry of each passage through the gate.

use placet_domain::Actor;
use placet_domain::access::gate::{Change, Reason};
use placet_domain::access::rule::Rule;
use serde_json::{Value, json};

use crate::Result;
use crate::db::transaction::Tx;

pub(super) fn rows(changes: &[Change]) -> Vec<Value> {
    let row = |own: &Change| match own.period {
        Some((_, until)) => json!([own.person, own.application, own.client, own.role, until]),
        None => json!([own.person, own.application, own.client, own.role]),
    };
    changes.iter().map(row).collect()
}

impl Tx<'_> {
    pub(super) fn audit_rule(
        &mut self,
        actor: &Actor,
        action: &str,
        rule: &Rule,
        changes: &[Change],
    ) -> Result<()> {
        if changes.is_empty() {
            Ok(())
        } else {
            self.audit(actor, action, &rule.id, json!({ "grants": rows(changes) }))
        }
    }

    pub(super) fn audit_passage(
        &mut self,
        actor: &Actor,
        reason: Reason<'_>,
        given: &[Change],
        taken: &[Change],
    ) -> Result<()> {
        let roles =
            |changes: &[Change]| placet_domain::Roles::from_iter(changes.iter().map(|own| own.role.clone()));
        match reason {
            Reason::Request(case) => {
                self.audit(actor, "request.granted", &case.request.id, json!({ "terms": case.request.terms }))
            }
            Reason::RevokedRequest(case) => {
                self.audit(actor, "request.revoked", &case.request.id, json!({ "roles": case.request.terms.roles }))
            }
            _ if given.is_empty() && taken.is_empty() => Ok(()),
            Reason::Write { person, client } => {
                let detail = json!({ "client": client, "added": roles(given), "removed": roles(taken) });
                self.audit(actor, "ail.written", person, detail)
            }
            Reason::Import => self.audit(actor, "grants.imported", &"import", json!({ "grants": rows(given) })),
            Reason::Rule(rule) => {
                self.audit_rule(actor, "grants.lapsed", rule, taken)?;
                self.audit_rule(actor, "grants.given", rule, given)
            }
            Reason::Revocation { campaign, .. } => taken.iter().try_for_each(|own| {
                let detail =
                    json!({ "application": own.application, "client": own.client, "role": own.role, "campaign": campaign });
                self.audit(actor, "grant.revoked", &own.person, detail)
            }),
            Reason::Disabled => self.audit(actor, "grants.ended", &"disabled", json!({ "grants": rows(taken) })),
            Reason::Retired => self.audit(actor, "grants.ended", &"retired", json!({ "grants": rows(taken) })),
        }
    }
}
