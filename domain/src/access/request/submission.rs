//! Turns what someone asks for into the requests that the policy calls for.

use super::{AccessRequest, State, Terms};
use crate::access::grant::{Grant, Source};
use crate::catalog::application::Application;
use crate::catalog::policy::{Answer, Policy};
use crate::{ApplicationId, ClientId, Named, PersonId, Refusal, RequestId, Roles, Span, Timestamp, role};

pub const MOST_OPEN_REQUESTS: usize = 20;

#[derive(Clone, Debug, PartialEq)]
pub struct Submission {
    pub person: PersonId,
    pub application: ApplicationId,
    pub client: Option<ClientId>,
    pub terms: Terms,
    /// Instead of the application's own.
    pub theme: Option<crate::ThemeId>,
    pub starts_at: Option<Timestamp>,
    /// To the policy's questions, by id.
    pub answers: std::collections::BTreeMap<String, String>,
    /// Under a policy with automatic roles, only then does an empty choice go to the approver. Otherwise a
    /// double click on an automatic request would.
    pub knows_auto_roles_are_held: bool,
    pub justification: String,
}

/// The policy for `client`, which can be left out where there is just one.
pub fn policy_for<'a>(
    application: &'a Application,
    client: Option<&ClientId>,
) -> Result<&'a Policy, Refusal> {
    let name = application.name.to_string();
    match (client, application.policies.as_slice()) {
        (_, []) => Err(Refusal::NoPolicy { application: name }),
        (Some(client), _) => application
            .policy(client)
            .ok_or(Refusal::UnknownClient { value: client.to_string(), application: name }),
        (None, [only]) => Ok(only),
        (None, several) => {
            let clients: Vec<&str> = several.iter().map(|policy| policy.client.as_str()).collect();
            Err(Refusal::SeveralClients { clients: clients.join(", ") })
        }
    }
}

/// What one person can get from one policy, given what they hold there.
pub struct Offer<'a> {
    pub application: &'a Application,
    pub policy: &'a Policy,
    pub held: &'a [Grant],
}

impl Offer<'_> {
    /// The roles that the policy would grant at once, or prolong because their end is near.
    pub fn automatic(&self) -> Roles {
        let held: Roles = self.held.iter().map(|grant| grant.role.clone()).collect();
        let fits = |role: &&crate::RoleName| {
            self.application.check_conflicts(&(&held | &[(*role).clone()].into())).is_ok()
        };
        let lasts =
            |role: &crate::RoleName| self.held.iter().any(|grant| grant.role == *role && !grant.ends_soon);
        self.policy.auto_roles.iter().filter(|role| !lasts(role)).filter(fits).cloned().collect()
    }

    /// The roles that an approver could add, or prolong to `end`.
    pub fn on_approval(&self, end: Option<Timestamp>) -> Roles {
        self.application
            .roles
            .difference(&self.policy.auto_roles)
            .filter(|_| !self.policy.stages.is_empty())
            .filter(|role| !self.held.iter().any(|grant| grant.role == **role && grant.lasts_until(end)))
            .cloned()
            .collect()
    }

    /// Splits `asked` into an automatic request and one for approval; either may be absent, but not both.
    pub fn split(
        &self,
        asked: &Terms,
        knows_auto_roles_are_held: bool,
    ) -> Result<Vec<(Source, Terms)>, Refusal> {
        let offered =
            if self.policy.stages.is_empty() { &self.policy.auto_roles } else { &self.application.roles };
        require_offered(&asked.roles, offered)?;
        let with_roles = |roles| Terms { roles, valid_until: asked.valid_until };
        let (mut automatic, approvable) = (self.automatic(), self.on_approval(asked.valid_until));
        // An automatic role must not block the one that the person came for.
        automatic.retain(|role| {
            self.application.check_conflicts(&(&asked.roles | &[role.clone()].into())).is_ok()
        });
        let further: Roles = asked.roles.intersection(&approvable).cloned().collect();
        let approver_chooses = asked.roles.is_empty()
            && (self.policy.auto_roles.is_empty() || automatic.is_empty() && knows_auto_roles_are_held)
            && !approvable.is_empty();

        let mut parts = Vec::new();
        if !automatic.is_empty() {
            parts.push((Source::AutoRole, with_roles(automatic)));
        }
        if !further.is_empty() || approver_chooses {
            parts.push((Source::Approval, with_roles(further)));
        }
        if parts.is_empty() { Err(Refusal::AlreadyHeld) } else { Ok(parts) }
    }
}

pub(super) fn require_offered(roles: &Roles, offered: &Roles) -> Result<(), Refusal> {
    match roles.difference(offered).next() {
        Some(role) => {
            Err(Refusal::RoleNotOffered { role: role.to_string(), offered: role::join(offered, ", ") })
        }
        None => Ok(()),
    }
}

/// `start` is when the period would begin if it were approved now.
pub fn check_end(
    end: Option<Timestamp>,
    policy: &Policy,
    start: Timestamp,
    now: Timestamp,
) -> Result<(), Refusal> {
    match (end, policy.max_duration) {
        (Some(at), _) if at <= now => Err(Refusal::EndHasPassed { at }),
        (Some(end), _) if end <= start => Err(Refusal::EndBeforeStart),
        // A date means the end of its day, so the last allowed day overshoots. Approval trims it.
        (Some(end), Some(longest)) if end > start + longest + Span::days(1) => {
            Err(Refusal::EndTooLate { at: start + longest })
        }
        _ => Ok(()),
    }
}

/// Who asks where: what the parts of one submission have in common.
pub struct Parties<'a> {
    pub person: Named<PersonId>,
    pub application: Named<ApplicationId>,
    pub client: Named<ClientId>,
    pub by_application: bool,
    pub requested_by: Option<PersonId>,
    pub policy: &'a Policy,
    pub starts_at: Option<Timestamp>,
    pub justification: String,
    pub answers: Vec<Answer>,
    pub theme: Option<crate::ThemeId>,
}

impl Parties<'_> {
    pub fn open(&self, id: RequestId, source: Source, asked: Terms, now: Timestamp) -> AccessRequest {
        let mut request = AccessRequest {
            id,
            person: self.person.clone(),
            application: self.application.clone(),
            client: self.client.clone(),
            by_application: self.by_application,
            requested_by: self.requested_by.clone(),
            starts_at: self.starts_at,
            answers: self.answers.clone(),
            theme: self.theme.clone(),
            source,
            terms: asked.clone(),
            asked,
            justification: self.justification.clone(),
            policy: self.policy.clone(),
            state: State::Pending,
            stage: 0,
            stage_started_at: now,
            created_at: now,
            settled_at: None,
            granted_at: None,
            effective_at: None,
            revoked_at: None,
        };
        if source == Source::AutoRole {
            request.settle(State::Approved, now);
        }
        request
    }
}
