//! Switching the guarded role on and off.

use placet_domain::access::activation::Demand;

use super::super::settings::{GUARDED, ON_FOR_DAYS};
use super::*;

impl World<'_> {
    pub(super) fn switch_on(&mut self) -> Outcome {
        let client = self.ledger.settings.on_demand_in.ok_or_else(nothing)?;
        let holders = self
            .seen
            .held
            .iter()
            .filter(|(_, own)| (own.client.id.as_str(), own.role.as_str()) == (client, GUARDED));
        let holders = Vec::from_iter(holders.map(|(name, _)| *name));
        if holders.is_empty() && !self.one_in(12) {
            return Err(nothing());
        }
        let actor = self.actor_among(&holders);
        let demand = Demand {
            application: self.application.clone(),
            client: client.parse().ok(),
            role: GUARDED.parse()?,
            reason: format!("Step {}", self.story.len()),
            period: self.one_in(4).then(|| Span::days(self.dice.i64(1..5))),
            level: Default::default(),
        };
        let activation = self.it.store.switch_on(&actor, &demand)?;
        let name = self.name_of(&actor);
        if matches!(actor, Actor::Person(_)) && self.ledger.is_eligible(name, client) {
            let latest = self.it.store.now() + Span::days(ON_FOR_DAYS);
            self.ledger.activations.insert((name, client), (activation.id, latest));
        }
        Ok(Done::default())
    }

    pub(super) fn switch_off(&mut self) -> Outcome {
        let (place, (id, _)) = self.dice.choice(self.ledger.activations.clone()).ok_or_else(nothing)?;
        self.tell(format!("{place:?}"));
        let actor = self.actor_among(&[place.0, "cat"]);
        self.it.store.switch_off(&actor, &id)?;
        self.ledger.activations.remove(&place);
        Ok(Done::default())
    }
}
