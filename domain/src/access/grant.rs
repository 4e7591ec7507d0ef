//! A person holds a role in an application in a client, from a source, for a period.

use serde::Serialize;

use crate::catalog::application::{AilScope, Application};
use crate::{
    ApplicationId, CampaignId, ClientId, GrantId, Named, PersonId, RequestId, RoleName, Roles, Span,
    Timestamp,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::EnumString, strum::IntoStaticStr)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Source {
    Approval,
    AutoRole,
    /// The application wrote it through the API.
    Application,
    /// An administrator brought it in from a table.
    Import,
    /// The holder meets a rule's condition.
    Rule,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Grant {
    pub id: GrantId,
    pub application: Named<ApplicationId>,
    pub client: Named<ClientId>,
    pub role: RoleName,
    pub source: Source,
    pub request: Option<RequestId>,
    pub valid_from: Timestamp,
    /// The last instant at which it holds.
    pub valid_until: Option<Timestamp>,
    /// Whether its start has yet to come.
    pub is_ahead: bool,
    /// Whether the time for the warning before its end has come.
    pub ends_soon: bool,
    /// For a role on demand, how long it can be switched on.
    pub on_demand: Option<Span>,
    /// Set while it is switched on.
    pub active_until: Option<Timestamp>,
}

/// The earlier of two ends, where `None` is no end.
pub fn earlier_end(one: Option<Timestamp>, other: Option<Timestamp>) -> Option<Timestamp> {
    one.into_iter().chain(other).min()
}

impl Grant {
    /// As applications are told it: a role on demand only while it is on, and only for that long.
    pub fn in_force(self) -> Option<Self> {
        (!self.is_switched_off())
            .then(|| Self { valid_until: earlier_end(self.valid_until, self.active_until), ..self })
    }

    pub fn is_switched_off(&self) -> bool {
        self.on_demand.is_some() && self.active_until.is_none()
    }

    pub fn is_for(&self, application: &ApplicationId, client: &ClientId) -> bool {
        self.application.id == *application && self.client.id == *client
    }

    /// Whether a rule gives it still, and does not just keep it for a time.
    pub fn follows_a_rule(&self) -> bool {
        self.source == Source::Rule && self.valid_until.is_none()
    }

    /// Whether it holds at least until `end`, where `None` is no end.
    pub fn lasts_until(&self, end: Option<Timestamp>) -> bool {
        self.valid_until.is_none_or(|own| end.is_some_and(|end| end <= own))
    }
}

impl Application {
    /// Whether it finds the grant in `ail_programs`. Another application's value must not pass for a guarded role.
    pub fn lists(&self, grant: &Grant) -> bool {
        grant.application.id == self.id || self.ail_scope == AilScope::All && !self.guards(&grant.role)
    }

    /// Whether these grants include the coarse role, if there is one.
    pub fn admits(&self, grants: &[Grant], client: Option<&ClientId>) -> bool {
        let holds = |role: &RoleName| {
            grants.iter().any(|grant| {
                grant.role == *role && client.is_some_and(|client| grant.is_for(&self.id, client))
            })
        };
        self.coarse_role.as_ref().is_none_or(holds)
    }
}

/// One grant for each role, application and client: the one that is switched on, or else lasts longest.
pub fn longest_of_each(mut grants: Vec<Grant>) -> Vec<Grant> {
    let key = |grant: &Grant| {
        (
            grant.application.name.clone(),
            grant.application.id.clone(),
            grant.client.id.clone(),
            grant.role.clone(),
        )
    };
    grants.sort_by_cached_key(|grant| {
        (key(grant), grant.active_until.is_none(), grant.valid_until.map(std::cmp::Reverse))
    });
    grants.dedup_by_key(|grant| key(grant));
    grants
}

/// A grant as an auditor sees it, also after it has ended.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Holding {
    pub person: Named<PersonId>,
    pub client: ClientId,
    pub source: Source,
    pub request: Option<RequestId>,
    pub from: Timestamp,
    pub until: Option<Timestamp>,
}

/// When the holder is warned of the end: `before` it, but not in the first half of the period.
pub fn warning_time(from: Timestamp, until: Timestamp, before: Span) -> Timestamp {
    (until - before).max(from.millis().midpoint(until.millis()).into())
}

/// How a grant was taken away.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Retraction {
    pub role: RoleName,
    pub at: Timestamp,
    /// `None` where no person did it: the application, a review's deadline, or the holder's leaving.
    pub by: Option<Named<PersonId>>,
    pub reason: String,
    pub campaign: Option<CampaignId>,
}

/// A grant of the past, the present or the future.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Record {
    pub grant: Grant,
    pub retraction: Option<Retraction>,
}

impl Record {
    pub fn ended_at(&self, now: Timestamp) -> Option<Timestamp> {
        self.retraction.as_ref().map(|own| own.at).or(self.grant.valid_until.filter(|end| *end < now))
    }
}

/// A grant as the people who answer for its application see it.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Holder {
    pub grant: GrantId,
    pub person: Named<PersonId>,
    pub email: String,
    pub client: ClientId,
    pub client_name: String,
    pub role: RoleName,
    pub source: Source,
    pub valid_from: Timestamp,
    pub valid_until: Option<Timestamp>,
    pub is_on_demand: bool,
    /// At this application.
    pub last_sign_in: Option<Timestamp>,
}

/// What the warning before an end says.
#[derive(Clone, Debug, PartialEq)]
pub struct Ending {
    pub application: Named<ApplicationId>,
    pub client: Named<ClientId>,
    pub roles: Roles,
    pub at: Timestamp,
    pub can_extend: bool,
}

/// What the mail about a revocation says.
#[derive(Clone, Debug, PartialEq)]
pub struct Loss {
    pub application: Named<ApplicationId>,
    pub client: Named<ClientId>,
    pub roles: Roles,
    pub retraction: Retraction,
}
