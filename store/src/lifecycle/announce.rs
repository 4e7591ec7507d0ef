//! Tells everyone who must hear of the grants that have passed the gate, in the same transaction.

use std::collections::BTreeMap;

use placet_domain::ApplicationId;
use placet_domain::access::gate::Change;
use placet_domain::catalog::on_demand::OnDemandRoles;
use serde_json::json;

use crate::Result;
use crate::db::transaction::Tx;

/// The rules come last, so that they never see a person half changed.
pub(crate) fn finish(tx: &mut Tx<'_>) -> Result<()> {
    tx.follow_rules()?;
    tx.announce()?;
    tx.review_movers()?;
    tx.wake_rules()
}

pub(crate) fn announce(tx: &mut Tx<'_>, changes: Vec<Change>) -> Result<()> {
    let mut by_application = BTreeMap::<&ApplicationId, Vec<&Change>>::new();
    for change in &changes {
        by_application.entry(&change.application).or_default().push(change);
    }
    for (application, changes) in by_application {
        let event = |Change { person, client, role, period, .. }: &Change| match period {
            Some((from, until)) => {
                json!({ "change": "granted", "user": person, "client": client, "role": role, "valid_from": from, "valid_until": until })
            }
            None => json!({ "change": "revoked", "user": person, "client": client, "role": role }),
        };
        // An application that acts on these must not be told of a role that has yet to be switched on.
        let (definition, renamings) = tx.definition_and_renamings(application)?;
        let on_demand = OnDemandRoles::of(&definition);
        let is_news = |own: &&Change| {
            own.period.is_none()
                || own.is_activation
                || on_demand.longest(&own.client, &own.role, &renamings).is_none()
        };
        let news = Vec::from_iter(changes.iter().copied().filter(is_news));
        if !news.is_empty() {
            tx.tell(application.as_str(), "grants.changed", || {
                json!({ "application": application, "changes": Vec::from_iter(news.into_iter().map(event)) })
            })?;
        }
        let losers = changes.iter().filter_map(|own| Some((&own.person, own.ends_sign_ins.as_ref()?)));
        tx.end_outdated_of_each(application, losers.collect())?;
    }
    Ok(())
}
