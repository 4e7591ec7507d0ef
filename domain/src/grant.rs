//! A person holds a role in an application in a client, from a source, for a period.

use serde::Serialize;

use crate::{ApplicationId, ClientId, Named, RequestId, RoleName, Timestamp};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::EnumString, strum::IntoStaticStr)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Source {
    Approval,
    AutoRole,
    /// The application wrote it through the API.
    Application,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Grant {
    pub application: Named<ApplicationId>,
    pub client: Named<ClientId>,
    pub role: RoleName,
    pub source: Source,
    pub request: Option<RequestId>,
    pub valid_from: Timestamp,
    /// The last instant at which it holds.
    pub valid_until: Option<Timestamp>,
}

impl Grant {
    pub fn is_for(&self, application: &ApplicationId, client: &ClientId) -> bool {
        self.application.id == *application && self.client.id == *client
    }

    /// Whether it holds at least until `end`, where `None` is no end.
    pub fn lasts_until(&self, end: Option<Timestamp>) -> bool {
        self.valid_until.is_none_or(|own| end.is_some_and(|end| end <= own))
    }
}

/// One grant for each role, application and client: the one that lasts longest.
pub fn longest_of_each(mut grants: Vec<Grant>) -> Vec<Grant> {
    let key = |grant: &Grant| {
        (
            grant.application.name.clone(),
            grant.application.id.clone(),
            grant.client.id.clone(),
            grant.role.clone(),
        )
    };
    grants.sort_by_cached_key(|grant| (key(grant), grant.valid_until.map(std::cmp::Reverse)));
    grants.dedup_by_key(|grant| key(grant));
    grants
}

/// A grant as an auditor sees it, also after it has ended.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Holding {
    pub person: Named<crate::PersonId>,
    pub client: ClientId,
    pub source: Source,
    pub request: Option<RequestId>,
    pub from: Timestamp,
    pub until: Option<Timestamp>,
}
