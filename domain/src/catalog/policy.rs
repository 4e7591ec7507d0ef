//! What a request for one application in one client needs.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::catalog::on_demand::OnDemand;
use crate::people::condition::Condition;
use crate::{ClientId, GroupId, PersonId, QuestionId, Refusal, Roles, Span, text};

/// A catalog file may write usernames wherever people are named; applying it stores their federation ids.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Policy {
    pub client: ClientId,
    /// Who can get roles here, by any door. Unset, it is not written, so a policy's hash stays.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub eligible: Option<Condition>,
    #[serde(default)]
    pub auto_roles: Roles,
    /// Roles that are asserted only while their holder has switched them on, whichever way they got them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub on_demand: Vec<OnDemand>,
    #[serde(default)]
    pub stages: Vec<Stage>,
    #[serde(default)]
    pub questions: Vec<Question>,
    /// Whether a request that needs approval must say why. Unset, it is not written, so a policy's hash stays.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub require_justification: bool,
    /// Asked where a stage is short of approvers. After them come the administrators.
    #[serde(default)]
    pub fallback: Vec<PersonId>,
    /// Counted from the start of each stage.
    #[serde(default)]
    pub escalate_after: Option<Span>,
    /// Who joins an overdue stage. With nobody here, the fallback does.
    #[serde(default)]
    pub escalate_to: Vec<PersonId>,
    #[serde(default = "days::<3>")]
    pub remind_after: Span,
    #[serde(default = "days::<30>")]
    pub expire_after: Span,
    #[serde(default)]
    pub max_duration: Option<Span>,
    #[serde(default = "usual_warning")]
    pub warn_before: Span,
    #[serde(default = "days::<2>")]
    pub relogin_remind_after: Span,
    #[serde(default = "days::<30>")]
    pub relogin_expire_after: Span,
    /// How strongly an approver must have signed in to decide.
    #[serde(default)]
    pub approver_assurance: crate::Level,
    /// Words the closing page when an approver has yet to decide.
    #[serde(default)]
    pub pending_text: Option<String>,
    /// Words the closing page when the roles were granted at once.
    #[serde(default)]
    pub granted_text: Option<String>,
}

impl Policy {
    /// Everyone whom it names, for whatever part.
    pub fn people_mut(&mut self) -> impl Iterator<Item = &mut Vec<PersonId>> {
        let approvers = self.stages.iter_mut().map(|stage| &mut stage.approvers);
        approvers.chain([&mut self.fallback, &mut self.escalate_to])
    }

    /// By the names that it has.
    pub fn on_demand_roles(&self) -> Roles {
        self.on_demand.iter().map(|own| own.role.clone()).collect()
    }

    /// Spaces, dots and invisible characters say nothing.
    pub fn check_justification(&self, text: &str) -> Result<(), Refusal> {
        let is_given = text.chars().any(char::is_alphanumeric);
        if is_given || !self.require_justification { Ok(()) } else { Err(Refusal::NoJustification) }
    }

    /// Checks what was typed, by question id, against the questions.
    pub fn answers(&self, given: &BTreeMap<String, String>) -> Result<Vec<Answer>, Refusal> {
        if let Some(id) = given.keys().find(|id| self.questions.iter().all(|own| own.id.as_str() != *id)) {
            return Err(Refusal::BadValue { field: "answers", value: id.clone() });
        }
        let answer =
            |question: &Question| question.answer(given.get(question.id.as_str()).map_or("", String::as_str));
        self.questions.iter().filter_map(|question| answer(question).transpose()).collect()
    }
}

pub(crate) fn days<const COUNT: i64>() -> Span {
    Span::days(COUNT)
}

pub fn usual_warning() -> Span {
    Span::days(7)
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stage {
    #[serde(default)]
    pub approvers: Vec<PersonId>,
    /// Their members are approvers for as long as they are members.
    #[serde(default)]
    pub groups: Vec<GroupId>,
    /// Whether the requester's manager is an approver.
    #[serde(default)]
    pub manager: bool,
    #[serde(default = "one")]
    pub quorum: usize,
    /// With roles here, the stage is held only for a request that has one of them.
    #[serde(default)]
    pub for_roles: Roles,
}

fn one() -> usize {
    1
}

impl Stage {
    pub fn applies_to(&self, roles: &Roles) -> bool {
        self.for_roles.is_empty() || !self.for_roles.is_disjoint(roles)
    }
}

/// Asked on the form, where the request needs approval.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Question {
    pub id: QuestionId,
    pub text: text::Name,
    #[serde(default)]
    pub required: bool,
    /// With none, any text will do.
    #[serde(default)]
    pub choices: Vec<text::Name>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    pub id: QuestionId,
    pub question: String,
    pub text: String,
}

impl Question {
    fn answer(&self, given: &str) -> Result<Option<Answer>, Refusal> {
        let (question, text) = (self.text.to_string(), text::paragraph("answer", given)?);
        let is_offered = self.choices.is_empty() || self.choices.iter().any(|own| own.as_str() == text);
        match (text.is_empty(), self.required) {
            (true, true) => Err(Refusal::Unanswered { field: self.id.to_string(), value: question }),
            (true, false) => Ok(None),
            _ if is_offered => Ok(Some(Answer { id: self.id.clone(), question, text })),
            _ => Err(Refusal::BadValue { field: "answers", value: text }),
        }
    }
}
