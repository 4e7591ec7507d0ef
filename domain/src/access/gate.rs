//! The rules of the one gate that every grant passes, whichever way it comes.

use std::collections::BTreeSet;

use crate::access::grant::Source;
use crate::access::request::decision::Verdict;
use crate::access::request::{Case, State};
use crate::access::rule::Rule;
use crate::catalog::application::Application;
use crate::catalog::renamings::Renamings;
use crate::permission::Action;
use crate::{
    Actor, ApplicationId, CampaignId, ClientId, PersonId, Refusal, RequestId, RoleName, Timestamp, spelling,
};

/// On whose authority grants are given or taken.
#[derive(Clone, Copy, Debug)]
pub enum Reason<'a> {
    /// Its approvers have approved the request, or its policy grants the roles at once.
    Request(&'a Case),
    /// An application writes its own values for this person, in this client.
    Write { person: &'a PersonId, client: &'a ClientId },
    /// An administrator's table.
    Import,
    /// People have come to meet the rule's condition, or no longer do.
    Rule(&'a Rule),
    /// A holder, an approver or a review takes single roles away.
    Revocation { why: &'a str, campaign: Option<&'a CampaignId> },
    /// All that the request gave is taken back.
    RevokedRequest(&'a Case),
    /// The holder has been disabled or erased.
    Disabled,
    /// The application has been retired.
    Retired,
}

/// A grant that is to be written.
#[derive(Clone, Debug)]
pub struct Wanted<'a> {
    pub person: &'a PersonId,
    pub application: &'a ApplicationId,
    pub client: &'a ClientId,
    /// The name to store, which during a rename is the old one.
    pub role: RoleName,
    pub source: Source,
    pub starts_at: Option<Timestamp>,
    pub until: Option<Timestamp>,
}

impl Wanted<'_> {
    /// A request that was ended before its roles were written leaves a record, and gives nothing.
    pub fn is_over(&self, now: Timestamp) -> bool {
        self.until.is_some_and(|end| end < now)
    }
}

/// A grant that has been given or taken, for those who must hear of it.
#[derive(Clone, Debug)]
pub struct Change {
    pub person: PersonId,
    pub application: ApplicationId,
    pub client: ClientId,
    pub role: RoleName,
    /// `None` for one that was taken.
    pub period: Option<(Timestamp, Option<Timestamp>)>,
    /// Whether the period is that for which a role on demand has been switched on.
    pub is_activation: bool,
    /// Who has taken it, if the sign-ins that carry it are to end.
    pub ends_sign_ins: Option<Actor>,
}

/// What the gate knows of the person who is to hold a grant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    Active,
    Disabled,
    Erased,
}

impl Standing {
    pub fn require_active(self) -> Result<(), Refusal> {
        match self {
            Self::Active => Ok(()),
            Self::Disabled => Err(Refusal::Disabled),
            Self::Erased => Err(Refusal::Erased),
        }
    }
}

impl Application {
    /// Whether anything can be granted in this client. A retired application has none.
    pub fn require_client(&self, client: &ClientId) -> Result<(), Refusal> {
        self.pick_client(Some(client)).map(drop)
    }

    pub fn require_writes(&self) -> Result<(), Refusal> {
        if self.writes_roles { Ok(()) } else { Err(Refusal::WritesOff) }
    }

    /// The `approval_only` role that this name could be taken for, now or after a running rename.
    pub fn guarded_as(&self, name: &RoleName, renamings: &Renamings) -> Option<&RoleName> {
        let names = || [name].into_iter().chain(renamings.becoming(name));
        self.approval_only.iter().find(|guarded| {
            let mut twins = [*guarded].into_iter().chain(renamings.twins(guarded));
            twins.any(|own| names().any(|name| spelling::could_pass_for(name, own)))
        })
    }

    /// For a role that no approver has seen.
    pub fn refuse_guarded(&self, name: &RoleName, renamings: &Renamings) -> Result<(), Refusal> {
        match self.guarded_as(name, renamings) {
            Some(role) => Err(Refusal::ApprovalOnly { value: name.to_string(), role: role.to_string() }),
            None => Ok(()),
        }
    }
}

