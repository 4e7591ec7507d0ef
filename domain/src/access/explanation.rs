//! "Why do I have this role, and why not that one?"

use serde::Serialize;

use crate::access::grant::{Grant, Record, Retraction};
use crate::access::request::decision::Decision;
use crate::access::request::{Case, State};
use crate::access::rule::Match;
use crate::catalog::application::Application;
use crate::catalog::policy::Policy;
use crate::{ClientId, Named, PersonId, Refusal, RequestId, RoleName, Roles, Timestamp};

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Explanation {
    pub role: RoleName,
    #[serde(flatten)]
    pub reason: Reason,
    pub can_request: bool,
    /// Then nobody can revoke it.
    pub follows_a_rule: bool,
    /// It is held, but on demand and not switched on.
    pub is_switched_off: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "reason", rename_all = "kebab-case")]
pub enum Reason {
    Held {
        origins: Vec<Origin>,
    },
    Scheduled {
        origins: Vec<Origin>,
    },
    /// Approved, and about to be written.
    Recorded {
        request: RequestId,
    },
    Conflict {
        other: String,
    },
    Waiting {
        request: RequestId,
        awaited: Vec<Named<PersonId>>,
        stage: usize,
        stages: usize,
        expires_at: Timestamp,
    },
    Denied {
        request: RequestId,
        at: Timestamp,
    },
    /// An approver left it out of what was granted.
    Trimmed {
        request: RequestId,
        at: Timestamp,
    },
    /// The request expired or was withdrawn.
    Lapsed {
        request: RequestId,
        at: Timestamp,
    },
    Revoked {
        retraction: Retraction,
    },
    Ended {
        at: Timestamp,
    },
    Automatic,
    OnApproval,
    /// The client is closed to them, or the policy's `eligible` is not met.
    NotEligible {
        refusal: Refusal,
    },
    NotOffered,
}

impl Explanation {
    pub fn origins_mut(&mut self) -> &mut [Origin] {
        match &mut self.reason {
            Reason::Held { origins } | Reason::Scheduled { origins } => origins,
            _ => &mut [],
        }
    }

    /// For someone who cannot get roles here.
    pub fn bar(&mut self, refusal: &Refusal) {
        self.can_request = false;
        if matches!(self.reason, Reason::Automatic | Reason::OnApproval) {
            self.reason = Reason::NotEligible { refusal: refusal.clone() };
        }
    }
}

/// A grant, with the approvals behind it and the policy that they were given under.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Origin {
    pub grant: Grant,
    pub decisions: Vec<Decision>,
    pub policy: Option<Policy>,
    pub rule: Option<Match>,
}

/// All that one person has held and asked for in one application and client.
pub struct History<'a> {
    pub application: &'a Application,
    pub client: &'a ClientId,
    pub records: &'a [Record],
    pub cases: &'a [Case],
    pub now: Timestamp,
}

