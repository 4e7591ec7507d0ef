//! The rule, and the attribute that it and `eligible` rest on.

use super::super::ledger::Rule;
use super::super::settings::OFFERED;
use super::*;

impl World<'_> {
    pub(super) fn change_rule(&mut self) -> Outcome {
        let rule = Rule {
            team: self.dice.u8(..2),
            client: self.pick(&CLIENTS),
            keep_days: self.dice.bool().then_some(3),
        };
        let (roles, disabled) = (self.roles(&OFFERED), self.one_in(8));
        self.tell(format!("{rule:?}, disabled: {disabled}"));
        let mut entry = json!({ "id": self.application, "when": format!("attributes.team{} eq {}", self.seed, rule.team),
            "client": rule.client, "grants": [{ "application": self.application, "roles": roles }], "disabled": disabled });
        if let Some(days) = rule.keep_days {
            entry["keep_for"] = json!(format!("{days}d"));
        }
        self.it.apply(&toml::to_string(&json!({ "rules": [entry] })).unwrap(), Mode::Apply)?;
        self.ledger.rule = Some(rule).filter(|_| !disabled);
        Ok(Done { has_changed_rule: true, ..Done::default() })
    }

    pub(super) fn change_team(&mut self) -> Outcome {
        let (name, team) = (self.pick(&PEOPLE[..4]), self.dice.u8(..2));
        if self.ledger.erased.contains(name) {
            return Err(nothing());
        }
        self.tell(format!("{name} to {team}"));
        let entry = self.person_entry(name, !self.ledger.disabled.contains(name));
        self.it.apply(&format!("{entry}attributes.team{} = '{team}'", self.seed), Mode::Apply)?;
        self.ledger.teams.insert(name, team);
        Ok(Done::default())
    }
}
