//! The catalog's rules.

use placet_domain::access::rule::{LARGE_LOSS, Rule};
use placet_domain::catalog::{Catalog, Change};
use serde_json::json;

use super::{Mode, Run};
use crate::access::{Among, StoredRule};
use crate::db::transaction::Tx;
use crate::{Error, Result};

impl Run<'_, '_> {
    /// After the applications, which they refer to.
    pub(super) fn rules(&mut self, catalog: &Catalog) -> Result<()> {
        let (stored, mut changed) = (self.tx.stored_rules()?, Vec::new());
        for rule in &catalog.rules {
            let rule = self.tx.with_settled_names(rule.clone())?;
            let before =
                stored.iter().find(|own| own.rule.id.as_str().eq_ignore_ascii_case(rule.id.as_str()));
            if self.is_sound(&rule)? && self.rule(&rule, before)? {
                changed.push(rule.id);
            }
        }
        let all = Vec::from_iter(self.tx.stored_rules()?.into_iter().map(|own| own.rule));
        for rule in Vec::from_iter(all.iter().filter(|own| !changed.contains(&own.id))) {
            let has_changed =
                |kind, id: &str| self.changes.iter().any(|own| own.kind == kind && own.id == id);
            let is_concerned = has_changed("client", rule.client.as_str())
                || rule.roles().any(|(application, _)| has_changed("application", application.as_str()));
            let is_named = catalog.rules.iter().any(|own| own.id == rule.id);
            if is_concerned && (is_named || self.is_sound(rule)?) {
                self.tx.work_through(&rule.id)?;
                changed.push(rule.id.clone());
            }
        }
        if !self.faults.is_empty() {
            return Ok(());
        }
        if self.mode == Mode::Apply {
            // Here, since no person is to be locked once the conflicts have been checked.
            return self.tx.follow_rules();
        }
        let (changed, others): (Vec<_>, Vec<_>) = all.into_iter().partition(|own| changed.contains(&own.id));
        if self.changes.iter().all(|own| own.kind == "rule" || own.is_remark()) {
            self.to_preview = changed;
            return Ok(());
        }
        let people = Among::These(Vec::from_iter(self.tx.changed_people.clone()));
        self.changes.extend(self.tx.effect_lines(&changed, Among::Everyone)?);
        self.changes.extend(self.tx.effect_lines(&others, people)?);
        Ok(())
    }

    fn is_sound(&mut self, rule: &Rule) -> Result<bool> {
        match self.tx.known_client(&rule.client).and_then(|_| self.tx.check_rule(rule)) {
            Err(Error::Refused(refusal)) => {
                self.faults.push(format!("rule \"{}\": {refusal}", rule.id));
                Ok(false)
            }
            checked => checked.map(|()| true),
        }
    }

    /// Whether there is anything to work through.
    fn rule(&mut self, rule: &Rule, stored: Option<&StoredRule>) -> Result<bool> {
        self.require_spelling("rule", rule.id.as_str(), stored.map(|own| own.rule.id.to_string()));
        let (before, confirmed) = stored.map(|own| (own.rule.clone(), own.confirmed.clone())).unzip();
        let (before, confirmed) =
            (before.map(|own| self.tx.with_settled_names(own)).transpose()?, confirmed.flatten());
        let is_same = before.as_ref() == Some(rule);
        if is_same && confirmed.is_none() {
            return Ok(false);
        }
        self.note(("rule", rule.id.as_str()), before.as_ref(), rule, &[])?;
        let confirmed = confirmed.or(before);
        let (losers, at_once) = self.tx.losers_by(rule, confirmed.as_ref())?;
        let is_sure = self.allowance.large_losses;
        // Once held, it stays so until someone says so or changes it.
        let is_held = !is_sure && (is_same || losers > LARGE_LOSS && losers > at_once);
        // These meet neither version, so nothing could keep their roles for them.
        if !is_sure && !is_same && at_once > LARGE_LOSS {
            let sentence = format!(
                "{at_once} people would lose roles at once, which takes a confirmation (see --confirm-losses)"
            );
            match self.mode {
                Mode::Apply => self.faults.push(format!("rule \"{}\": {sentence}", rule.id)),
                Mode::DryRun => self.changes.push(remark(rule, sentence)),
            }
        }
        if is_held {
            let sentence = format!(
                "{} people keep their roles until their loss is confirmed (see --confirm-losses)",
                losers - at_once
            );
            self.changes.push(remark(rule, sentence));
            if is_same {
                return Ok(false);
            }
        }
        if is_held || is_sure && (is_same || losers > LARGE_LOSS) {
            let action = if is_held { "rule.held" } else { "rule.confirmed" };
            self.tx.audit(self.actor, action, &rule.id, json!({ "losers": losers }))?;
        }
        if is_same {
            self.changes.push(Change {
                kind: "rule",
                id: rule.id.to_string(),
                keys: Some(vec!["losses".to_owned()]),
            });
        }
        self.tx.save_rule(rule, confirmed.as_ref().filter(|_| is_held)).map(|()| true)
    }
}

fn remark(rule: &Rule, sentence: String) -> Change {
    Change { kind: Change::OF_RULE, id: rule.id.to_string(), keys: Some(vec![sentence]) }
}

impl Tx<'_> {
    pub(super) fn effect_lines(&mut self, rules: &[Rule], among: Among) -> Result<Vec<Change>> {
        let effects = rules.iter().zip(self.effects(rules, among)?);
        Ok(effects
            .flat_map(|(rule, effect)| effect.outcomes().into_iter().map(|own| remark(rule, own.to_string())))
            .collect())
    }
}