impl History<'_> {
    /// Every role that the application offers or that the person has had, those in force first.
    pub fn explain(&self) -> Vec<Explanation> {
        let roles: Roles = self.records.iter().map(|own| own.grant.role.clone()).collect();
        let explain = |role: RoleName| {
            let reason = self.reason(&role);
            let is_open = !matches!(
                reason,
                Reason::Held { .. }
                    | Reason::Scheduled { .. }
                    | Reason::Recorded { .. }
                    | Reason::Conflict { .. }
                    | Reason::Waiting { .. }
            );
            let follows_a_rule = self.standing().any(|own| own.role == role && own.follows_a_rule());
            let is_switched_off = matches!(&reason, Reason::Held { origins } if origins.iter().all(|own| own.grant.is_switched_off()));
            Explanation {
                follows_a_rule,
                is_switched_off,
                can_request: is_open && self.way_in(&role) != Reason::NotOffered,
                role,
                reason,
            }
        };
        let mut all: Vec<_> = (&roles | &self.application.roles).into_iter().map(explain).collect();
        all.sort_by_key(|own| !matches!(own.reason, Reason::Held { .. }));
        all
    }

    fn reason(&self, role: &RoleName) -> Reason {
        let (begun, ahead): (Vec<_>, Vec<_>) = self
            .standing()
            .filter(|grant| grant.role == *role)
            .map(|grant| self.origin(grant))
            .partition(|origin| !origin.grant.is_ahead);
        match (begun.is_empty(), ahead.is_empty()) {
            (false, _) => Reason::Held { origins: [begun, ahead].concat() },
            (true, false) => Reason::Scheduled { origins: ahead },
            (true, true) => (self.conflict(role).or_else(|| self.under_way(role)))
                .or_else(|| self.last_setback(role))
                .unwrap_or_else(|| self.way_in(role)),
        }
    }

    fn standing(&self) -> impl Iterator<Item = &Grant> {
        self.records.iter().filter(|own| own.ended_at(self.now).is_none()).map(|own| &own.grant)
    }

    fn origin(&self, grant: &Grant) -> Origin {
        let case = self.cases.iter().find(|case| Some(&case.request.id) == grant.request.as_ref());
        Origin {
            grant: grant.clone(),
            decisions: case.map(|case| case.decisions.clone()).unwrap_or_default(),
            policy: case.map(|case| case.request.policy.clone()),
            rule: None,
        }
    }

    fn conflict(&self, role: &RoleName) -> Option<Reason> {
        self.standing().find_map(|held| {
            match self.application.check_conflicts(&[role.clone(), held.role.clone()].into()) {
                Err(Refusal::RolesConflict { .. }) => Some(Reason::Conflict { other: held.role.to_string() }),
                _ => None,
            }
        })
    }

    fn under_way(&self, role: &RoleName) -> Option<Reason> {
        let is_for_it = |roles: &Roles| {
            roles.contains(role) || roles.is_empty() && self.way_in(role) == Reason::OnApproval
        };
        self.cases.iter().filter(|case| is_for_it(&case.request.terms.roles)).find_map(|case| {
            let (request, (stage, stages)) = (case.request.id.clone(), case.stage_count());
            match case.request.state {
                State::Approved if case.request.revoked_at.is_none() => Some(Reason::Recorded { request }),
                State::Pending => {
                    let (awaited, expires_at) =
                        (case.awaited().cloned().collect(), case.request.expires_at());
                    Some(Reason::Waiting { request, awaited, stage, stages, expires_at })
                }
                _ => None,
            }
        })
    }

    fn last_setback(&self, role: &RoleName) -> Option<Reason> {
        let endings = self.records.iter().filter(|own| own.grant.role == *role).filter_map(|own| {
            let at = own.ended_at(self.now)?;
            Some((
                at,
                own.retraction
                    .clone()
                    .map_or(Reason::Ended { at }, |retraction| Reason::Revoked { retraction }),
            ))
        });
        let refusals =
            self.cases.iter().filter(|case| case.request.asked.roles.contains(role)).filter_map(|case| {
                let request = case.request.id.clone();
                let at = case.request.settled_at.or(case.decisions.last().map(|own| own.at))?;
                match case.request.state {
                    State::Denied => Some((at, Reason::Denied { request, at })),
                    State::Withdrawn | State::Expired => Some((at, Reason::Lapsed { request, at })),
                    _ => (!case.request.terms.roles.contains(role))
                        .then_some((at, Reason::Trimmed { request, at })),
                }
            });
        endings.chain(refusals).max_by_key(|(at, _)| *at).map(|(_, reason)| reason)
    }

    fn way_in(&self, role: &RoleName) -> Reason {
        match self.application.policy(self.client) {
            Some(policy) if policy.auto_roles.contains(role) => Reason::Automatic,
            Some(policy) if !policy.stages.is_empty() && self.application.roles.contains(role) => {
                Reason::OnApproval
            }
            _ => Reason::NotOffered,
        }
    }
}
