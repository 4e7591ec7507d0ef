//! The console's pages for rules.

use std::collections::BTreeSet;

use placet_domain::access::rule::Status;
use placet_domain::access::rule::effect::{Crowd, Outcome};
use placet_domain::access::suggestion::{BundleSuggestion, RuleSuggestion};
use placet_domain::people::condition::{Caution, Clause};
use placet_domain::{ClientId, Named, Refusal};
use serde::Serialize;

#[derive(Debug, Serialize)]
pub struct RuleList {
    pub rules: Vec<Status>,
}

#[derive(Debug, Serialize)]
pub struct RulePage {
    pub action: String,
    /// Of the rule that the form was filled from.
    pub version: String,
    /// `None` for a new rule.
    pub status: Option<Status>,
    pub draft: Draft,
    pub menus: Menus,
    pub cautions: Vec<Caution>,
    pub preview: Option<RulePreview>,
    /// Each with its `person`, `application`, `role` and `refusal`.
    pub skips: serde_json::Value,
    pub is_saved: bool,
    pub refusal: Option<Refusal>,
}

/// A rule as its form has it.
#[derive(Debug, Default, Serialize)]
pub struct Draft {
    pub id: String,
    pub client: String,
    pub clauses: Vec<Clause>,
    /// Whether one of the clauses is enough.
    pub any: bool,
    /// A condition that takes the place of the clauses.
    pub written: String,
    /// Each is an application's id, a space and a role.
    pub roles: Vec<String>,
    pub keep_for: String,
    pub disabled: bool,
}

#[derive(Debug, Default, Serialize)]
pub struct Menus {
    pub facts: Vec<String>,
    /// As a condition names them, and bare.
    pub attributes: Vec<(String, String)>,
    pub operators: Vec<&'static str>,
    pub values: BTreeSet<String>,
    pub clients: Vec<Named<ClientId>>,
    pub applications: Vec<Offered>,
}

#[derive(Debug, Serialize)]
pub struct Offered {
    pub name: String,
    /// As a draft has them, and bare.
    pub roles: Vec<(String, String)>,
}

#[derive(Debug, Serialize)]
pub struct RulePreview {
    /// The version that it is a preview of.
    pub seen: String,
    pub when: String,
    pub matching: Crowd,
    pub outcomes: Vec<Outcome>,
    pub losers: usize,
    pub is_large: bool,
}

#[derive(Debug, Serialize)]
pub struct SuggestionList {
    pub rules: Vec<Linked<RuleSuggestion>>,
    pub bundles: Vec<Linked<BundleSuggestion>>,
}

#[derive(Debug, Serialize)]
pub struct Linked<T> {
    #[serde(flatten)]
    pub suggestion: T,
    /// Opens its form, filled in.
    pub href: String,
}

super::templates!(RuleList => "rules", RulePage => "rule", SuggestionList => "rule-suggestions");