impl Reason<'_> {
    pub fn request(&self) -> Option<&RequestId> {
        if let Self::Request(case) = self { Some(&case.request.id) } else { None }
    }

    pub fn rule(&self) -> Option<&Rule> {
        if let Self::Rule(rule) = self { Some(rule) } else { None }
    }

    /// An application that takes back its own value knows of it, and a leaver's sign-ins end anyway.
    pub fn ends_sign_ins(&self) -> bool {
        matches!(self, Self::Revocation { .. } | Self::RevokedRequest(_) | Self::Rule(_))
    }

    /// Whether this reason may give that grant. `application` has the names that its roles go by now.
    pub fn may_give(
        &self,
        actor: &Actor,
        wanted: &Wanted<'_>,
        (application, renamings): (&Application, &Renamings),
        now: Timestamp,
    ) -> Result<(), Refusal> {
        application.require_client(wanted.client)?;
        match (self, wanted.source) {
            (Self::Request(case), source) if source == case.request.source => {
                actor.require(Action::RunProcess)?;
                case.covers(wanted, renamings)?;
                match source {
                    Source::Approval => case.require_approvals(renamings),
                    // The catalog may give an automatic role a name that looks like a guarded one.
                    _ if application.auto_roles().contains(&renamings.current(&wanted.role, now)) => Ok(()),
                    _ => application.refuse_guarded(&wanted.role, renamings),
                }
            }
            (Self::Write { .. }, Source::Application) => {
                actor.require_to_be(&application.id)?;
                application.require_writes()?;
                application.refuse_guarded(&wanted.role, renamings)
            }
            // A table can bring back what an application wrote, but no more than it could have written.
            (Self::Import, Source::Application) => {
                actor.require(Action::Administer)?;
                application.refuse_guarded(&wanted.role, renamings)
            }
            (Self::Import, Source::Import) => {
                actor.require(Action::Administer)?;
                application.require_offered(&renamings.current(&wanted.role, now))
            }
            (Self::Rule(rule), Source::Rule) => {
                actor.require(Action::RunProcess)?;
                let is_its_own = rule.client == *wanted.client
                    && renamings.with_aliases(&rule.roles_in(wanted.application)).contains(&wanted.role);
                is_its_own.then_some(()).ok_or(Refusal::NotAllowed)?;
                application.allow_by_rule(&wanted.role, renamings, now)
            }
            _ => Err(Refusal::NotAllowed),
        }
    }
}

impl Case {
    /// Whether the grant is one that this request was settled for, and lasts no longer than its policy allows.
    fn covers(&self, wanted: &Wanted<'_>, renamings: &Renamings) -> Result<(), Refusal> {
        let request = &self.request;
        let is_its_own = (wanted.person, wanted.application, wanted.client, wanted.until)
            == (&request.person.id, &request.application.id, &request.client.id, request.terms.valid_until)
            && renamings.with_aliases(&request.terms.roles).contains(&wanted.role);
        let is_settled = request.state == State::Granted && request.revoked_at.is_none();
        let settled_at =
            request.settled_at.filter(|_| is_its_own && is_settled).ok_or(Refusal::NotAllowed)?;
        match request.policy.max_duration.map(|longest| request.start(settled_at) + longest) {
            Some(at) if wanted.until.is_none_or(|end| end > at) => Err(Refusal::EndTooLate { at }),
            _ => Ok(()),
        }
    }

    /// Counts the approvals anew, whatever the request's state says.
    fn require_approvals(&self, renamings: &Renamings) -> Result<(), Refusal> {
        let (request, mut counted) = (&self.request, BTreeSet::from([&self.request.person.id]));
        let mut approvers = self.decisions.iter().flat_map(|own| own.on_behalf_of.iter().chain([&own.by]));
        if !approvers.all(|own| counted.insert(&own.id)) {
            return Err(Refusal::OwnRequest);
        }
        // A rename can bring a role under a stage that the request has passed. The rename was approved for that.
        let renamed = |role: &RoleName| renamings.0.iter().any(|own| own.old == *role || own.new == *role);
        let roles = request.terms.roles.iter().filter(|role| !renamed(role)).cloned().collect();
        let approvals = |stage: usize| {
            self.decisions.iter().filter(|own| own.stage == stage && own.verdict == Verdict::Approve).count()
        };
        let mut stages =
            request.policy.stages.iter().enumerate().filter(|(_, stage)| stage.applies_to(&roles));
        if !self.decisions.is_empty() && stages.all(|(number, stage)| approvals(number) >= stage.quorum) {
            Ok(())
        } else {
            Err(Refusal::NotAllowed)
        }
    }
}
