//! What a request for one application in one client needs.

use serde::{Deserialize, Serialize};

use crate::{ClientId, PersonId, Roles, Span};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Policy {
    pub client: ClientId,
    #[serde(default)]
    pub auto_roles: Roles,
    #[serde(default)]
    pub stages: Vec<Stage>,
    #[serde(default = "days::<3>")]
    pub remind_after: Span,
    #[serde(default = "days::<30>")]
    pub expire_after: Span,
    #[serde(default)]
    pub max_duration: Option<Span>,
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
    /// Of all stages.
    pub fn approvers(&self) -> impl Iterator<Item = &PersonId> {
        self.stages.iter().flat_map(|stage| &stage.approvers)
    }
}

fn days<const COUNT: i64>() -> Span {
    Span::days(COUNT)
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stage {
    /// A catalog file may write usernames here; applying it stores their federation ids.
    pub approvers: Vec<PersonId>,
    #[serde(default = "one")]
    pub quorum: usize,
}

fn one() -> usize {
    1
}

impl Stage {
    /// Who is asked. `barred` are the requester, the disabled and earlier stages' approvers. If too few
    /// remain for the quorum, the `fallback` people join them: a request is never approved by default.
    pub fn eligible(&self, barred: &[&PersonId], fallback: &[PersonId]) -> Vec<PersonId> {
        let allowed = |person: &&PersonId| !barred.contains(person);
        let mut asked: Vec<PersonId> = self.approvers.iter().filter(allowed).cloned().collect();
        if asked.len() < self.quorum {
            asked.extend(fallback.iter().filter(allowed).filter(|p| !self.approvers.contains(p)).cloned());
        }
        asked
    }
}
