//! The receipt for a decision.

use serde_json::{Value, json};

use super::Case;
use crate::Timestamp;
use crate::assurance::means_of;
use crate::journal::audit::digest;

impl Case {
    /// What a receipt says, once somebody has decided. It has ids and no names or free text.
    pub fn receipt(&self, now: Timestamp) -> Option<Value> {
        let request = &self.request;
        let decisions = self.decisions.iter().map(|own| {
            json!({ "stage": own.stage + 1, "approver": own.by.id, "on_behalf_of": own.on_behalf_of.as_ref().map(|absent| &absent.id), "verdict": own.verdict, "assurance": own.level,
                "means": means_of(&own.methods), "amr": own.methods, "terms": own.terms, "at": own.at })
        });
        let grant = request
            .granted_at
            .map(|at| json!({ "terms": request.terms, "starts_at": request.starts_at, "at": at, "revoked_at": request.revoked_at }));
        let handovers = self.notes.iter().filter_map(|own| {
            Some(json!({ "stage": own.stage + 1, "by": own.by.as_ref()?.id, "to": own.to.as_ref()?.id, "at": own.at }))
        });
        (!self.decisions.is_empty()).then(|| {
            json!({
                "iat": now.seconds(),
                "request": request.id,
                "person": request.person.id,
                "requested_by": request.requested_by,
                "application": request.application.id,
                "client": request.client.id,
                "asked": request.asked,
                "asked_at": request.created_at,
                "policy_version": digest(&json!(request.policy)),
                "stages": request.policy.stages,
                "decisions": decisions.collect::<Vec<_>>(),
                "handovers": handovers.collect::<Vec<_>>(),
                "state": request.state,
                "grant": grant,
            })
        })
    }
}
