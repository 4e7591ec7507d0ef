//! Proposes rules and bundles from the grants that exist. Nothing here changes anything.

mod bundles;
mod census;
mod rules;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use serde::Serialize;

pub use self::census::{Census, Column};
use crate::access::bundle::Bundle;
use crate::access::rule::effect::Crowd;
use crate::access::rule::{Rule, RuleGrant};
use crate::{ApplicationId, ClientId, Named, Refusal, RoleName, text};

/// Fewer people than this are no pattern.
const LEAST_PEOPLE: u64 = 10;
/// Of each kind, those that concern the most grants.
const MOST_SUGGESTED: usize = 50;

#[derive(Debug, Default, Serialize)]
pub struct Suggestions {
    pub rules: Vec<RuleSuggestion>,
    pub bundles: Vec<BundleSuggestion>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Role {
    pub application: Named<ApplicationId>,
    pub role: RoleName,
}

#[derive(Debug, Serialize)]
pub struct RuleSuggestion {
    pub rule: Rule,
    pub client: Named<ClientId>,
    /// What the condition asks for, such as a department and an office.
    pub values: Vec<String>,
    /// How many people meet it.
    pub matching: u64,
    pub evidence: Vec<Evidence>,
}

#[derive(Debug, Serialize)]
pub struct Evidence {
    #[serde(flatten)]
    pub role: Role,
    /// How many of those who meet the condition hold the role.
    pub holding: u64,
    /// The others.
    pub gainers: Crowd,
    /// Those who hold it, and whom no rule or suggestion accounts for.
    pub exceptions: Crowd,
}

#[derive(Debug, Serialize)]
pub struct BundleSuggestion {
    pub bundle: Bundle,
    pub client: Named<ClientId>,
    pub roles: Vec<Role>,
    /// The role that the others go with, and how many people hold it.
    pub anchor: Role,
    pub of_anchor: u64,
    /// How many of them hold all.
    pub holding: u64,
    /// The others, who would gain by asking for it.
    pub exceptions: Crowd,
}

impl Census {
    /// Nothing is suggested twice, or with an id that one of these has.
    pub fn suggest(&self, rules: &[Rule], bundles: &[Bundle]) -> Result<Suggestions, Refusal> {
        let found = Vec::from_iter(self.columns.iter().map(|column| rules::conditions_for(self, column)));
        let unexplained = Vec::from_iter(found.iter().map(|own| &own.unexplained));
        Ok(Suggestions {
            rules: rules::suggest(self, &found, rules)?,
            bundles: bundles::suggest(self, &unexplained, bundles)?,
        })
    }
}

fn grants_of<'a>(roles: impl IntoIterator<Item = &'a Role>) -> Vec<RuleGrant> {
    let mut grants = Vec::<RuleGrant>::new();
    for Role { application, role } in roles {
        match grants.iter_mut().find(|own| own.application == application.id) {
            Some(part) => drop(part.roles.insert(role.clone())),
            None => {
                grants.push(RuleGrant { application: application.id.clone(), roles: [role.clone()].into() })
            }
        }
    }
    grants
}

/// An id of these words that is not `taken`, and is from now on.
fn new_id(words: &str, taken: &mut BTreeSet<String>) -> String {
    let plain = text::without_accents(words).to_lowercase();
    let parts =
        Vec::from_iter(plain.split(|c: char| !c.is_ascii_alphanumeric()).filter(|own| !own.is_empty()));
    let stem =
        if parts.is_empty() { "suggested".to_owned() } else { parts.join("-").chars().take(56).collect() };
    let mut numbered =
        (1..).map(|number| if number == 1 { stem.clone() } else { format!("{stem}-{number}") });
    numbered.find(|id| taken.insert(id.clone())).unwrap_or(stem)
}

/// How unlikely it is that `part` of `whole` people hold a role, if each does so with the chance `usual`: the negative
/// logarithm of Chernoff's bound.
fn surprise(part: u64, whole: u64, usual: f64) -> f64 {
    let (share, usual) = (share(part, whole), usual.clamp(1e-6, 1.0 - 1e-6));
    let term = |seen: f64, expected: f64| if seen > 0.0 { seen * (seen / expected).ln() } else { 0.0 };
    whole as f64 * (term(share, usual) + term(1.0 - share, 1.0 - usual))
}

fn share(part: u64, whole: u64) -> f64 {
    part as f64 / whole.max(1) as f64
}
