//! A rule gives roles to everyone who meets its condition, and takes them back from those who no longer do.

pub mod effect;
pub mod plan;

use serde::{Deserialize, Serialize};

use crate::catalog::application::Application;
use crate::catalog::renamings::Renamings;
use crate::people::condition::{Condition, Ground};
use crate::{ApplicationId, ClientId, Refusal, RoleName, Roles, RuleId, Span, role};

/// A change to a rule that takes roles from more people than this waits for confirmation.
pub const LARGE_LOSS: usize = 50;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rule {
    pub id: RuleId,
    pub when: Condition,
    pub client: ClientId,
    pub grants: Vec<RuleGrant>,
    /// How long someone keeps the roles after they have stopped meeting the condition.
    #[serde(default)]
    pub keep_for: Option<Span>,
    /// It gives nothing, and takes back what it gave.
    #[serde(default)]
    pub disabled: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RuleGrant {
    pub application: ApplicationId,
    pub roles: Roles,
}

impl Rule {
    /// What it gives to someone who meets the condition.
    pub fn roles(&self) -> impl Iterator<Item = (&ApplicationId, &RoleName)> {
        let given = self.grants.iter().filter(|_| !self.disabled);
        given.flat_map(|own| own.roles.iter().map(|role| (&own.application, role)))
    }

    pub fn roles_in(&self, application: &ApplicationId) -> Roles {
        self.roles().filter(|(own, _)| *own == application).map(|(_, role)| role.clone()).collect()
    }

    /// What is wrong with it by itself.
    pub fn faults(&self) -> Vec<&'static str> {
        faults_of(&self.grants)
    }
}

pub(crate) fn faults_of(grants: &[RuleGrant]) -> Vec<&'static str> {
    let is_empty = grants.is_empty() || grants.iter().any(|own| own.roles.is_empty());
    Vec::from_iter(is_empty.then_some("grants needs an application, and each application a role"))
}

impl Application {
    /// Whether a rule can give this role here. The application has the names that its roles go by now.
    pub fn allow_by_rule(
        &self,
        role: &RoleName,
        renamings: &Renamings,
        now: crate::Timestamp,
    ) -> Result<(), Refusal> {
        self.refuse_guarded(role, renamings)?;
        self.require_offered(&renamings.current(role, now))
    }

    /// One that lists no roles takes any.
    pub(crate) fn require_offered(&self, role: &RoleName) -> Result<(), Refusal> {
        if self.roles.is_empty() || self.roles.contains(role) {
            return Ok(());
        }
        Err(Refusal::RoleNotOffered { role: role.to_string(), offered: role::join(&self.roles, ", ") })
    }
}

/// Why a rule has given someone a role.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Match {
    pub rule: RuleId,
    pub when: Condition,
    pub grounds: Vec<Ground>,
    /// False while they keep the role for a time.
    pub holds: bool,
}

/// A rule, and how far it has got.
#[derive(Clone, Debug, Serialize)]
pub struct Status {
    pub rule: Rule,
    pub holders: i64,
    /// How many people it could not give a role to.
    pub skipped: i64,
    pub is_working: bool,
    /// Whether a large loss waits to be confirmed.
    pub is_held: bool,
}

/// A rule as the review of one application shows it.
#[derive(Clone, Debug, Serialize)]
pub struct Reviewed {
    pub id: RuleId,
    pub when: Condition,
    pub client: String,
    pub roles: Roles,
    pub holders: i64,
}
