//! A bundle is one request for roles in several applications. Each part is an ordinary request under its own policy.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::access::request::Case;
use crate::access::rule::{RuleGrant, faults_of};
use crate::catalog::policy::Question;
use crate::journal::mail::{About, Letter};
use crate::text::{self, Name};
use crate::{ApplicationId, BundleId, BundleRequestId, ClientId, Named, PersonId, Refusal, Roles};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bundle {
    pub id: BundleId,
    pub name: Name,
    #[serde(default)]
    pub description: Option<String>,
    pub client: ClientId,
    pub grants: Vec<RuleGrant>,
    /// It can no longer be requested.
    #[serde(default)]
    pub disabled: bool,
}

impl Bundle {
    /// An application that is listed twice is one part.
    pub fn parts(&self) -> BTreeMap<&ApplicationId, Roles> {
        let mut parts = BTreeMap::<_, Roles>::new();
        self.grants
            .iter()
            .for_each(|own| parts.entry(&own.application).or_default().extend(own.roles.clone()));
        parts
    }

    /// What is wrong with it by itself.
    pub fn faults(&self) -> Vec<String> {
        let description = self.description.iter().filter_map(|own| text::paragraph("description", own).err());
        faults_of(&self.grants)
            .into_iter()
            .map(str::to_owned)
            .chain(description.map(|own| own.to_string()))
            .collect()
    }
}

/// One application's part of a bundle, for one person.
#[derive(Clone, Debug, Serialize)]
pub struct Part {
    pub application: Named<ApplicationId>,
    pub roles: Roles,
    /// Why it would be left out.
    pub obstacle: Option<Refusal>,
    pub needs_approval: bool,
    pub needs_justification: bool,
    pub questions: Vec<Question>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Offer {
    pub bundle: Bundle,
    pub client: Named<ClientId>,
    pub person: Named<PersonId>,
    pub parts: Vec<Part>,
}

#[derive(Clone, Debug)]
pub struct Order {
    pub bundle: BundleId,
    pub person: PersonId,
    pub justification: String,
    /// By application, and then by question.
    pub answers: BTreeMap<String, BTreeMap<String, String>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LeftOut {
    pub application: ApplicationId,
    pub name: String,
    /// The refusal's `code` and fields.
    pub refusal: serde_json::Value,
}

#[derive(Clone, Debug, Serialize)]
pub struct BundleRequest {
    pub id: BundleRequestId,
    pub bundle: Named<BundleId>,
    /// Those that the viewer may see, oldest first.
    pub parts: Vec<Case>,
    pub left_out: Vec<LeftOut>,
}

impl Letter {
    /// The same letter about another part.
    #[must_use]
    pub fn about_part(&self, part: &Case) -> Self {
        Self { about: About::Request(part.request.id.clone()), ..self.clone() }
    }
}

impl Case {
    /// Whether one mail can ask an approver about both parts. Once a part has gone its own way, it has its own mails.
    pub fn shares_mail_with(&self, other: &Self, round: i64) -> bool {
        let is_as_sent = |own: &Self| own.request.stage == 0 && own.notes.is_empty();
        let (one, another) = (&self.request, &other.request);
        is_as_sent(self)
            && is_as_sent(other)
            && one.created_at == another.created_at
            && (round == 0 || one.policy.remind_after == another.policy.remind_after)
    }
}
