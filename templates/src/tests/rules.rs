//! The pages about rules.

use placet_domain::access::rule::effect::{Crowd, Fate, Outcome, Someone};
use placet_domain::access::rule::{Match, Reviewed, Rule, Status};
use placet_domain::access::suggestion::{BundleSuggestion, Evidence, Role, RuleSuggestion};
use placet_domain::people::condition::{Caution, Clause, Ground};
use placet_domain::people::profile::Fact;

use super::*;
use crate::pages::rules::*;

fn rule() -> Rule {
    let grants = json!([{"application": "app", "roles": [HOSTILE]}]);
    let when = format!("groups eq {}", json!(HOSTILE));
    serde_json::from_value(
        json!({"id": "r", "when": when, "client": "BIT", "grants": grants, "disabled": true}),
    )
    .unwrap()
}

pub fn matched() -> Match {
    let grounds =
        vec![Ground { fact: text(), values: vec![text()] }, Ground { fact: text(), values: Vec::new() }];
    Match { rule: rule().id, when: rule().when, grounds, holds: false }
}

pub fn reviewed() -> Reviewed {
    Reviewed { id: rule().id, when: rule().when, client: text(), roles: roles(), holders: 2 }
}

impl Renderer {
    pub(super) fn rule_pages(&mut self) {
        let status = || Status { rule: rule(), holders: 1, skipped: 2, is_working: true, is_held: true };
        self.check(RuleList { rules: vec![status()] });
        let crowd = || Crowd {
            count: 3,
            first: vec![Someone { id: person().id, name: text(), username: text() }],
            others: 2,
        };
        let role = || Role { application: named("app"), role: HOSTILE.parse().unwrap() };
        let evidence =
            vec![Evidence { role: role(), holding: 46, gainers: crowd(), exceptions: Crowd::default() }];
        let suggestion = RuleSuggestion {
            rule: rule(),
            client: named("BIT"),
            values: vec![text()],
            matching: 48,
            evidence,
        };
        let rules = vec![Linked { suggestion, href: text() }];
        let suggestion = BundleSuggestion {
            bundle: super::bundle::bundle(),
            client: named("BIT"),
            roles: vec![role()],
            anchor: role(),
            of_anchor: 12,
            holding: 11,
            exceptions: crowd(),
        };
        self.check(SuggestionList { rules, bundles: vec![Linked { suggestion, href: text() }] });
        self.check(SuggestionList { rules: Vec::new(), bundles: Vec::new() });
        let outcome = |fate: &Fate| Outcome {
            fate: *fate,
            application: "app".parse().unwrap(),
            client: rule().client,
            role: HOSTILE.parse().unwrap(),
            people: crowd(),
        };
        for status in [None, Some(status())] {
            let fates = if status.is_some() { Fate::VARIANTS } else { &[] };
            let skip = json!({"person": {"id": "p", "name": HOSTILE}, "application": "app", "role": HOSTILE, "refusal": Refusal::NotAMember { value: text() }});
            self.check(RulePage {
                action: text(),
                version: text(),
                draft: Draft {
                    clauses: vec![Clause { fact: text(), operator: text(), value: text() }],
                    written: text(),
                    roles: vec![text()],
                    ..Draft::default()
                },
                menus: Menus {
                    facts: Fact::OWN.map(|own| own.to_string()).into(),
                    attributes: vec![(text(), text())],
                    operators: placet_domain::filter::OPERATORS.into_iter().chain(["pr"]).collect(),
                    values: [text()].into(),
                    clients: vec![named("BIT")],
                    applications: vec![Offered { name: text(), roles: vec![(text(), text())] }],
                },
                cautions: Caution::VARIANTS.to_vec(),
                preview: Some(RulePreview {
                    seen: text(),
                    when: text(),
                    matching: crowd(),
                    outcomes: fates.iter().map(outcome).collect(),
                    losers: 60,
                    is_large: true,
                }),
                skips: json!(status.as_ref().map(|_| [skip])),
                is_saved: true,
                refusal: Some(Refusal::BadCondition { fault: text() }),
                status,
            });
        }
    }
}
